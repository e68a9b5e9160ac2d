#include "host/store/seal.h"

#include <inttypes.h>
#include <string.h>

#include "host/store/sql.h"

#define SEAL_FORMAT 1

#define ITS_RUNS                                                                              \
    "(SELECT run_id FROM lot_known_good WHERE lot_id = ?1 UNION SELECT run_id FROM lot_units" \
    " JOIN lot_results ON unit_id = lot_units.id WHERE lot_id = ?1 UNION SELECT run_id"       \
    " FROM lot_units JOIN lot_looks ON unit_id = lot_units.id WHERE lot_id = ?1)"
#define ITS_CASES " FROM runs JOIN cases ON cases.run_id = runs.id AND runs.id IN " ITS_RUNS " "
#define CASE_KEY "SELECT uuid, cases.module, bus, cases.name, "
#define BY_CASE " ORDER BY runs.id, cases.id"
#define UUID_OF(run) "(SELECT uuid FROM runs WHERE id = " run ")"
#define HASH_OF(table, id) "(SELECT sha256 FROM " table " WHERE id = " id ")"
#define EXCERPT(id) "(SELECT json FROM excerpts WHERE id = " id ")"

/* A result is named by its unit and by its place among that unit's results. */
#define RESULT_KEY \
    "number, (SELECT count(*) FROM lot_results WHERE unit_id = result.unit_id AND id < result.id)"

/*
 * Format 1, which never changes: what a later schema adds needs a format of its own. Columns are
 * named, and no row id is among them, so a lot keeps its seal in another store. Ids give only the
 * order of rows, on which verdicts depend, and which a copy must keep.
 */
static const struct {
    const char *table;
    const char *rows;
} parts[] = {
    {"lots",
     "SELECT name, name_key, supplier, supplier_key, part, part_name, module, bus, settings, size,"
     " standard, level, code_letter, plan_source, classes_source, conditions, uses_bench,"
     " opened_as_rehearsal, (SELECT name FROM lots AS first WHERE id = lots.resubmits), opened_at,"
     " opened_by, closed_at, closed_by, decision, closing_note, rules, reliability_source,"
     " resubmits IS NULL, closing_order IS NULL FROM lots WHERE id = ?1"},
    {"lot_classes", "SELECT class, aql, severity, ordered, why, sample_size, accept, reject,"
                    " defectives, charged FROM lot_classes WHERE lot_id = ?1 ORDER BY class"},
    {"lot_items", "SELECT position, item, about, source, class, during, is_reading, unit, min, max,"
                  " is_required, panel, untestable, drift_over, drift_under FROM lot_items"
                  " WHERE lot_id = ?1 ORDER BY item"},
    {"lot_requirements", "SELECT position, name, about, source, is_trial, tested_by, untestable"
                         " FROM lot_requirements WHERE lot_id = ?1 ORDER BY name"},
    {"lot_units", "SELECT number, serial, serial_key, draw, position FROM lot_units"
                  " WHERE lot_id = ?1 ORDER BY number"},
    {"lot_known_good",
     "SELECT " UUID_OF("run_id") ", bench_key, serial, waiver, waived_by FROM lot_known_good"
                                 " WHERE lot_id = ?1 ORDER BY id"},
    {"lot_results", "SELECT number, item, class, verdict, value, note, " UUID_OF(
                        "run_id") ", " UUID_OF("(SELECT run_id FROM lot_known_good WHERE id = "
                                               "known_good_id)") ", retest_reason,"
                                                                 " origin, inspector, recorded_at "
                                                                 "FROM lot_units JOIN lot_results "
                                                                 "ON unit_id = lot_units.id"
                                                                 " WHERE lot_id = ?1 ORDER BY "
                                                                 "number, lot_results.id"},
    {"lot_looks",
     "SELECT number, item, module, pattern, " UUID_OF(
         "run_id") ", inspector, recorded_at"
                   " FROM lot_units JOIN lot_looks ON unit_id = lot_units.id WHERE lot_id = ?1"
                   " ORDER BY number, lot_looks.id"},
    {"lot_trials", "SELECT test, serial, serial_key FROM lot_trials WHERE lot_id = ?1"
                   " ORDER BY test, serial_key"},
    {"lot_trial_results",
     "SELECT test, serial_key, stage, item, value, verdict, inspector, recorded_at FROM lot_trials"
     " JOIN lot_trial_results ON trial_id = id WHERE lot_id = ?1 ORDER BY 1, 2, 3, 4"},
    {"lot_concessions",
     "SELECT " RESULT_KEY ", test, trial.serial_key, reason, conceded_by, conceded_at,"
     " concession.lot_id = ?1 FROM lot_concessions AS concession"
     " LEFT JOIN lot_results AS result ON result.id = result_id"
     " LEFT JOIN lot_units AS unit ON unit.id = unit_id"
     " LEFT JOIN lot_trials AS trial ON trial.id = trial_id"
     " WHERE ?1 IN (concession.lot_id, unit.lot_id, trial.lot_id) ORDER BY concession.id"},
    {"lot_photographs",
     "SELECT " RESULT_KEY ", name, media_type, sha256, attached_by, attached_at, sha256(image)"
     " FROM lot_units JOIN lot_results AS result ON unit_id = lot_units.id"
     " JOIN lot_photographs ON result_id = result.id WHERE lot_id = ?1 ORDER BY 1, 2, 5"},
    {"runs", "SELECT uuid, kind, started_at, finished_at, verdict, planned_cases, label, bench,"
             " emulated, analyzer, board_id, firmware_build, driver, fault, decision, version,"
             " driver_revision, message, arguments FROM runs WHERE id IN " ITS_RUNS " ORDER BY id"},
    {"kept_runs",
     "SELECT uuid, reason FROM runs JOIN kept_runs ON run_id = id WHERE id IN " ITS_RUNS
     " AND reason GLOB 'lot *' ORDER BY id, reason"},
    {"unit_figures", "SELECT uuid, module, name, figure FROM runs JOIN unit_figures ON run_id = id"
                     " WHERE id IN " ITS_RUNS " ORDER BY id, module, name"},
    {"cases",
     CASE_KEY "cases.verdict, cases.message, capture_sha256, sample_period_ps, uncertainty_ps,"
              " duration_ps, writes, reads, frame_budget_ps, picture_state, "
              "differing_dots, " HASH_OF("pictures", "picture_id") ", " HASH_OF(
                  "pictures",
                  "expected_picture_id") ", " HASH_OF("pictures",
                                                      "difference_picture_id") ", " EXCERPT("init_"
                                                                                            "id")
                  ITS_CASES BY_CASE},
    {"profiles", CASE_KEY "p.module, p.name, controller, sha256, settings, p.arguments" ITS_CASES
                          "JOIN profiles AS p ON p.id = profile_id" BY_CASE},
    {"measurements",
     CASE_KEY "position, symbol, measure, source, min_ps, max_ps, worst_ps, margin_ps,"
              " m.uncertainty_ps, count, at_ps, m.verdict, " EXCERPT("waveform_id") ITS_CASES
     "JOIN measurements AS m ON case_id = cases.id" BY_CASE ", position"},
    {"findings",
     CASE_KEY "position, rule, severity, count, at_ps, f.message, " EXCERPT("commands_id") ITS_CASES
     "JOIN findings AS f ON case_id = cases.id" BY_CASE ", position"},
    {"frames", CASE_KEY "position, at_ps, f.duration_ps, bytes, efficiency, is_full" ITS_CASES
                        "JOIN frames AS f ON case_id = cases.id" BY_CASE ", position"},
    {"notes", CASE_KEY "n.kind, position, text" ITS_CASES
                       "JOIN notes AS n ON case_id = cases.id" BY_CASE ", n.kind, position"},
};

/* Its type, its length and its bytes, so that no two rows read alike. A real goes by its bits. */
static void add_value(GChecksum *sum, sqlite3_stmt *row, int column)
{
    int type = sqlite3_column_type(row, column);
    union {
        double real;
        uint64_t bits;
    } number = {type == SQLITE_FLOAT ? sqlite3_column_double(row, column) : 0};
    char text[48];
    g_snprintf(text, sizeof text, "%016" PRIx64, number.bits);
    const void *data = type == SQLITE_FLOAT ? text : sqlite3_column_blob(row, column);
    int size = type == SQLITE_FLOAT ? (int)strlen(text) : sqlite3_column_bytes(row, column);
    char head[24];
    g_snprintf(head, sizeof head, "%c%d:", " irtbn"[type], size);
    g_checksum_update(sum, (const guchar *)head, -1);
    g_checksum_update(sum, data, size);
}

static char *manifest_of(struct store *store, int64_t lot, const char *made_on)
{
    GString *manifest = g_string_new(NULL);
    g_string_printf(manifest, "panelrig seal %d, made on %s\n", SEAL_FORMAT, made_on);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
        g_autoptr(sqlite3_stmt) row = sql_query(store, parts[i].rows, SQL_VALUES(sql_integer(lot)));
        while (sql_next_row(store, row)) {
            for (int column = 0; column < sqlite3_column_count(row); column++) {
                add_value(sum, row, column);
            }
        }
        g_string_append_printf(manifest, "%s  %s\n", g_checksum_get_string(sum), parts[i].table);
    }
    return g_string_free(manifest, false);
}

static void manifest_function(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    sqlite3_result_text(call,
                        manifest_of(sqlite3_user_data(call), sqlite3_value_int64(values[0]),
                                    (const char *)sqlite3_value_text(values[1])),
                        -1, g_free);
}

static void sha256_function(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    const void *data = sqlite3_value_blob(values[0]);
    size_t size = (size_t)sqlite3_value_bytes(values[0]);
    sqlite3_result_text(call, g_compute_checksum_for_data(G_CHECKSUM_SHA256, data, size), -1,
                        g_free);
}

void seal_add_functions(struct store *store)
{
    int flags = SQLITE_UTF8 | SQLITE_DIRECTONLY;
    sqlite3_create_function(store->database, "seal_manifest_1", 2, flags, store, manifest_function,
                            NULL, NULL);
    sqlite3_create_function(store->database, "sha256", 1, flags, NULL, sha256_function, NULL, NULL);
}

void seal_lot(struct store *store, int64_t lot)
{
    g_autofree char *manifest = manifest_of(store, lot, "closing");
    sql_run(store, "INSERT INTO lot_seals VALUES (?, ?, 'closing', ?3, sha256(?3))",
            SQL_VALUES(sql_integer(lot), sql_integer(SEAL_FORMAT), sql_text(manifest)));
}

static void add_problem(json_object *problems, char *sentence)
{
    json_append_text(problems, sentence);
    g_free(sentence);
}

static void compare_records(json_object *stored, const char *manifest, const char *sha256,
                            json_object *problems)
{
    const char *sealed = json_text(stored, "manifest");
    g_auto(GStrv) lines = g_strsplit(manifest, "\n", -1);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (!strstr(sealed, lines[i + 1])) {
            add_problem(problems, g_strdup_printf("the lot's rows of %s are not those that were "
                                                  "sealed",
                                                  parts[i].table));
        }
    }
    bool agrees = g_str_equal(sealed, manifest) && field_is(stored, "sha256", sha256) &&
                  json_integer(stored, "format") == SEAL_FORMAT;
    if (!agrees && item_count(problems) == 0) {
        json_append_text(problems, "its row of lot_seals has been changed");
    }
}

static int check_files(struct store *store, int64_t lot, json_object *problems)
{
    int count = 0;
    g_autoptr(sqlite3_stmt) row =
        sql_query(store,
                  "SELECT DISTINCT coalesce(capture, 'captures/' || capture_sha256 || '.sr'), "
                  "capture_sha256" ITS_CASES "WHERE capture_sha256 IS NOT NULL",
                  SQL_VALUES(sql_integer(lot)));
    for (; sql_next_row(store, row); count++) {
        g_autofree char *path = g_build_filename(store->folder, sql_column_text(row, 0), NULL);
        g_autoptr(GMappedFile) file =
            g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, false, NULL) : NULL;
        g_autoptr(GBytes) bytes = file ? g_mapped_file_get_bytes(file) : NULL;
        g_autofree char *sum = file ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes) : NULL;
        if (g_strcmp0(sum, sql_column_text(row, 1)) != 0) {
            add_problem(problems, g_strdup_printf("the capture %s %s", path,
                                                  file ? "has been changed" : "cannot be read"));
        }
    }
    return count;
}

json_object *seal_check(struct store *store, int64_t lot, enum seal_depth depth)
{
    const struct sql_value *id = SQL_VALUES(sql_integer(lot));
    g_autoptr(json_object) stored = sql_object(
        store,
        "SELECT format, CAST(made_on AS TEXT) AS made_on, CAST(manifest AS TEXT) AS manifest,"
        " sha256 FROM lot_seals WHERE lot_id = ?",
        id);
    if (!stored &&
        !sql_run(store, "SELECT coalesce(decision, closed_at) NOTNULL FROM lots WHERE id = ?",
                 id)) {
        return NULL;
    }
    const char *made_on = stored ? json_text(stored, "made_on") : "closing";
    g_autofree char *manifest = manifest_of(store, lot, made_on);
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, manifest, -1);
    json_object *seal = json_object_new_object();
    json_set_text(seal, "sha256", sha256);
    json_set_text(seal, "made_on", made_on);
    json_set_flag(seal, "provisional", store->copy_folder && g_str_equal(made_on, "migration"));
    json_object *problems = json_add_array(seal, "problems");
    if (stored) {
        compare_records(stored, manifest, sha256, problems);
    } else {
        json_append_text(problems, "the lot is closed, but its row of lot_seals is gone");
    }
    json_set_integer(seal, "files_checked",
                     depth == SEAL_RECORDS ? 0 : check_files(store, lot, problems));
    json_set_flag(seal, "intact", item_count(problems) == 0);
    return seal;
}
