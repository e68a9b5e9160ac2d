#include "host/store/merge.h"

#include "host/store/sql.h"

/* In these statements ?1 is the run's id in the other store, and `s` the row to be copied. */
#define OUR_RUN "(SELECT m.id FROM main.runs m JOIN other.runs o USING (uuid) WHERE o.id = ?1)"
#define ITS_CASES "(SELECT id FROM other.cases WHERE run_id = ?1)"
#define OF_ITS_CASES(column) " SELECT " column " FROM other.cases WHERE run_id = ?1"

/* Parents come before their children. */
static const struct table {
    const char *name;
    const char *rows;  /* which belong to the run */
    const char *match; /* joins our row `m` to the same row `o` of the other store */
} tables[] = {
    {"runs", "id = ?1 AND " OUR_RUN " IS NULL", "USING (uuid)"},
    {"waivers", "run_id = ?1"},
    {"profiles", "id IN (" OF_ITS_CASES("profile_id") ")", "USING (sha256, settings, arguments)"},
    {"pictures",
     "id IN (" OF_ITS_CASES("picture_id") " UNION" OF_ITS_CASES(
         "expected_picture_id") " UNION" OF_ITS_CASES("difference_picture_id") ")",
     "USING (sha256)"},
    {"excerpts",
     "id IN (" OF_ITS_CASES(
         "init_id") " UNION SELECT waveform_id FROM other.measurements WHERE case_id IN " ITS_CASES
                    " UNION SELECT commands_id FROM other.findings WHERE case_id IN " ITS_CASES ")",
     "USING (sha256)"},
    {"cases", "run_id = ?1",
     "ON (m.run_id, m.module, m.bus, m.name) = (" OUR_RUN ", o.module, o.bus, o.name)"},
    {"measurements", "case_id IN " ITS_CASES},
    {"findings", "case_id IN " ITS_CASES},
    {"frames", "case_id IN " ITS_CASES},
    {"notes", "case_id IN " ITS_CASES},
};

static const char runs_with_news[] =
    "SELECT o.id FROM other.runs o LEFT JOIN main.runs m USING (uuid) WHERE o.kind <> 'unit'"
    " AND (m.id IS NULL OR m.verdict IS NULL AND (o.verdict IS NOT NULL"
    " OR (SELECT count(*) FROM other.cases WHERE run_id = o.id)"
    " > (SELECT count(*) FROM main.cases WHERE run_id = m.id))) ORDER BY o.started_at, o.id";

static const char bring_run_up_to_date[] =
    "UPDATE main.runs SET (finished_at, verdict, driver_revision) = (SELECT finished_at, verdict,"
    " driver_revision FROM other.runs WHERE id = ?1) WHERE id = " OUR_RUN;

static const char adopt_baseline[] =
    "INSERT INTO main.kept_runs SELECT " OUR_RUN ", 'baseline' FROM other.baselines"
    " WHERE run_id = ?1 AND series NOT IN (SELECT series FROM main.baselines)";

static const struct table *table_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        if (g_strcmp0(tables[i].name, name) == 0) {
            return &tables[i];
        }
    }
    return NULL;
}

/* The columns come from the schema. Ids are given anew, and foreign keys follow them. */
static char *copy_statement(struct store *store, const struct table *table)
{
    g_autoptr(GString) values = g_string_new(NULL);
    g_autoptr(sqlite3_stmt) column = sql_query(
        store,
        "SELECT printf('s.\"%w\"', name), k.\"table\" FROM pragma_table_info(?1, 'main')"
        " LEFT JOIN pragma_foreign_key_list(?1, 'main') k ON k.\"from\" = name ORDER BY cid",
        SQL_VALUES(sql_text(table->name)));
    while (sql_next_row(store, column)) {
        const char *value = sql_column_text(column, 0);
        const struct table *parent = table_named(sql_column_text(column, 1));
        g_string_append(values, values->len ? ", " : "");
        if (parent) {
            g_string_append_printf(
                values, "(SELECT m.id FROM other.%s o JOIN main.%s m %s WHERE o.id = %s)",
                parent->name, parent->name, parent->match, value);
        } else {
            g_string_append(values, g_str_equal(value, "s.\"id\"") ? "NULL" : value);
        }
    }
    return g_strdup_printf(
        "INSERT INTO main.%s SELECT %s FROM other.%s s WHERE %s ON CONFLICT DO NOTHING",
        table->name, values->str, table->name, table->rows);
}

/* Adds the captures that are missing or damaged to `lost`. */
static bool copy_captures(struct store *store, const struct store *source, int64_t run,
                          GHashTable *lost, GError **error)
{
    g_autoptr(json_object) captures = sql_column(
        store, "SELECT DISTINCT capture FROM other.cases WHERE run_id = ? AND capture IS NOT NULL",
        SQL_VALUES(sql_integer(run)));
    for (size_t i = 0; i < json_object_array_length(captures); i++) {
        const char *capture = json_object_get_string(json_object_array_get_idx(captures, i));
        g_autofree char *name = g_path_get_basename(capture);
        g_autofree char *ours = g_build_filename(store->folder, "captures", name, NULL);
        g_autofree char *theirs = g_build_filename(source->folder, "captures", name, NULL);
        if (g_file_test(ours, G_FILE_TEST_IS_REGULAR)) {
            continue;
        }
        bool present = g_file_test(theirs, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR);
        g_autofree char *copy = present ? store_copy_capture(store, theirs, error) : NULL;
        if (present && !copy) {
            return false;
        }
        if (g_strcmp0(copy, ours) != 0) {
            g_hash_table_add(lost, g_strdup(capture));
        }
    }
    return sql_ok(store, error);
}

static bool copy_rows(struct store *store, int64_t run, GHashTable *lost, GError **error)
{
    sql_begin(store);
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        g_autofree char *statement = copy_statement(store, &tables[i]);
        sql_run(store, statement, SQL_VALUES(sql_integer(run)));
    }
    sql_run(store, bring_run_up_to_date, SQL_VALUES(sql_integer(run)));
    sql_run(store, adopt_baseline, SQL_VALUES(sql_integer(run)));
    g_autoptr(GList) captures = g_hash_table_get_keys(lost);
    for (GList *capture = captures; capture; capture = capture->next) {
        sql_run(store,
                "UPDATE main.cases SET capture = NULL WHERE run_id = " OUR_RUN " AND capture = ?2",
                SQL_VALUES(sql_integer(run), sql_text(capture->data)));
    }
    return sql_commit(store, error);
}

static bool copy_runs(struct store *store, const struct store *source, struct merge_totals *totals,
                      GError **error)
{
    g_autoptr(json_object) runs = sql_column(store, runs_with_news, NULL);
    totals->units_left =
        sql_run(store, "SELECT count(*) FROM other.runs WHERE kind = 'unit'", NULL);
    totals->known_runs =
        sql_run(store, "SELECT count(*) FROM other.runs WHERE kind <> 'unit'", NULL) -
        (int64_t)json_object_array_length(runs);
    for (size_t i = 0; i < json_object_array_length(runs); i++) {
        int64_t run = json_object_get_int64(json_object_array_get_idx(runs, i));
        g_autoptr(GHashTable) lost = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        if (!copy_captures(store, source, run, lost, error) ||
            !copy_rows(store, run, lost, error)) {
            return false;
        }
        totals->runs++;
        totals->lost_captures += g_hash_table_size(lost);
    }
    return sql_ok(store, error);
}

bool store_merge(struct store *store, const struct store *source, struct merge_totals *totals,
                 GError **error)
{
    if (store_is_at(store, source->path)) {
        return input_error(error,
                           "%s is the store to merge into; name the others, or use --results",
                           source->folder);
    }
    const char *path = sqlite3_db_filename(source->database, "main");
    g_autofree char *escaped = g_uri_escape_string(path, "/", false);
    sql_run(store, "ATTACH 'file:' || ? || '?mode=ro' AS other", SQL_VALUES(sql_text(escaped)));
    if (!sql_ok(store, error) || !copy_runs(store, source, totals, error)) {
        return false;
    }
    sql_run_script(store, "DETACH other");
    return sql_ok(store, error);
}
