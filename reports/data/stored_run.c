#include "reports/data/stored_run.h"

static const char run_query[] =
    "SELECT ?2 AS schema, id AS run, uuid, kind, coalesce(verdict, 'interrupted') AS verdict,"
    " message, label, started_at, finished_at, planned_cases, bench, emulated AS 'emulated:flag',"
    " analyzer, board_id, firmware_build, driver, driver_revision, fault, decision,"
    " strict AS 'strict:flag', version, arguments,"
    " id IN (SELECT run_id FROM baselines) AS 'is_baseline:flag' FROM runs WHERE id = ?1";

static const char waivers_query[] =
    "SELECT symbol, rule, module, bus, case_glob AS 'case', until, reason, state"
    " FROM waiver_results WHERE run = ? ORDER BY waiver";

#define REASON_OF_WAIVER                                         \
    " (SELECT reason FROM waivers w JOIN cases c USING (run_id)" \
    " WHERE c.id = case_id AND w.position = waiver) AS waiver"

static const char profiles_query[] =
    "SELECT module, name, controller, sha256, settings AS 'settings:json', arguments FROM profiles"
    " WHERE id IN (SELECT profile_id FROM cases WHERE run_id = ?) ORDER BY module";

static const char cases_query[] =
    "SELECT id, module, bus, name AS 'case', verdict, message, capture, capture_sha256,"
    " sample_period_ps / 1e3 AS sample_period_ns, uncertainty_ps / 1e3 AS uncertainty_ns,"
    " duration_ps / 1e12 AS duration_s, writes, reads, frame_budget_ps / 1e12 AS frame_budget_s,"
    " picture_state, differing_dots, picture_id AS picture, expected_picture_id AS "
    "expected_picture,"
    " difference_picture_id AS difference_picture, glass_state, glass_cause,"
    " (SELECT json FROM excerpts WHERE id = init_id) AS 'init:json'"
    " FROM cases WHERE run_id = ? ORDER BY module, bus, name";

static const struct case_table {
    const char *key;
    const char *query;
} case_tables[] = {
    {"timing",
     "SELECT symbol, measure, source, min_ps / 1e3 AS min_ns, max_ps / 1e3 AS max_ns,"
     " worst_ps / 1e3 AS worst_ns, margin_ps / 1e3 AS margin_ns, count, at_ps / 1e12 AS at_s,"
     " verdict, waveform_id AS waveform," REASON_OF_WAIVER
     " FROM measurements WHERE case_id = ? ORDER BY position"},
    {"findings",
     "SELECT rule, severity, count, at_ps / 1e12 AS at_s, message,"
     " (SELECT json FROM excerpts WHERE id = commands_id) AS 'commands:json'," REASON_OF_WAIVER
     " FROM findings WHERE case_id = ? ORDER BY position"},
    {"frames", "SELECT at_ps / 1e12 AS at_s, duration_ps / 1e12 AS duration_s, bytes, efficiency,"
               " is_full AS 'full:flag', is_small AS 'small:flag'"
               " FROM frames WHERE case_id = ? ORDER BY position"},
    {"notes", "SELECT kind, text FROM notes WHERE case_id = ? ORDER BY kind, position"},
    {0},
};

static const char outline_query[] =
    "SELECT id, module, bus, name AS 'case', verdict, message,"
    " sample_period_ps / 1e3 AS sample_period_ns, uncertainty_ps / 1e3 AS uncertainty_ns,"
    " frame_budget_ps / 1e12 AS frame_budget_s, picture_state, picture_id AS picture,"
    " (SELECT json FROM excerpts WHERE id = init_id) AS 'init:json'"
    " FROM cases WHERE (run_id, module, bus) = (?, ?, ?) ORDER BY name";

static const struct case_table outline_tables[] = {
    {"timing", "SELECT symbol, worst_ps / 1e3 AS worst_ns, margin_ps / 1e3 AS margin_ns, verdict,"
               " waiver FROM measurements WHERE case_id = ? AND margin_ps IS NOT NULL"},
    {"findings", "SELECT rule, severity, message, waiver FROM findings WHERE case_id = ?"},
    {"frames", "SELECT duration_ps / 1e12 AS duration_s, bytes, is_full AS 'full:flag'"
               " FROM frames WHERE case_id = ? ORDER BY position"},
    {"notes", "SELECT kind, text FROM notes WHERE case_id = ? AND kind IN ('reason', 'waived')"},
    {0},
};

static void add_cases(struct source *source, json_object *run, json_object *cases,
                      const struct case_table *tables)
{
    json_object_object_add(run, "cases", cases);
    for (; tables->key; tables++) {
        sqlite3_stmt *rows = query_prepare(source, tables->query);
        FOR_EACH_ITEM (item, cases) {
            sqlite3_bind_int64(rows, 1, json_integer(item, "id"));
            json_object_object_add(item, tables->key, query_rest(source, rows));
        }
        sqlite3_finalize(rows);
    }
}

static json_object *row_of_run(struct source *source, int64_t run)
{
    g_autoptr(json_object) rows = query_rows(source, run_query, run, JSON_SCHEMA_VERSION);
    return json_object_get(item_at(rows, 0));
}

json_object *stored_run(struct source *source, int64_t run)
{
    json_object *document = row_of_run(source, run);
    if (document) {
        json_object_object_add(document, "profiles", query_rows(source, profiles_query, run, 0));
        json_object_object_add(document, "waivers", query_rows(source, waivers_query, run, 0));
        add_cases(source, document, query_rows(source, cases_query, run, 0), case_tables);
    }
    return document;
}

json_object *stored_outline(struct source *source, int64_t run, const char *module, const char *bus)
{
    json_object *document = row_of_run(source, run);
    if (document) {
        sqlite3_stmt *cases = query_prepare(source, outline_query);
        sqlite3_bind_int64(cases, 1, run);
        sqlite3_bind_text(cases, 2, module, -1, NULL);
        sqlite3_bind_text(cases, 3, bus, -1, NULL);
        add_cases(source, document, query_rest(source, cases), outline_tables);
        sqlite3_finalize(cases);
    }
    return document;
}

const char *why_unfinished(json_object *run)
{
    return field_is(run, "verdict", INTERRUPTED) && !field(run, "message")
               ? "the run was interrupted"
               : json_text(run, "message");
}
