#include "host/store/baselines.h"

#include <inttypes.h>

#include "host/base/text.h"
#include "host/store/sql.h"

#define BASELINE_OF_RUN \
    "SELECT run_id FROM baselines WHERE series = (SELECT series FROM run_series WHERE run_id = ?)"

#define WHY_UNFIT                                           \
    "CASE WHEN kind = 'unit' THEN 'tested a unit of a lot'" \
    " WHEN fault IS NOT NULL THEN 'had a planted fault'"    \
    " WHEN verdict IS NULL THEN 'was interrupted'"          \
    " WHEN verdict = 'bench-error' THEN 'had a bench error' END"

int64_t store_find_run(struct store *store, const char *name, GError **error)
{
    bool latest = g_str_equal(name, LATEST_RUN);
    int64_t run = latest ? sql_run(store,
                                   "SELECT id FROM runs WHERE kind <> 'unit'"
                                   " ORDER BY started_at DESC, id DESC LIMIT 1",
                                   NULL)
                         : sql_run(store, "SELECT id FROM runs WHERE id = ?1 OR uuid = ?1",
                                   SQL_VALUES(sql_text(name)));
    if (!sql_ok(store, error) || run) {
        return run;
    }
    g_autofree char *typed = printable_text(name);
    if (latest) {
        error_set(error, EXIT_BAD_INPUT, "%s holds no run yet; 'panelrig run' makes one",
                  store->path);
    } else {
        error_set(error, EXIT_BAD_INPUT, "%s has no run '%s'; 'panelrig runs' lists their numbers",
                  store->path, typed);
    }
    return 0;
}

int64_t store_baseline_of(struct store *store, int64_t run)
{
    return sql_run(store, BASELINE_OF_RUN, SQL_VALUES(sql_integer(run)));
}

int64_t store_find_base(struct store *store, const char *name, int64_t run, GError **error)
{
    if (!g_str_equal(name, BASELINE_RUN)) {
        return store_find_run(store, name, error);
    }
    int64_t base = store_baseline_of(store, run);
    if (sql_ok(store, error) && !base) {
        error_set(error, EXIT_BAD_INPUT,
                  "runs like run %" PRId64
                  " have no baseline; set one with 'panelrig baseline RUN'",
                  run);
    }
    return base;
}

static void refuse_unfit(struct store *store, int64_t run)
{
    g_autoptr(sqlite3_stmt) row = sql_query(store, "SELECT " WHY_UNFIT " FROM runs WHERE id = ?",
                                            SQL_VALUES(sql_integer(run)));
    if (sql_next_row(store, row) && sql_column_text(row, 0)) {
        error_set(&store->error, EXIT_BAD_INPUT,
                  "run %" PRId64 " %s, so it cannot be a baseline; choose another", run,
                  sql_column_text(row, 0));
    }
}

static void replace_baseline(struct store *store, int64_t run)
{
    sql_run(store,
            "DELETE FROM kept_runs WHERE reason = 'baseline' AND run_id IN (" BASELINE_OF_RUN ")",
            SQL_VALUES(sql_integer(run)));
    sql_run(store, "INSERT INTO kept_runs VALUES (?, 'baseline')", SQL_VALUES(sql_integer(run)));
}

bool store_set_baseline(struct store *store, int64_t run, GError **error)
{
    sql_begin(store);
    refuse_unfit(store, run);
    replace_baseline(store, run);
    return sql_commit(store, error);
}

bool store_set_latest_baselines(struct store *store, GError **error)
{
    sql_begin(store);
    g_autoptr(json_object) runs =
        sql_column(store,
                   "SELECT id, max(runs.started_at) FROM runs JOIN run_series ON run_id = id"
                   " WHERE kind = 'run' AND " WHY_UNFIT " IS NULL GROUP BY series",
                   NULL);
    FOR_EACH_ITEM (run, runs) {
        replace_baseline(store, json_object_get_int64(run));
    }
    return sql_commit(store, error);
}

bool store_clear_baseline(struct store *store, int64_t run, GError **error)
{
    sql_begin(store);
    int64_t cleared = sql_run(
        store, "DELETE FROM kept_runs WHERE reason = 'baseline' AND run_id = ? RETURNING run_id",
        SQL_VALUES(sql_integer(run)));
    return sql_commit(store, error) &&
           (cleared ||
            input_error(error, "run %" PRId64 " is no baseline; 'panelrig baseline' lists them",
                        run));
}
