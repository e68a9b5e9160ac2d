/* The selftest's results as text. */
#include <stdio.h>

#include "host/base/terminal.h"
#include "host/jobs/selftest/selftest.h"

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
    enum verdict verdict = trial->outcome.verdict;
    const char *if_caught = verdict == VERDICT_FAIL   ? "caught"
                            : verdict == VERDICT_PASS ? "warned"
                                                      : "doubted";
    const char *word = trial->as_due ? if_caught : "ESCAPED";
    enum colour colour = !trial->as_due ? RED : verdict == VERDICT_FAIL ? GREEN : YELLOW;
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
                   effect == EFFECT_COUNT - 1 ? trial->profile->id : "", effect_name(effect),
                   mutant_count(counts), counts.failed, counts.by_rules, counts.inconclusive,
                   counts.passed, counts.warned);
            changed += effect == EFFECT_NONE ? 0 : mutant_count(counts);
            held_back += effect == EFFECT_NONE ? 0 : counts.failed + counts.inconclusive;
        }
    }
    printf("%d of the %d mutants that change the controller's behaviour do not pass.\n", held_back,
           changed);
}

static void print_swept_row(const char *module, const char *bus, enum family family,
                            const int *fates)
{
    int count = 0;
    for (int fate = 0; fate < FATE_COUNT; fate++) {
        count += fates[fate];
    }
    if (count > 0) {
        printf("  %-16s %-4s %-9s %6d %5d %13d %5d %9d %14d %5d\n", module, bus,
               family_name(family), count, fates[FATE_FAILED], fates[FATE_INCONCLUSIVE],
               fates[FATE_WARNED], fates[FATE_HARMLESS], fates[FATE_OTHER_PICTURE],
               fates[FATE_DARK_PASS]);
    }
}

static void print_dark_passes(const struct trial *trial)
{
    for (guint i = 0; trial->swept && i < trial->swept->len; i++) {
        const struct swept_fault *fault = &g_array_index(trial->swept, struct swept_fault, i);
        if (fault->fate == FATE_DARK_PASS) {
            printf("  %s %s %s, %s: it passes, but %s\n", coloured("ESCAPED", RED, 0).text,
                   trial->profile->id, bus_name(trial->bus->bus), fault->name, fault->why);
        }
    }
}

static void print_sweeps(const struct selftest *selftest, const struct totals *totals)
{
    printf("%sReplayed with no expected picture  count  fail  inconclusive  warn  harmless  "
           "other picture  dark\n",
           selftest->faulty->len ? "\n" : "");
    for (int family = 0; family < FAMILY_COUNT; family++) {
        for (size_t i = 0; i < selftest->controls->len; i++) {
            const struct trial *trial = selftest->controls->pdata[i];
            int fates[FATE_COUNT];
            for (int fate = 0; fate < FATE_COUNT; fate++) {
                fates[fate] = sweep_count(trial->swept, family, fate);
            }
            print_swept_row(trial->profile->id, bus_name(trial->bus->bus), family, fates);
        }
        print_swept_row("all", "", family, totals->swept[family]);
    }
    for (size_t i = 0; i < selftest->controls->len; i++) {
        print_dark_passes(selftest->controls->pdata[i]);
    }
}

static void print_planned_families(const struct selftest *selftest)
{
    static const char *const about[FAMILY_COUNT] = {
        "Each signal is stuck low, stuck high and inverted",
        "Each command of the start-up is left out"};
    unsigned families = 0;
    for (size_t i = 0; i < selftest->controls->len; i++) {
        families |= ((const struct trial *)selftest->controls->pdata[i])->families;
    }
    if (families) {
        printf("%sReplayed from a sound capture of each bus\n", selftest->faulty->len ? "\n" : "");
    }
    for (int family = 0; family < FAMILY_COUNT; family++) {
        if (families & 1U << family) {
            printf("  %-28s %s\n", family_name(family), about[family]);
        }
    }
}

static void print_totals(const struct selftest *selftest, const struct totals *totals)
{
    printf("\n");
    for (size_t i = 0; i < selftest->controls->len; i++) {
        const struct trial *trial = selftest->controls->pdata[i];
        if (!trial->as_due) {
            printf("%s %s %s: %s\n", trial->profile->id, bus_name(trial->bus->bus),
                   trial->case_name, trial->why);
        }
    }
    printf("%s: ", verdict_text(selftest->verdict, 0).text);
    int planted = (int)selftest->faulty->len;
    if (planted > 0) {
        printf("%d of %d faults caught (%d fail, %d inconclusive, %d only warn); ",
               planted - totals->escaped, planted, totals->planted[FATE_FAILED],
               totals->planted[FATE_INCONCLUSIVE], totals->planted[FATE_WARNED]);
    }
    if (totals->replayed > 0) {
        printf("%d of %d replayed faults pass with a dark glass; ", totals->dark_passes,
               totals->replayed);
    }
    printf("%d of %u runs without a fault pass (emulated bench, %.0f s)\n", totals->sound_controls,
           selftest->controls->len, selftest->duration_s);
}

void selftest_print(const struct selftest *selftest, bool ran)
{
    for (size_t i = 0; i < selftest->faulty->len; i++) {
        print_fault(selftest->faulty->pdata[i], i ? selftest->faulty->pdata[i - 1] : NULL, ran);
    }
    if (!ran) {
        print_planned_families(selftest);
        return;
    }
    struct totals totals = selftest_totals(selftest);
    if (totals.replayed > 0) {
        print_sweeps(selftest, &totals);
    }
    if (selftest->request.mutant_count > 0) {
        print_mutants(selftest);
    }
    print_totals(selftest, &totals);
}
