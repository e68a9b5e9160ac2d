#include "reports/data/stored_run.h"

#include "host/store/records.h"
#include "host/store/repeat.h"
#include "reports/data/query.h"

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

static const struct {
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
};

/* `run --case` takes a glob. */
static char *glob_for(const char *name)
{
    g_autoptr(GRegex) special = g_regex_new("[][*?()\\\\]", 0, 0, NULL);
    return g_regex_replace(special, name, -1, 0, "\\\\\\0", 0, NULL);
}

static void add_repeat_command(const struct store *store, json_object *run, json_object *item)
{
    bool is_check = field_is(run, "kind", RUN_OF_CHECK);
    if (field_is(run, "kind", RUN_OF_UNIT) || (is_check && !field(item, "capture"))) {
        json_set_text(item, "repeat", NULL);
        return;
    }
    g_autoptr(GString) command = g_string_new(is_check ? "panelrig check" : "panelrig run");
    if (is_check) {
        g_autofree char *folder = g_canonicalize_filename(store->folder, NULL);
        g_autofree char *capture = g_build_filename(folder, json_text(item, "capture"), NULL);
        command_add_word(command, capture);
        command_add_word(command, "--module");
    }
    json_object *profile = item_with(field(run, "profiles"), "module", json_text(item, "module"));
    g_string_append_printf(command, " %s", json_text(profile, "arguments"));
    command_add_option(command, "--bus", json_text(item, "bus"));
    g_autofree char *glob = is_check ? NULL : glob_for(json_text(item, "case"));
    command_add_option(command, "--case", glob);
    const char *arguments = json_text(run, "arguments");
    if (arguments && *arguments) {
        g_string_append_printf(command, " %s", arguments);
    }
    json_set_text(item, "repeat", command->str);
}

json_object *stored_run(struct store *store, int64_t run)
{
    const struct sql_value *id = SQL_VALUES(sql_integer(run));
    json_object *document = sql_object(
        store, run_query, SQL_VALUES(sql_integer(run), sql_integer(JSON_SCHEMA_VERSION)));
    if (!document) {
        if (!store->error) {
            error_set(&store->error, EXIT_BAD_INPUT, "%s: the run is gone", store->path);
        }
        return NULL;
    }
    json_object_object_add(document, "profiles", sql_objects(store, profiles_query, id));
    json_object_object_add(document, "waivers", sql_objects(store, waivers_query, id));
    json_object *cases = sql_objects(store, cases_query, id);
    json_object_object_add(document, "cases", cases);
    FOR_EACH_ITEM (item, cases) {
        const struct sql_value *case_id = SQL_VALUES(sql_integer(json_integer(item, "id")));
        for (size_t i = 0; i < COUNT_OF(case_tables); i++) {
            json_object_object_add(item, case_tables[i].key,
                                   sql_objects(store, case_tables[i].query, case_id));
        }
        add_repeat_command(store, document, item);
    }
    return document;
}
