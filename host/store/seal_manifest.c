#include "host/store/seal_manifest.h"

#include <inttypes.h>
#include <string.h>

#define CASE_KEY "SELECT uuid, cases.module, bus, cases.name, "
#define BY_CASE " ORDER BY runs.id, cases.id"

/* What an id stands for. One that names no row differs from none at all. */
#define LOOK_UP(what, rows, id) \
    "iif(" id " IS NULL, NULL, coalesce((SELECT " what " FROM " rows " = " id "), ''))"
#define RUN_UUID LOOK_UP("uuid", "runs WHERE id", "run_id")
#define GOOD_UUID                                                                     \
    LOOK_UP("uuid", "lot_known_good AS g JOIN runs ON runs.id = g.run_id WHERE g.id", \
            "known_good_id")
#define PICTURE(id) LOOK_UP("sha256", "pictures WHERE id", id)
#define PICTURES                                                           \
    PICTURE("picture_id")                                                  \
    ", " PICTURE("expected_picture_id") ", " PICTURE("difference_picture_" \
                                                     "id")
#define INIT LOOK_UP("json", "excerpts WHERE id", "init_id")
#define WAVEFORM LOOK_UP("json", "excerpts WHERE id", "waveform_id")
#define COMMANDS LOOK_UP("json", "excerpts WHERE id", "commands_id")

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
     "SELECT " RUN_UUID ", bench_key, serial, waiver, waived_by FROM lot_known_good"
     " WHERE lot_id = ?1 ORDER BY id"},
    {"lot_results",
     "SELECT number, item, class, verdict, value, note, " RUN_UUID ", " GOOD_UUID ", retest_reason,"
     " origin, inspector, recorded_at FROM lot_units JOIN lot_results ON unit_id = lot_units.id"
     " WHERE lot_id = ?1 ORDER BY number, lot_results.id"},
    {"lot_looks", "SELECT number, item, module, pattern, " RUN_UUID ", inspector, recorded_at"
                  " FROM lot_units JOIN lot_looks ON unit_id = lot_units.id WHERE lot_id = ?1"
                  " ORDER BY number, lot_looks.id"},
    {"lot_trials", "SELECT test, serial, serial_key FROM lot_trials WHERE lot_id = ?1"
                   " ORDER BY test, serial_key"},
    {"lot_trial_results",
     "SELECT test, serial_key, stage, item, value, verdict, inspector, recorded_at FROM lot_trials"
     " JOIN lot_trial_results ON trial_id = id WHERE lot_id = ?1 ORDER BY 1, 2, 3, 4"},
    {"lot_concessions",
     "SELECT " RESULT_KEY ", test, trial.serial_key, reason, conceded_by, conceded_at,"
     " concession.lot_id = ?1, result_id IS NULL, trial_id IS NULL"
     " FROM lot_concessions AS concession"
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
              "differing_dots, " PICTURES ", " INIT ITS_CASES BY_CASE},
    {"profiles", CASE_KEY "p.module, p.name, controller, sha256, settings, p.arguments" ITS_CASES
                          "JOIN profiles AS p ON p.id = profile_id" BY_CASE},
    {"measurements",
     CASE_KEY "position, symbol, measure, source, min_ps, max_ps, worst_ps, margin_ps,"
              " m.uncertainty_ps, count, at_ps, m.verdict, " WAVEFORM ITS_CASES
              "JOIN measurements AS m ON case_id = cases.id" BY_CASE ", position"},
    {"findings", CASE_KEY "position, rule, severity, count, at_ps, f.message, " COMMANDS ITS_CASES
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

char *seal_manifest(struct store *store, int64_t lot, const char *made_on)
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
