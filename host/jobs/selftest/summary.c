/* The selftest's results as text and as JSON. */
#include <stdio.h>

#include "host/base/terminal.h"
#include "host/jobs/selftest/selftest.h"

static const char *const effect_names[EFFECT_COUNT] = {"nothing", "settings", "picture"};

static json_object *append_trial(json_object *array, const struct trial *trial)
{
    json_object *entry = json_append_object(array);
    if (trial->fault) {
        json_set_text(entry, "fault", trial->fault->name);
    }
    json_set_text(entry, "module", trial->profile->id);
    json_set_text(entry, "bus", bus_name(trial->bus->bus));
    json_set_text(entry, "case", trial->case_name);
    json_object *settings = json_add_array(entry, "settings");
    g_auto(GStrv) given = profile_given_settings(trial->profile);
    for (size_t i = 0; given[i]; i++) {
        json_append_text(settings, given[i]);
    }
    return entry;
}

static void append_fault(json_object *array, const struct trial *trial, bool ran)
{
    json_object *entry = append_trial(array, trial);
    json_set_text(entry, "about", trial->fault->about);
    json_set_text(entry, "expected", trial->fault->caught_by);
    if (ran) {
        json_set_flag(entry, "caught", trial->as_due);
        json_set_text(entry, "by", trial->as_due ? trial->fault->caught_by : NULL);
        json_set_flag(entry, "warning", trial->only_warned);
        json_set_text(entry, "verdict", verdict_name(trial->outcome.verdict));
        json_set_text(entry, "why", trial->why);
    }
}

static void append_mutants(json_object *array, const struct trial *trial)
{
    json_object *entry = append_trial(array, trial);
    for (int effect = 0; effect < EFFECT_COUNT; effect++) {
        struct mutant_counts counts = trial->mutants.of[effect];
        json_object *object = json_add_object(entry, effect_names[effect]);
        json_set_integer(object, "mutants", mutant_count(counts));
        json_set_integer(object, "failed", counts.failed);
        json_set_integer(object, "by_rules", counts.by_rules);
        json_set_integer(object, "inconclusive", counts.inconclusive);
        json_set_integer(object, "passed", counts.passed);
        json_set_integer(object, "warned", counts.warned);
    }
}

json_object *selftest_to_json(const struct selftest *selftest, bool ran)
{
    json_object *document = json_new_document();
    json_object *faults = json_add_array(document, "faults");
    for (size_t i = 0; i < selftest->faulty->len; i++) {
        append_fault(faults, selftest->faulty->pdata[i], ran);
    }
    if (!ran) {
        return document;
    }
    json_set_text(document, "bench", "emulated");
    json_set_text(document, "verdict", verdict_name(selftest->verdict));
    json_set_integer(document, "seed", selftest->request.seed);
    json_object *controls = json_add_array(document, "controls");
    json_object *mutation = json_add_array(document, "mutation");
    for (size_t i = 0; i < selftest->controls->len; i++) {
        const struct trial *trial = selftest->controls->pdata[i];
        json_object *entry = append_trial(controls, trial);
        json_set_text(entry, "verdict", verdict_name(trial->outcome.verdict));
        json_set_text(entry, "why", trial->why);
        if (trial->is_mutated) {
            append_mutants(mutation, trial);
        }
    }
    return document;
}

static void print_fault(const struct trial *trial, const struct trial *before, bool ran)
{
    if (!before || before->bus->bus != trial->bus->bus ||
        g_strcmp0(before->profile->id, trial->profile->id) != 0) {
        printf("%s%s, %s\n", before ? "\n" : "", trial->profile->id, bus_name(trial->bus->bus));
    }
    const struct fault *fault = trial->fault;
    if (!ran) {
        printf("  %-28s %s\n", fault->name, fault->about);
        return;
    }
    const char *word = !trial->as_due ? "ESCAPED" : trial->only_warned ? "warned" : "caught";
    enum colour colour = !trial->as_due ? RED : trial->only_warned ? YELLOW : GREEN;
    printf("  %s %-28s %-12s %s\n          %s\n", coloured(word, colour, 7).text, fault->name,
           trial->case_name, fault->caught_by, trial->why);
}

static void print_mutants(const struct selftest *selftest)
{
    int changed = 0;
    int held_back = 0;
    printf("\nMutants, seed %u    changing  count  fail (by a rule)  inconclusive  pass (warned)\n",
           selftest->request.seed);
    for (size_t i = 0; i < selftest->controls->len; i++) {
        const struct trial *trial = selftest->controls->pdata[i];
        for (int effect = EFFECT_COUNT - 1; trial->is_mutated && effect >= 0; effect--) {
            struct mutant_counts counts = trial->mutants.of[effect];
            printf("  %-16s %-8s %6d %5d %11d %14d %5d %8d\n",
                   effect == EFFECT_COUNT - 1 ? trial->profile->id : "", effect_names[effect],
                   mutant_count(counts), counts.failed, counts.by_rules, counts.inconclusive,
                   counts.passed, counts.warned);
            changed += effect == EFFECT_NONE ? 0 : mutant_count(counts);
            held_back += effect == EFFECT_NONE ? 0 : counts.failed + counts.inconclusive;
        }
    }
    printf("%d of the %d mutants that change the controller's behaviour do not pass.\n", held_back,
           changed);
}

static void print_totals(const struct selftest *selftest)
{
    unsigned caught = 0;
    unsigned warned = 0;
    unsigned sound = 0;
    for (size_t i = 0; i < selftest->faulty->len; i++) {
        const struct trial *trial = selftest->faulty->pdata[i];
        caught += trial->as_due;
        warned += trial->as_due && trial->only_warned;
    }
    printf("\n");
    for (size_t i = 0; i < selftest->controls->len; i++) {
        const struct trial *trial = selftest->controls->pdata[i];
        sound += trial->as_due;
        if (!trial->as_due) {
            printf("%s %s %s: %s\n", trial->profile->id, bus_name(trial->bus->bus),
                   trial->case_name, trial->why);
        }
    }
    printf("%s: %u of %u faults caught, %u of them by a warning; %u of %u runs without a fault "
           "pass (emulated bench, %.0f s)\n",
           verdict_text(selftest->verdict, 0).text, caught, selftest->faulty->len, warned, sound,
           selftest->controls->len, selftest->duration_s);
}

void selftest_print(const struct selftest *selftest, bool ran)
{
    for (size_t i = 0; i < selftest->faulty->len; i++) {
        print_fault(selftest->faulty->pdata[i], i ? selftest->faulty->pdata[i - 1] : NULL, ran);
    }
    if (ran && selftest->request.mutant_count > 0) {
        print_mutants(selftest);
    }
    if (ran) {
        print_totals(selftest);
    }
}
