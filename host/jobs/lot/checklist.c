#include "host/jobs/lot/checklist.h"

#include <stdio.h>
#include <string.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/lot/keyboard.h"
#include "host/jobs/lot/unit_ranks.h"

/* After an interruption only what is missing is asked, and in a retest all of it. */
static bool is_wanted(const struct checklist *checklist, const struct inspection_item *item)
{
    const struct entry *entry = checklist->entry;
    if (!entry) {
        return item->during == DURING_EVERY_PATTERN && !item->is_reading;
    }
    return entry->retest_reason ||
           lot_verdict_of(checklist->lot, entry->serial, item->id) == VERDICT_NOT_MEASURED;
}

/* An empty line leaves the reading out. */
static void ask_reading(struct checklist *checklist, const struct inspection_item *item,
                        struct bench *bench)
{
    g_autofree char *plain = g_strdup_printf("  %s%s%s (Enter to leave it out):", item->about,
                                             *item->unit ? ", in " : "", item->unit);
    g_autofree char *question = printable_text(plain);
    while (!entry_find(checklist->entry, item->id)) {
        g_autofree char *answer = ask_line(question, bench);
        g_autoptr(GError) error = NULL;
        checklist->stopped = !answer;
        if (!answer || !*answer) {
            return;
        }
        if (!entry_add_reading(checklist->entry, item, answer, &error)) {
            printf("  %s\n", error->message);
        } else if (entry_find(checklist->entry, item->id)->verdict == VERDICT_FAIL) {
            printf("  %s\n", coloured("That is outside the limit.", RED, 0).text);
        }
    }
}

/* False only if the inspector says no. */
static bool ask_check(struct checklist *checklist, const struct inspection_item *item,
                      struct bench *bench)
{
    g_autofree char *plain = g_strdup_printf("  %s. [y/n]", item->about);
    g_autofree char *question = printable_text(plain);
    char key = ask_key(question, "ynq", bench);
    checklist->stopped = key != 'y' && key != 'n';
    if (checklist->entry && !checklist->stopped) {
        entry_add_check(checklist->entry, item->id, item->class, key == 'y')->rests_on_run =
            bench && item->during == DURING_EVERY_PATTERN;
    }
    return key != 'n';
}

static bool ask_during(struct checklist *checklist, enum occasion occasion, struct bench *bench)
{
    bool all_met = true;
    for (size_t i = 0; i < checklist->lot->items->len && !checklist->stopped; i++) {
        const struct inspection_item *item = lot_item_at(checklist->lot, i);
        if (item->during == occasion && is_wanted(checklist, item)) {
            if (item->is_reading) {
                ask_reading(checklist, item, bench);
            } else {
                all_met &= ask_check(checklist, item, bench);
            }
        }
    }
    return all_met;
}

static bool look(void *context, struct bench *bench, const struct profile *panel,
                 const struct run_case *pattern)
{
    struct checklist *checklist = context;
    progress_clear();
    printf("%s should now show %s.\n", panel->inspection.part ? panel->id : "The glass",
           coloured(pattern->about, YELLOW, 0).text);
    bool right = ask_during(checklist, DURING_EVERY_PATTERN, bench);
    if (right && strcmp(pattern->name, ALL_ON_CASE) == 0) {
        ask_during(checklist, DURING_ALL_ON, bench);
    } else if (right && strcmp(pattern->name, ALL_OFF_CASE) == 0) {
        ask_during(checklist, DURING_ALL_OFF, bench);
    }
    return right;
}

static bool has_left(void *context)
{
    return ((const struct checklist *)context)->stopped;
}

struct onlooker checklist_onlooker(struct checklist *checklist)
{
    return (struct onlooker){look, has_left, checklist};
}

bool checklist_needs_patterns(const struct checklist *checklist)
{
    for (size_t i = 0; i < checklist->lot->items->len; i++) {
        const struct inspection_item *item = lot_item_at(checklist->lot, i);
        if (item->during != DURING_POWER_OFF && !item->is_reading && is_wanted(checklist, item)) {
            return true;
        }
    }
    return false;
}

static enum verdict verdict_of_patterns(const struct run *run)
{
    enum verdict verdict = VERDICT_PASS;
    for (size_t i = 0; i < run->groups->len; i++) {
        for (size_t k = 0; k < run_group_at(run, i)->cases->len; k++) {
            const struct run_case *item = run_case_at(run_group_at(run, i), k);
            if (item->is_pattern && item->done && item->outcome.verdict > VERDICT_PASS) {
                verdict = VERDICT_FAIL;
            } else if (item->is_pattern && (!item->done || unit_case_was_cut_off(item))) {
                verdict = verdict_graver(verdict, VERDICT_INCONCLUSIVE);
            }
        }
    }
    return verdict;
}

void checklist_end_patterns(struct checklist *checklist, const struct run *run)
{
    struct entry *entry = checklist->entry;
    enum verdict verdict = verdict_of_patterns(run);
    bool blamed = false;
    const struct inspection_item *first = NULL;
    for (size_t i = entry->observations->len; i-- > 0;) {
        const struct observation *seen = &g_array_index(entry->observations, struct observation, i);
        const struct inspection_item *item = lot_item(checklist->lot, seen->item);
        blamed |= item && seen->rests_on_run && seen->verdict == VERDICT_FAIL;
        /* A yes to some patterns, or on one panel, is no pass yet. */
        if (item && !item->is_reading && seen->verdict == VERDICT_PASS && verdict != VERDICT_PASS) {
            g_array_remove_index(entry->observations, (guint)i);
        }
    }
    for (size_t i = 0; i < checklist->lot->items->len && !first; i++) {
        const struct inspection_item *item = lot_item_at(checklist->lot, i);
        first = item->during == DURING_EVERY_PATTERN && is_wanted(checklist, item) ? item : NULL;
    }
    /* A pattern that could not be sent: the run says whether that is the unit's fault. */
    if (verdict == VERDICT_FAIL && !blamed && first) {
        entry_add_check(entry, first->id, first->class, false)->rests_on_run = true;
    }
}

void checklist_ask_rest(struct checklist *checklist)
{
    static const enum occasion lit[] = {DURING_EVERY_PATTERN, DURING_ALL_ON, DURING_ALL_OFF};
    for (size_t i = 0; i < COUNT_OF(lit) && !checklist->lot->uses_bench; i++) {
        ask_during(checklist, lit[i], NULL);
    }
    if (!checklist->stopped && checklist->lot->uses_bench) {
        puts("The module is off. Look it over.");
    }
    ask_during(checklist, DURING_POWER_OFF, NULL);
}
