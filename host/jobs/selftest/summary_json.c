/* The selftest's results as JSON. */
#include "host/jobs/selftest/selftest.h"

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
        json_object *object = json_add_object(entry, effect_name(effect));
        json_set_integer(object, "mutants", mutant_count(counts));
        json_set_integer(object, "failed", counts.failed);
        json_set_integer(object, "by_rules", counts.by_rules);
        json_set_integer(object, "inconclusive", counts.inconclusive);
        json_set_integer(object, "passed", counts.passed);
        json_set_integer(object, "warned", counts.warned);
    }
}

static void append_swept(json_object *array, const struct trial *trial)
{
    for (guint i = 0; trial->swept && i < trial->swept->len; i++) {
        const struct swept_fault *fault = &g_array_index(trial->swept, struct swept_fault, i);
        json_object *entry = append_trial(array, trial);
        json_set_text(entry, "family", family_name(fault->family));
        json_set_text(entry, "fault", fault->name);
        json_set_text(entry, "verdict", verdict_name(fault->verdict));
        json_set_text(entry, "fate", fate_name(fault->fate));
        json_set_text(entry, "why", fault->why);
    }
}

static void set_totals(json_object *object, const struct selftest *selftest)
{
    struct totals totals = selftest_totals(selftest);
    json_object *catalogue = json_add_object(object, "catalogue");
    json_set_integer(catalogue, "faults", selftest->faulty->len);
    for (int fate = 0; fate <= FATE_WARNED; fate++) {
        json_set_integer(catalogue, fate_name(fate), totals.planted[fate]);
    }
    json_set_integer(catalogue, "escaped", totals.escaped);
    for (int family = 0; family < FAMILY_COUNT; family++) {
        json_object *counts = json_add_object(object, family_name(family));
        json_set_integer(counts, "faults", totals.swept_count[family]);
        for (int fate = 0; fate < FATE_COUNT; fate++) {
            json_set_integer(counts, fate_name(fate), totals.swept[family][fate]);
        }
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
    json_object *replayed = json_add_array(document, "replayed");
    for (size_t i = 0; i < selftest->controls->len; i++) {
        const struct trial *trial = selftest->controls->pdata[i];
        json_object *entry = append_trial(controls, trial);
        json_set_text(entry, "verdict", verdict_name(trial->outcome.verdict));
        json_set_text(entry, "why", trial->why);
        if (trial->is_mutated) {
            append_mutants(mutation, trial);
        }
        append_swept(replayed, trial);
    }
    set_totals(json_add_object(document, "totals"), selftest);
    return document;
}
