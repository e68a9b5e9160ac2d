#include "reports/lab/problems.h"

#include <string.h>

#include "reports/compare/compare.h"
#include "reports/data/stored_run.h"

/* A part is a module on a bus, in one run: the cases that no later run has repeated. */
static const char parts_query[] =
    "WITH latest AS MATERIALIZED (SELECT json_array(emulated, driver, module, bus) AS place,"
    " module, bus, name, r.id AS run, max(started_at || printf('%20d', r.id)) AS time"
    " FROM runs r CROSS JOIN cases ON run_id = r.id WHERE kind = 'run' AND started_at >= ?2"
    " AND bench = (SELECT bench FROM runs WHERE id = ?1) GROUP BY place, name)"
    " SELECT run, module, bus, json_group_object(name, 1) AS 'cases:json',"
    " (SELECT json_group_object(name, 1) FROM latest WHERE place = part.place) AS 'all_cases:json',"
    " time = max(time) OVER (PARTITION BY place) AS 'is_last:flag'"
    " FROM latest part GROUP BY place, run ORDER BY place, time DESC";

#define THE_SERIES "(SELECT series FROM run_series WHERE run_id = ?1)"
#define ITS_CASES                                                        \
    "SELECT 1 FROM cases c WHERE (run_id, module, bus) = (r.id, ?2, ?3)" \
    " AND name = coalesce(?4, name)"
#define FIT_RUNS                                                                                 \
    "SELECT r.id FROM runs r WHERE (bench, kind) = (SELECT bench, kind FROM runs WHERE id = ?1)" \
    " AND fault IS NULL AND verdict <> 'bench-error' AND EXISTS (" ITS_CASES ")"                 \
    " AND (SELECT series FROM run_series WHERE run_id = r.id) = " THE_SERIES

/*
 * The baseline. For a module that it lacks, or a case ?4: the last run before it, or else the first
 * that passed, or else the first. None judges an earlier run.
 */
static const char base_query[] =
    "SELECT id AS run FROM runs WHERE id <> ?1"
    " AND started_at <= (SELECT started_at FROM runs WHERE id = ?1) AND id = coalesce("
    "(" FIT_RUNS " AND started_at <= (SELECT started_at FROM baselines WHERE series = " THE_SERIES
    ")"
    " ORDER BY started_at DESC, id DESC),"
    "(" FIT_RUNS " AND NOT EXISTS (" ITS_CASES " AND c.verdict NOT IN ('pass', 'skipped'))"
    " ORDER BY started_at, id),"
    "(" FIT_RUNS " ORDER BY started_at, id))";

static json_object *outline_of(struct source *source, int64_t run, json_object *part)
{
    return stored_outline(source, run, json_text(part, "module"), json_text(part, "bus"));
}

/* `name` may be NULL, for any case. */
static json_object *base_with(struct source *source, json_object *part, const char *name)
{
    sqlite3_stmt *row = query_prepare(source, base_query);
    sqlite3_bind_int64(row, 1, json_integer(part, "run"));
    sqlite3_bind_text(row, 2, json_text(part, "module"), -1, NULL);
    sqlite3_bind_text(row, 3, json_text(part, "bus"), -1, NULL);
    sqlite3_bind_text(row, 4, name, -1, NULL);
    int64_t base = query_step(source, row) ? sqlite3_column_int64(row, 0) : 0;
    sqlite3_finalize(row);
    return base ? outline_of(source, base, part) : NULL;
}

static void adopt_cases(json_object *base, json_object *other)
{
    FOR_EACH_ITEM (item, field(other, "cases")) {
        if (!item_with(field(base, "cases"), "case", json_text(item, "case"))) {
            json_object_array_add(field(base, "cases"), json_object_get(item));
        }
    }
}

/* A base that was a run of a few cases must not leave the others unjudged for good. */
static json_object *base_of(struct source *source, json_object *part, json_object *run)
{
    json_object *base = base_with(source, part, NULL);
    FOR_EACH_ITEM (item, field(base ? run : NULL, "cases")) {
        if (!item_with(field(base, "cases"), "case", json_text(item, "case"))) {
            g_autoptr(json_object) other = base_with(source, part, json_text(item, "case"));
            adopt_cases(base, other);
        }
    }
    return base;
}

/* A case that no part has is left to the last one, to be missed there. */
static void keep_cases_of(json_object *part, json_object *run)
{
    json_object *cases = field(run, "cases");
    for (size_t i = item_count(cases); i-- > 0;) {
        const char *name = json_text(item_at(cases, i), "case");
        bool is_missed = field_flag(part, "is_last") && !field(field(part, "all_cases"), name);
        if (!field(field(part, "cases"), name) && !is_missed) {
            json_object_array_del_idx(cases, i, 1);
        }
    }
}

static void add_problems(json_object *all, json_object *run, json_object *base,
                         const struct compare_rules *rules, bool of_whole_run)
{
    static const char *const keys[] = {"run", "driver", "fault"};
    g_autoptr(json_object) comparison = base ? compare_runs(base, run, rules) : NULL;
    g_autoptr(json_object) failures = list_failures(rules->past, run);
    g_autoptr(json_object) problems = list_problems(failures, field(comparison, "regressions"));
    FOR_EACH_ITEM (problem, problems) {
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            field_copy(problem, keys[i], field(run, keys[i]));
        }
        if (field_is(problem, "kind", INTERRUPTED) == of_whole_run) {
            json_object_array_add(all, json_object_get(problem));
        }
    }
}

/* With no part, the failure of the whole run. */
static void add_part(json_object *all, struct source *source, int64_t run, json_object *part,
                     double tolerance_percent)
{
    g_autoptr(json_object) outline = outline_of(source, run, part);
    g_autoptr(json_object) base = part ? base_of(source, part, outline) : NULL;
    g_autoptr(past_t) past = past_new(source, run);
    keep_cases_of(part, outline);
    keep_cases_of(part, base);
    if (outline) {
        add_problems(all, outline, base, &(struct compare_rules){past, tolerance_percent}, !part);
    }
}

/* What a commit broke in the afternoon is still new after the night's run has met it again. */
static void mark_as_new_since(json_object *problem, const char *time)
{
    bool is_repeated = field_is(problem, "state", "known") &&
                       strcmp(json_text(field(problem, "since"), "started_at"), time) >= 0;
    json_set_flag(problem, "repeated", is_repeated);
    if (is_repeated) {
        json_set_text(problem, "state", "new");
    }
}

json_object *bench_problems(struct source *source, int64_t last_run, const char *since,
                            double tolerance_percent)
{
    sqlite3_stmt *rows = query_prepare(source, parts_query);
    sqlite3_bind_int64(rows, 1, last_run);
    sqlite3_bind_text(rows, 2, since, -1, NULL);
    g_autoptr(json_object) parts = query_rest(source, rows);
    sqlite3_finalize(rows);
    json_object *all = json_object_new_array();
    add_part(all, source, last_run, NULL, tolerance_percent);
    FOR_EACH_ITEM (part, parts) {
        add_part(all, source, json_integer(part, "run"), part, tolerance_percent);
    }
    FOR_EACH_ITEM (problem, all) {
        mark_as_new_since(problem, since);
    }
    return all;
}
