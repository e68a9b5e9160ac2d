#include "host/store/merge.h"

#include "host/store/merge_lots.h"
#include "host/store/merge_rows.h"
#include "reports/data/fields.h"

static const char runs_with_news[] =
    "SELECT o.id FROM other.runs o LEFT JOIN main.runs m USING (uuid) WHERE o.kind <> 'unit'"
    " AND (m.id IS NULL OR m.verdict IS NULL AND (o.verdict IS NOT NULL"
    " OR (SELECT count(*) FROM other.cases WHERE run_id = o.id)"
    " > (SELECT count(*) FROM main.cases WHERE run_id = m.id))) ORDER BY o.started_at, o.id";

static const char adopt_baseline[] =
    "INSERT INTO main.kept_runs SELECT " OUR_RUN ", 'baseline' FROM other.baselines"
    " JOIN other.runs ON id = run_id WHERE id = ?1 AND fault IS NULL"
    " AND series NOT IN (SELECT series FROM main.baselines)";

static bool copy_run(struct store *store, int64_t run, json_object *lost_captures, GError **error)
{
    sql_begin(store);
    merge_run_rows(store, run);
    sql_run(store, adopt_baseline, SQL_VALUES(sql_integer(run)));
    FOR_EACH_ITEM (capture, lost_captures) {
        sql_run(store,
                "UPDATE main.cases SET capture = NULL WHERE run_id = " OUR_RUN " AND capture = ?2",
                SQL_VALUES(sql_integer(run), sql_text(json_object_get_string(capture))));
    }
    return sql_commit(store, error);
}

static bool copy_runs(struct store *store, const struct store *source, struct merge_totals *totals,
                      GError **error)
{
    g_autoptr(json_object) runs = sql_column(store, runs_with_news, NULL);
    totals->known_runs =
        sql_run(store, "SELECT count(*) FROM other.runs WHERE kind <> 'unit'", NULL) -
        (int64_t)item_count(runs);
    FOR_EACH_ITEM (item, runs) {
        int64_t run = json_object_get_int64(item);
        g_autoptr(json_object) lost = json_object_new_array();
        if (!merge_captures(store, source, run, lost, error) ||
            !copy_run(store, run, lost, error)) {
            return false;
        }
        totals->runs++;
        totals->lost_captures += (int64_t)item_count(lost);
    }
    return sql_ok(store, error);
}

bool store_merge(struct store *store, const struct store *source, struct merge_totals *totals,
                 json_object *refused, GError **error)
{
    if (store_is_at(store, source->path)) {
        return input_error(error,
                           "%s is the store to merge into; name the others, or use --results",
                           source->folder);
    }
    const char *path = sqlite3_db_filename(source->database, "main");
    g_autofree char *escaped = g_uri_escape_string(path, "/", false);
    sql_run(store, "ATTACH 'file:' || ? || '?mode=ro' AS other", SQL_VALUES(sql_text(escaped)));
    if (!sql_ok(store, error) || !copy_runs(store, source, totals, error) ||
        !merge_lots(store, source, totals, refused, error)) {
        return false;
    }
    sql_run_script(store, "DETACH other");
    return sql_ok(store, error);
}
