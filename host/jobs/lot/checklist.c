#include "host/jobs/lot/checklist.h"

#include <stdio.h>
#include <string.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/lot/keyboard.h"
#include "host/jobs/lot/metering.h"
#include "host/jobs/lot/unit_ranks.h"

/* After an interruption only what is missing is asked, and in a retest all of it. */
static bool is_wanted(const struct checklist *checklist, const struct inspection_item *item)
{
    const struct entry *entry = checklist->entry;
    if (!entry) {
        return item->during == DURING_EVERY_PATTERN && !item->is_reading;
    }
    bool is_asked =
        !checklist->unattended && (item->during != DURING_LABORATORY || item->is_required);
    if ((!is_asked && !metering_meter_for(checklist->bench_file, item)) ||
        (item->is_reading && entry_find(entry, item->id))) {
        return false;
    }
    return entry->retest_reason || entry_find(entry, item->id) ||
           lot_lacks(checklist->lot, entry->serial, item->id);
}

static void store_answers(struct checklist *checklist)
{
    if (checklist->run) {
        unit_run_lend_evidence(checklist->run, checklist->entry);
    }
    if (!checklist->error && checklist->entry->observations->len > 0) {
        checklist->stopped |= !entry_record(checklist->lot, checklist->entry, &checklist->error);
    }
}

/* An empty line leaves the reading out. */
static void ask_reading(struct checklist *checklist, const struct inspection_item *item,
                        struct bench *bench)
{
    g_autofree char *plain = g_strdup_printf(
        "  %s%s%s (%s):", item->about, *item->unit ? ", in " : "", item->unit,
        item->is_required ? "required; Enter puts it off" : "Enter to leave it out");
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
    store_answers(checklist);
}

/* A pattern on the glass. Without a bench, all three are NULL. */
struct sight {
    struct bench *bench;
    const struct profile *panel;
    const struct run_case *pattern;
};

/* A yes to some patterns, or on one panel, is no pass yet. */
static bool takes_several_looks(const struct inspection_item *item, struct sight sight)
{
    return sight.bench && (item->during == DURING_EVERY_PATTERN || sight.panel->inspection.part);
}

static bool was_seen(const struct checklist *checklist, const struct inspection_item *item,
                     struct sight sight)
{
    const struct entry *entry = checklist->entry;
    return entry && !entry->retest_reason && takes_several_looks(item, sight) &&
           sql_run(checklist->lot->store,
                   "SELECT 1 FROM lot_looks WHERE unit_id = ? AND item = ? AND module = ?"
                   " AND pattern = ?",
                   SQL_VALUES(sql_integer(lot_unit_id(checklist->lot, entry->serial)),
                              sql_text(item->id), sql_text(sight.panel->id),
                              sql_text(sight.pattern->name)));
}

static void store_look(struct checklist *checklist, const struct inspection_item *item,
                       struct sight sight)
{
    const struct lot *lot = checklist->lot;
    sql_begin(lot->store);
    if (!lot_check_open(lot, &checklist->error)) {
        checklist->stopped = !lot_roll_back(lot->store);
        return;
    }
    sql_run(lot->store,
            "INSERT INTO lot_looks (unit_id, item, module, pattern, run_id, inspector, recorded_at)"
            " VALUES (?, ?, ?, ?, ?, ?, " SQL_NOW ")",
            SQL_VALUES(sql_integer(lot_unit_id(lot, checklist->entry->serial)), sql_text(item->id),
                       sql_text(sight.panel->id), sql_text(sight.pattern->name),
                       sql_integer(unit_run_cases(checklist->run)->id),
                       sql_text(checklist->entry->inspector)));
    checklist->stopped = !sql_commit(lot->store, &checklist->error);
}

/* False only if the inspector says no. */
static bool ask_check(struct checklist *checklist, const struct inspection_item *item,
                      struct sight sight)
{
    if (was_seen(checklist, item, sight)) {
        return true;
    }
    g_autofree char *plain = g_strdup_printf("  %s. [y/n]", item->about);
    g_autofree char *question = printable_text(plain);
    char key = ask_key(question, "ynq", sight.bench);
    checklist->stopped = key != 'y' && key != 'n';
    if (!checklist->entry || checklist->stopped) {
        return key != 'n';
    }
    if (key == 'y' && takes_several_looks(item, sight)) {
        store_look(checklist, item, sight);
    } else {
        entry_add_check(checklist->entry, item->id, item->class, key == 'y')->rests_on_run =
            sight.bench && item->during == DURING_EVERY_PATTERN;
        store_answers(checklist);
    }
    return key == 'y';
}

/* With a pattern on the glass, the readings are left to take_readings. */
static bool ask_during(struct checklist *checklist, enum occasion occasion, struct sight sight)
{
    bool all_met = true;
    for (size_t i = 0; i < checklist->lot->items->len && !checklist->stopped; i++) {
        const struct inspection_item *item = lot_item_at(checklist->lot, i);
        if (item->during != occasion || !is_wanted(checklist, item)) {
            continue;
        }
        if (!item->is_reading) {
            all_met &= ask_check(checklist, item, sight);
        } else if (!sight.bench && !metering_meter_for(checklist->bench_file, item)) {
            ask_reading(checklist, item, NULL);
        }
    }
    return all_met;
}

static void take_readings(struct checklist *checklist, struct sight sight)
{
    for (size_t i = 0; i < checklist->lot->items->len && !checklist->stopped; i++) {
        const struct inspection_item *item = lot_item_at(checklist->lot, i);
        if (!reading_is_due(item, sight.panel, sight.pattern) || !is_wanted(checklist, item)) {
            continue;
        }
        if (metering_meter_for(checklist->bench_file, item)) {
            metering_take(checklist->lot, checklist->bench_file, item, sight.bench,
                          checklist->entry);
            store_answers(checklist);
        } else if (item->during != DURING_LABORATORY) {
            ask_reading(checklist, item, sight.bench);
        }
    }
}

static bool look(void *context, struct bench *bench, const struct profile *panel,
                 const struct run_case *pattern)
{
    struct checklist *checklist = context;
    struct sight sight = {bench, panel, pattern};
    progress_clear();
    if (!checklist->unattended) {
        printf("%s should now show %s.\n", panel->inspection.part ? panel->id : "The glass",
               coloured(pattern->about, YELLOW, 0).text);
    }
    if (!ask_during(checklist, DURING_EVERY_PATTERN, sight)) {
        return false;
    }
    if (strcmp(pattern->name, ALL_ON_CASE) == 0) {
        ask_during(checklist, DURING_ALL_ON, sight);
    } else if (strcmp(pattern->name, ALL_OFF_CASE) == 0) {
        ask_during(checklist, DURING_ALL_OFF, sight);
    }
    take_readings(checklist, sight);
    return true;
}

static bool has_left(void *context)
{
    return ((const struct checklist *)context)->stopped;
}

static bool wants(void *context, const struct profile *panel, const struct run_case *pattern)
{
    const struct checklist *checklist = context;
    bool wanted = !checklist->unattended;
    for (size_t i = 0; i < checklist->lot->items->len && !wanted; i++) {
        const struct inspection_item *item = lot_item_at(checklist->lot, i);
        wanted = reading_is_due(item, panel, pattern) && is_wanted(checklist, item);
    }
    return wanted;
}

struct onlooker checklist_onlooker(struct checklist *checklist)
{
    return (struct onlooker){look, has_left, wants, checklist};
}

/* A reading that may be left out is not worth all the patterns again. */
bool checklist_needs_patterns(const struct checklist *checklist)
{
    for (size_t i = 0; i < checklist->lot->items->len; i++) {
        const struct inspection_item *item = lot_item_at(checklist->lot, i);
        bool is_lit = item->during != DURING_POWER_OFF && item->during != DURING_LABORATORY;
        if (((is_lit && (!item->is_reading || item->is_required)) ||
             metering_meter_for(checklist->bench_file, item)) &&
            is_wanted(checklist, item)) {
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

static int64_t panels_seen(const struct checklist *checklist, const struct inspection_item *item)
{
    return sql_run(checklist->lot->store,
                   "SELECT count(DISTINCT module) FROM lot_looks WHERE unit_id = ? AND item = ?",
                   SQL_VALUES(sql_integer(lot_unit_id(checklist->lot, checklist->entry->serial)),
                              sql_text(item->id)));
}

void checklist_end_patterns(struct checklist *checklist, const struct run *run)
{
    struct entry *entry = checklist->entry;
    enum verdict verdict = verdict_of_patterns(run);
    bool blamed = false;
    for (size_t i = 0; i < entry->observations->len; i++) {
        const struct inspection_item *item = lot_item(checklist->lot, entry_at(entry, i)->item);
        blamed |= item && item->during == DURING_EVERY_PATTERN && !item->is_reading &&
                  entry_at(entry, i)->verdict == VERDICT_FAIL;
    }
    for (size_t i = 0; i < checklist->lot->items->len; i++) {
        const struct inspection_item *item = lot_item_at(checklist->lot, i);
        bool is_every = item->during == DURING_EVERY_PATTERN;
        if (item->during == DURING_POWER_OFF || entry_find(entry, item->id) ||
            !is_wanted(checklist, item)) {
            continue;
        }
        if (metering_meter_for(checklist->bench_file, item) && !checklist->stopped && !blamed) {
            metering_add_error(checklist->lot, item, "its pattern was not shown", entry);
        } else if (!item->is_reading && verdict == VERDICT_PASS &&
                   panels_seen(checklist, item) == run->groups->len) {
            entry_add_check(entry, item->id, item->class, true)->rests_on_run = is_every;
        } else if (!item->is_reading && is_every && verdict == VERDICT_FAIL && !blamed) {
            /* A pattern that could not be sent: the run says whether that is the unit's fault. */
            entry_add_check(entry, item->id, item->class, false)->rests_on_run = blamed = true;
        }
    }
    store_answers(checklist);
}

void checklist_ask_rest(struct checklist *checklist)
{
    static const enum occasion lit[] = {DURING_EVERY_PATTERN, DURING_ALL_ON, DURING_ALL_OFF};
    for (size_t i = 0; i < COUNT_OF(lit) && !checklist->lot->uses_bench; i++) {
        ask_during(checklist, lit[i], (struct sight){0});
    }
    if (!checklist->stopped && checklist->lot->uses_bench) {
        puts("The module is off. Look it over.");
    }
    ask_during(checklist, DURING_POWER_OFF, (struct sight){0});
    ask_during(checklist, DURING_LABORATORY, (struct sight){0});
}
