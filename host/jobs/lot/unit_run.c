#include "host/jobs/lot/unit_run.h"

#include <string.h>

#include "host/jobs/lot/names.h"
#include "host/jobs/lot/part.h"
#include "host/jobs/lot/rehearsal.h"
#include "host/jobs/lot/unit_ranks.h"
#include "host/store/sql.h"

struct unit_run {
    const struct lot *lot;
    struct unit_order order;
    struct unit_hooks hooks;
    GStrv profile_paths;
    char *label;
    char *skip_reason;
    char *bench_key;
    int64_t known_good; /* 0 while there is none, or while this is it */
    struct run *run;
};

/* Every other test relies on the wires, and without a sign of life a dead unit would pass. */
static bool is_waivable(const struct run_case *item)
{
    return item->rank > RANK_LIFE && !item->is_pattern;
}

/* The waiver's reason, if the known-good unit did not pass this test and that was accepted. */
static char *waiver_of(const struct unit_run *unit, const char *module, const char *name)
{
    g_autoptr(sqlite3_stmt) row = sql_query(
        unit->lot->store,
        "SELECT 'the known-good unit did not pass it, and it was waived: ' || waiver"
        " FROM lot_known_good AS good JOIN cases USING (run_id) WHERE good.id = ? AND module = ?"
        " AND name = ? AND verdict IN ('fail', 'inconclusive')",
        SQL_VALUES(sql_integer(unit->known_good), sql_text(module), sql_text(name)));
    return sql_next_row(unit->lot->store, row) ? g_strdup(sql_column_text(row, 0)) : NULL;
}

/* The known-good unit goes on after most failures, to show which tests the bench can make. */
static const struct run_case *earlier_failure(const struct unit_run *unit,
                                              const struct run_group *group)
{
    int last_decisive_rank = unit->known_good ? RANK_RAM : RANK_WIRES;
    for (size_t i = 0; i < group->cases->len; i++) {
        const struct run_case *item = run_case_at(group, i);
        bool decisive = item->outcome.verdict == VERDICT_FAIL && item->rank <= last_decisive_rank;
        if (item->done && (decisive || item->outcome.verdict == VERDICT_BENCH_ERROR)) {
            return item;
        }
    }
    return NULL;
}

static const char *skip(void *context, const struct run_group *group, const struct run_case *item)
{
    struct unit_run *unit = context;
    const struct onlooker *onlooker = unit->order.onlooker;
    if (item->is_pattern && onlooker->has_left(onlooker->context)) {
        return CUT_OFF "the inspector stopped";
    }
    if (item->is_pattern && !onlooker->wants(onlooker->context, group->profile, item)) {
        return "no reading is taken during it";
    }
    const struct run_case *failure = earlier_failure(unit, group);
    g_free(unit->skip_reason);
    unit->skip_reason = failure ? g_strconcat(CUT_OFF, failure->name, " did not pass", NULL)
                        : is_waivable(item) ? waiver_of(unit, group->profile->id, item->name)
                                            : NULL;
    return unit->skip_reason;
}

static void look(void *context, struct bench *bench, const struct run_group *group,
                 struct run_case *item)
{
    const struct onlooker *onlooker = ((struct unit_run *)context)->order.onlooker;
    struct case_outcome *outcome = &item->outcome;
    if (outcome->verdict != VERDICT_PASS) {
        return;
    }
    bool right = onlooker->look(onlooker->context, bench, group->profile, item);
    g_autoptr(GError) error = NULL;
    if (!bench_keep_on(bench, &error)) {
        outcome->verdict = VERDICT_BENCH_ERROR;
        outcome->message = g_strdup(error->message);
    } else if (!right) {
        outcome->verdict = VERDICT_FAIL;
        outcome->message = g_strdup_printf("the glass does not show %s", item->about);
    } else if (onlooker->has_left(onlooker->context)) {
        outcome->verdict = VERDICT_SKIPPED;
        outcome->message = g_strdup(CUT_OFF "the inspector stopped");
    }
}

/* What a known-good unit vouches for. A change in any of it calls for that unit again. */
static char *bench_key_of(const struct run *run)
{
    const struct bench_facts *facts = bench_facts(run->bench);
    GString *key = g_string_new(NULL);
    g_string_printf(key, "%s|%s|%d|%s|%s", facts->name, facts->analyzer, facts->emulated,
                    facts->firmware.hello.board_id, facts->firmware.hello.build);
    for (size_t i = 0; i < run->groups->len; i++) {
        const struct run_group *group = run_group_at(run, i);
        g_string_append_printf(key, "|%s %s", group->profile->file->sha256,
                               bus_name(group->bus->bus));
        g_auto(GStrv) given = profile_given_settings(group->profile); /* a bench file has some */
        for (char **setting = given; *setting; setting++) {
            g_string_append_printf(key, " %s", *setting);
        }
    }
    return g_string_free(key, false);
}

struct unit_run *unit_run_plan(const struct lot *lot, const struct unit_order *order,
                               GError **error)
{
    bool may_begin = order->bench.path || rehearsal_allows_emulation(lot, error);
    g_autoptr(part_t) part = may_begin ? part_load(lot->module, error) : NULL;
    if (!part) {
        return NULL;
    }
    g_autoptr(unit_run_t) unit = g_new(struct unit_run, 1);
    *unit = (struct unit_run){
        lot, *order, {order->onlooker, skip, look, unit}, part_profile_paths(part)};
    struct run_request request = {.modules = unit->profile_paths,
                                  .settings = lot->settings,
                                  .bus = lot->bus,
                                  .case_glob = order->patterns_only ? PATTERN_CASES : NULL,
                                  .results_folder = lot->store->folder,
                                  .bench = order->bench,
                                  .unit = &unit->hooks};
    unit->run = run_plan(&request, error);
    if (!unit->run ||
        (bench_facts(unit->run->bench)->emulated && !rehearsal_allows_emulation(lot, error))) {
        return NULL;
    }
    unit->bench_key = bench_key_of(unit->run);
    unit->known_good =
        sql_run(lot->store, "SELECT max(id) FROM lot_known_good WHERE lot_id = ? AND bench_key = ?",
                SQL_VALUES(sql_integer(lot->id), sql_text(unit->bench_key)));
    return g_steal_pointer(&unit);
}

void unit_run_free(struct unit_run *unit)
{
    if (unit) {
        run_free(unit->run);
        g_strfreev(unit->profile_paths);
        g_free(unit->label);
        g_free(unit->skip_reason);
        g_free(unit->bench_key);
        g_free(unit);
    }
}

bool unit_case_was_cut_off(const struct run_case *item)
{
    return item->outcome.verdict == VERDICT_SKIPPED &&
           g_str_has_prefix(item->outcome.message, CUT_OFF);
}

const struct run *unit_run_cases(const struct unit_run *unit)
{
    return unit->run;
}

bool unit_run_is_vouched_for(const struct unit_run *unit)
{
    return sql_run(
        unit->lot->store,
        "SELECT (runs.verdict = 'pass' OR waiver IS NOT NULL) AND (NOT ? OR EXISTS ("
        " SELECT 1 FROM cases WHERE run_id = runs.id AND name GLOB '" PATTERN_CASES "'))"
        " FROM lot_known_good AS good JOIN runs ON runs.id = run_id WHERE good.id = ?",
        SQL_VALUES(sql_integer(unit->hooks.shows_patterns), sql_integer(unit->known_good)));
}

static bool has_case(const struct run *run, bool (*fits)(const struct run_case *item))
{
    for (size_t i = 0; i < run->groups->len; i++) {
        for (size_t k = 0; k < run_group_at(run, i)->cases->len; k++) {
            const struct run_case *item = run_case_at(run_group_at(run, i), k);
            if (item->done && fits(item)) {
                return true;
            }
        }
    }
    return false;
}

static void keep_figures(struct store *store, int64_t run, const struct run_group *group)
{
    for (size_t i = 0; i < group->cases->len; i++) {
        json_object *figures = run_case_at(group, i)->outcome.figures;
        sql_run(store,
                "INSERT INTO unit_figures SELECT ?, ?, value ->> 'name', value FROM json_each(?)",
                SQL_VALUES(sql_integer(run), sql_text(group->profile->id),
                           sql_text(figures ? json_object_to_json_string(figures) : "[]")));
    }
}

static void keep_run(const struct unit_run *unit)
{
    struct store *store = unit->lot->store;
    sql_run(store, "INSERT OR IGNORE INTO kept_runs VALUES (?, 'lot ' || ?)",
            SQL_VALUES(sql_integer(unit->run->id), sql_text(unit->lot->name)));
    for (size_t i = 0; i < unit->run->groups->len; i++) {
        keep_figures(store, unit->run->id, run_group_at(unit->run, i));
    }
}

static bool execute(struct unit_run *unit, const char *what, GError **error)
{
    unit->label = g_strdup_printf("lot %s: %s", unit->lot->name, what);
    unit->run->request.label = unit->label;
    return run_execute(unit->run, error);
}

bool unit_run_known_good(struct unit_run *unit, const char *serial, GError **error)
{
    const struct onlooker *onlooker = unit->order.onlooker;
    struct store *store = unit->lot->store;
    unit->known_good = 0;
    if (!lot_check_open(unit->lot, error) ||
        (serial && !name_check("a serial number", serial, error)) ||
        (serial && !lot_check_not_sample(unit->lot, serial, error)) ||
        !execute(unit, "known-good unit", error)) {
        return false;
    }
    if (unit->run->verdict == VERDICT_BENCH_ERROR ||
        (onlooker && onlooker->has_left(onlooker->context))) {
        return true;
    }
    sql_begin(store);
    keep_run(unit);
    unit->known_good =
        sql_run(store,
                "INSERT INTO lot_known_good (lot_id, run_id, bench_key, serial) VALUES (?, ?, ?, ?)"
                " RETURNING id",
                SQL_VALUES(sql_integer(unit->lot->id), sql_integer(unit->run->id),
                           sql_text(unit->bench_key), sql_text(serial)));
    return sql_commit(store, error);
}

static bool is_failed(const struct run_case *item)
{
    return item->outcome.verdict == VERDICT_FAIL;
}

static bool is_unmet_for_good(const struct run_case *item)
{
    return item->outcome.verdict > VERDICT_PASS && !is_waivable(item);
}

static bool has_proved_wires(const struct run_case *item)
{
    return item->outcome.verdict == VERDICT_PASS && item->rank == RANK_WIRES;
}

bool unit_run_can_be_waived(const struct unit_run *unit)
{
    return unit->known_good && unit->run->verdict != VERDICT_PASS &&
           !has_case(unit->run, is_unmet_for_good) && has_case(unit->run, has_proved_wires);
}

bool unit_run_waive(struct unit_run *unit, const char *reason, const char *inspector,
                    GError **error)
{
    sql_run(unit->lot->store, "UPDATE lot_known_good SET waiver = ?, waived_by = ? WHERE id = ?",
            SQL_VALUES(sql_text(reason), sql_text(inspector), sql_integer(unit->known_good)));
    return sql_ok(unit->lot->store, error);
}

void unit_run_lend_evidence(const struct unit_run *unit, struct entry *entry)
{
    entry->run = unit->run->id;
    entry->known_good = unit->known_good;
}

bool unit_run_unit(struct unit_run *unit, struct entry *entry, GError **error)
{
    struct store *store = unit->lot->store;
    if (!unit->known_good) {
        return input_error(
            error,
            "no known-good unit has been tested on this bench (%s) for lot %s; plug one in"
            " and run 'panelrig lot test --known-good' with the same bench options",
            bench_facts(unit->run->bench)->name, unit->lot->name);
    }
    bool finished = execute(unit, entry->serial, error);
    if (!finished && !has_case(unit->run, is_failed) &&
        !(unit->order.patterns_only && unit->run->id)) {
        return false;
    }
    unit_run_lend_evidence(unit, entry);
    if (!unit->order.patterns_only) {
        entry_add_check(entry, BUS_ITEM, CLASS_MAJOR, true)->rests_on_run = true;
    }
    sql_begin(store);
    keep_run(unit);
    return sql_commit(store, finished ? error : NULL) && finished;
}
