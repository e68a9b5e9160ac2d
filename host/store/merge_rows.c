#include "host/store/merge_rows.h"

#include "reports/data/fields.h"

/* In these statements ?1 is an id in the other store, and `s` the row to be copied. */
#define ITS_CASES "(SELECT id FROM other.cases WHERE run_id = ?1)"
#define OF_ITS_CASES(column) " SELECT " column " FROM other.cases WHERE run_id = ?1"
#define ITS_UNITS "(SELECT id FROM other.lot_units WHERE lot_id = ?1)"

/* A unit's rows are only ever added, so the same row has the same number of them before it. */
#define SAME_PLACE_IN_UNIT(table)                                                        \
    "ON m.unit_id = (SELECT a.id FROM main.lot_units a JOIN other.lot_units b"           \
    " USING (number) WHERE b.id = o.unit_id AND a.lot_id = " OUR_LOT ")"                 \
    " AND (SELECT count(*) FROM main." table " WHERE unit_id = m.unit_id AND id < m.id)" \
    " = (SELECT count(*) FROM other." table " WHERE unit_id = o.unit_id AND id < o.id)"

enum owner {
    RUN,
    LOT
};

/* Parents come before their children. */
static const struct table {
    enum owner owner;
    const char *name;
    const char *rows;  /* which belong to the run or the lot */
    const char *match; /* joins our row `m` to the same row `o` of the other store */
    bool is_filled_in; /* some columns get their values later, while the lot is open */
} tables[] = {
    {RUN, "runs", "id = ?1 AND " OUR_RUN " IS NULL", "USING (uuid)"},
    {RUN, "waivers", "run_id = ?1"},
    {RUN, "profiles", "id IN (" OF_ITS_CASES("profile_id") ")",
     "USING (sha256, settings, arguments)"},
    {RUN, "pictures",
     "id IN (" OF_ITS_CASES("picture_id") " UNION" OF_ITS_CASES(
         "expected_picture_id") " UNION" OF_ITS_CASES("difference_picture_id") ")",
     "USING (sha256)"},
    {RUN, "excerpts",
     "id IN (" OF_ITS_CASES(
         "init_id") " UNION SELECT waveform_id FROM other.measurements WHERE case_id IN " ITS_CASES
                    " UNION SELECT commands_id FROM other.findings WHERE case_id IN " ITS_CASES ")",
     "USING (sha256)"},
    {RUN, "cases", "run_id = ?1",
     "ON (m.run_id, m.module, m.bus, m.name) = (" OUR_RUN ", o.module, o.bus, o.name)"},
    {RUN, "measurements", "case_id IN " ITS_CASES},
    {RUN, "findings", "case_id IN " ITS_CASES},
    {RUN, "frames", "case_id IN " ITS_CASES},
    {RUN, "notes", "case_id IN " ITS_CASES},

    {LOT, "lots", "id = ?1", SAME_LOT, true},
    {LOT, "kept_runs", "reason GLOB 'lot *' AND run_id IN " RUNS_OF_THEIR_LOT},
    {LOT, "unit_figures", "run_id IN " RUNS_OF_THEIR_LOT},
    {LOT, "lot_classes", "lot_id = ?1", NULL, true},
    {LOT, "lot_items", "lot_id = ?1"},
    {LOT, "lot_requirements", "lot_id = ?1"},
    {LOT, "lot_units", "lot_id = ?1", "ON (m.lot_id, m.number) = (" OUR_LOT ", o.number)", true},
    {LOT, "lot_known_good", "lot_id = ?1",
     "ON m.lot_id = " OUR_LOT " AND m.run_id = (SELECT a.id FROM main.runs a"
     " JOIN other.runs b USING (uuid) WHERE b.id = o.run_id)",
     true},
    {LOT, "lot_results", "unit_id IN " ITS_UNITS, SAME_PLACE_IN_UNIT("lot_results")},
    {LOT, "lot_looks", "unit_id IN " ITS_UNITS, SAME_PLACE_IN_UNIT("lot_looks")},
    {LOT, "lot_trials", "lot_id = ?1",
     "ON (m.lot_id, m.test, m.serial_key) = (" OUR_LOT ", o.test, o.serial_key)"},
    {LOT, "lot_trial_results", "trial_id IN (SELECT id FROM other.lot_trials WHERE lot_id = ?1)"},
    {LOT, "lot_concessions", "lot_id = ?1"},
    {LOT, "lot_photographs",
     "result_id IN (SELECT id FROM other.lot_results WHERE unit_id IN " ITS_UNITS ")"},
};

static const char *const set_on_closing[] = {"closed_at", "closed_by",    "closing_order",
                                             "decision",  "closing_note", NULL};

static const char bring_run_up_to_date[] =
    "UPDATE main.runs SET (finished_at, verdict, driver_revision, message) = (SELECT finished_at,"
    " verdict, driver_revision, message FROM other.runs WHERE id = ?1)"
    " WHERE verdict IS NULL AND id = " OUR_RUN;

static const struct table *table_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        if (g_strcmp0(tables[i].name, name) == 0) {
            return &tables[i];
        }
    }
    return NULL;
}

/* An id becomes ours for the same row, or NULL for one that is new. */
static void add_value(GString *values, const struct table *table, const char *column,
                      const struct table *parent)
{
    bool is_id = g_str_equal(column, "id");
    const struct table *named = is_id && table->owner == LOT && table->match ? table : parent;
    if (named) {
        g_string_append_printf(
            values, "(SELECT m.id FROM other.%s o CROSS JOIN main.%s m %s WHERE o.id = s.\"%s\")",
            named->name, named->name, named->match, column);
    } else if (is_id ||
               (g_str_equal(table->name, "lots") && g_strv_contains(set_on_closing, column))) {
        g_string_append(values, "NULL");
    } else {
        g_string_append_printf(values, "s.\"%s\"", column);
    }
}

/* The columns come from the schema. Verdicts and seals depend on the order of the ids. */
static char *copy_statement(struct store *store, const struct table *table)
{
    g_autoptr(GString) values = g_string_new(NULL);
    g_autoptr(GString) updates = g_string_new(NULL);
    const char *order = "";
    g_autoptr(sqlite3_stmt) row = sql_query(
        store,
        "SELECT name, k.\"table\", pk FROM pragma_table_info(?1, 'main')"
        " LEFT JOIN pragma_foreign_key_list(?1, 'main') k ON k.\"from\" = name ORDER BY cid",
        SQL_VALUES(sql_text(table->name)));
    while (sql_next_row(store, row)) {
        const char *column = sql_column_text(row, 0);
        g_string_append(values, values->len ? ", " : "");
        add_value(values, table, column, table_named(sql_column_text(row, 1)));
        order = g_str_equal(column, "id") ? " ORDER BY s.id" : order;
        if (table->is_filled_in && !sqlite3_column_int(row, 2)) {
            g_string_append_printf(updates, "%s \"%s\" = excluded.\"%s\"",
                                   updates->len ? "," : "UPDATE SET", column, column);
        }
    }
    return g_strdup_printf(
        "INSERT INTO main.%s SELECT %s FROM other.%s s WHERE %s%s ON CONFLICT DO %s", table->name,
        values->str, table->name, table->rows, order, updates->len ? updates->str : "NOTHING");
}

static void copy_rows(struct store *store, enum owner owner, int64_t id)
{
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        if (tables[i].owner == owner) {
            g_autofree char *statement = copy_statement(store, &tables[i]);
            sql_run(store, statement, SQL_VALUES(sql_integer(id)));
        }
    }
}

void merge_run_rows(struct store *store, int64_t their_run)
{
    copy_rows(store, RUN, their_run);
    sql_run(store, bring_run_up_to_date, SQL_VALUES(sql_integer(their_run)));
}

void merge_lot_rows(struct store *store, int64_t their_lot)
{
    copy_rows(store, LOT, their_lot);
}

bool merge_captures(struct store *store, const struct store *source, int64_t their_run,
                    json_object *lost, GError **error)
{
    g_autoptr(json_object) captures = sql_column(
        store, "SELECT DISTINCT capture FROM other.cases WHERE run_id = ? AND capture IS NOT NULL",
        SQL_VALUES(sql_integer(their_run)));
    FOR_EACH_ITEM (capture, captures) {
        g_autofree char *name = g_path_get_basename(json_object_get_string(capture));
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
            json_object_array_add(lost, json_object_get(capture));
        }
    }
    return sql_ok(store, error);
}
