#include "host/store/records.h"

#include <string.h>

#include "host/judge/result_json.h"
#include "host/store/evidence/evidence.h"
#include "host/store/pictures.h"
#include "host/store/repeat.h"
#include "host/store/sql.h"

static void add_waivers(struct store *store, int64_t run, const struct waiver_list *list)
{
    for (size_t i = 0; list && i < list->count; i++) {
        const struct waiver *waiver = &list->items[i];
        sql_run(store, "INSERT INTO waivers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                SQL_VALUES(sql_integer(run), sql_integer((int64_t)i), sql_text(waiver->symbol),
                           sql_text(waiver->rule), sql_text(waiver->module), sql_text(waiver->bus),
                           sql_text(waiver->case_glob), sql_text(waiver->until),
                           sql_text(waiver->reason), sql_integer(waiver->expired)));
    }
}

static struct sql_value waiver_position(const struct waiver *waiver)
{
    return waiver ? sql_integer((int64_t)waiver->position) : sql_text(NULL);
}

bool store_begin_run(struct store *store, const struct run_record *record, int64_t *run,
                     GError **error)
{
    g_autofree char *uuid = g_uuid_string_random();
    g_autofree char *arguments = repeat_run_arguments(record);
    sql_begin(store);
    *run = sql_run(
        store,
        "INSERT INTO runs (uuid, kind, started_at, planned_cases, label, bench, emulated, analyzer,"
        " board_id, firmware_build, driver, fault, decision, version, arguments, strict,"
        " driver_revision)"
        " VALUES (?, ?, " SQL_NOW ", ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
        SQL_VALUES(
            sql_text(uuid), sql_text(record->kind), sql_integer((int64_t)record->planned_cases),
            sql_text(record->label), sql_text(record->bench), sql_integer(record->emulated),
            sql_text(record->analyzer), sql_text(record->board_id),
            sql_text(record->firmware_build), sql_text(record->driver), sql_text(record->fault),
            sql_text(decision_name(record->decision)), sql_text(PANELRIG_VERSION),
            sql_text(arguments), sql_integer(record->strict), sql_text(record->driver_revision)));
    add_waivers(store, *run, record->waivers);
    return sql_commit(store, error);
}

bool store_finish_run(struct store *store, int64_t run, enum verdict verdict, GError **error)
{
    sql_begin(store);
    sql_run(store, "UPDATE runs SET finished_at = " SQL_NOW ", verdict = ? WHERE id = ?",
            SQL_VALUES(sql_text(verdict_name(verdict)), sql_integer(run)));
    return sql_commit(store, error);
}

static int64_t keep_profile(struct store *store, const struct profile *profile)
{
    g_autoptr(json_object) holder = json_object_new_object();
    json_add_settings(holder, profile);
    const char *settings = json_object_to_json_string_ext(
        json_object_object_get(holder, "settings"), JSON_C_TO_STRING_NOSLASHESCAPE);
    g_autofree char *arguments = repeat_profile_arguments(profile);
    return sql_run(store,
                   "INSERT INTO profiles (module, name, controller, sha256, settings, arguments)"
                   " VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET name = name RETURNING id",
                   SQL_VALUES(sql_text(profile->id), sql_text(profile->name),
                              sql_text(profile->common.controller->name),
                              sql_text(profile->file->sha256), sql_text(settings),
                              sql_text(arguments)));
}

static struct sql_value keep_excerpt(struct store *store, json_object *excerpt)
{
    if (!excerpt) {
        return sql_text(NULL);
    }
    const char *json = json_object_to_json_string_ext(excerpt, JSON_C_TO_STRING_NOSLASHESCAPE);
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, json, -1);
    int64_t id =
        sql_run(store, "SELECT id FROM excerpts WHERE sha256 = ?", SQL_VALUES(sql_text(sha256)));
    return sql_integer(
        id ? id
           : sql_run(store, "INSERT INTO excerpts (sha256, json) VALUES (?, ?) RETURNING id",
                     SQL_VALUES(sql_text(sha256), sql_text(json))));
}

static void add_measurements(struct store *store, int64_t case_id, const struct result *result,
                             json_object *waveforms)
{
    for (size_t i = 0; i < result->module->limit_count; i++) {
        const struct timing *timing = &result->timings[i];
        const struct limit *limit = timing->limit;
        sql_run(store,
                "INSERT INTO measurements VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                SQL_VALUES(sql_integer(case_id), sql_integer((int64_t)i), sql_text(limit->symbol),
                           sql_text(measure_kind(limit->measure)->name), sql_text(limit->source),
                           sql_time(limit->min_ps), sql_time(limit->max_ps),
                           sql_integer_if(timing->count, timing->worst.length_ps),
                           sql_time(timing->margin_ps),
                           sql_integer(resolution_uncertainty_ps(result->resolution)),
                           sql_integer((int64_t)timing->count),
                           sql_integer_if(timing->count, timing->worst.at_ps),
                           sql_text(verdict_name(timing->verdict)),
                           keep_excerpt(store, json_object_array_get_idx(waveforms, i)),
                           waiver_position(timing->waiver)));
    }
}

static void add_findings(struct store *store, int64_t case_id, const struct findings *findings,
                         json_object *commands)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        sql_run(store, "INSERT INTO findings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                SQL_VALUES(sql_integer(case_id), sql_integer((int64_t)i),
                           sql_text(finding->rule->id),
                           sql_text(severity_name(finding->rule->severity)),
                           sql_integer((int64_t)finding->count), sql_integer(finding->at_ps),
                           sql_text(finding->message),
                           keep_excerpt(store, json_object_array_get_idx(commands, i)),
                           waiver_position(finding->waiver)));
    }
}

static void add_frames(struct store *store, int64_t case_id, const struct frames *frames)
{
    for (size_t i = 0; i < frames->count; i++) {
        const struct frame *frame = &frames->items[i];
        sql_run(store, "INSERT INTO frames VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                SQL_VALUES(sql_integer(case_id), sql_integer((int64_t)i), sql_integer(frame->at_ps),
                           sql_integer(frame->duration_ps), sql_integer((int64_t)frame->bytes),
                           sql_real_if(frame->efficiency > 0, frame->efficiency),
                           sql_integer(frame->full), sql_integer(frame->small)));
    }
}

static void add_notes(struct store *store, int64_t case_id, const char *kind,
                      const struct notes *notes)
{
    for (size_t i = 0; notes && i < notes->count; i++) {
        sql_run(store, "INSERT INTO notes VALUES (?, ?, ?, ?)",
                SQL_VALUES(sql_integer(case_id), sql_text(kind), sql_integer((int64_t)i),
                           sql_text(notes->items[i].text)));
    }
}

static void add_result(struct store *store, int64_t case_id, const struct case_record *record,
                       const struct evidence *evidence)
{
    const struct result *result = record->result;
    sql_run(store,
            "UPDATE cases SET sample_period_ps = ?, uncertainty_ps = ?, duration_ps = ?,"
            " writes = ?, reads = ?, frame_budget_ps = ?, init_id = ?, glass_state = ?,"
            " glass_cause = ? WHERE id = ?",
            SQL_VALUES(sql_integer(result->resolution.sample_period_ps),
                       sql_integer(resolution_uncertainty_ps(result->resolution)),
                       sql_integer(result->end_ps), sql_integer((int64_t)result->writes),
                       sql_integer((int64_t)result->reads),
                       sql_integer_if(result->frame_budget_ps > 0, result->frame_budget_ps),
                       keep_excerpt(store, evidence->init),
                       sql_text(glass_state_name(result->glass.state)),
                       sql_text(result->glass.cause), sql_integer(case_id)));
    store_add_pictures(store, case_id, result, record->expected);
    add_measurements(store, case_id, result, evidence->waveforms);
    add_findings(store, case_id, &result->findings, evidence->commands);
    add_frames(store, case_id, &result->frames);
    add_notes(store, case_id, "reason", &result->reasons);
    add_notes(store, case_id, "unjudged", &result->unjudged);
    add_notes(store, case_id, "remark", &result->remarks);
    add_notes(store, case_id, "waived", &result->waived);
}

bool store_add_case(struct store *store, int64_t run, const struct case_record *record,
                    GError **error)
{
    g_autofree char *file = record->capture_path ? g_path_get_basename(record->capture_path) : NULL;
    g_autofree char *capture = file ? g_build_filename("captures", file, NULL) : NULL;
    g_autofree char *sha256 = file ? g_strndup(file, strcspn(file, ".")) : NULL;
    g_auto(evidence_t) evidence = evidence_cut(record);
    sql_begin(store);
    int64_t profile_id = keep_profile(store, record->profile);
    int64_t case_id = sql_run(
        store,
        "INSERT INTO cases (run_id, profile_id, module, bus, name, verdict, message, capture,"
        " capture_sha256) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
        SQL_VALUES(sql_integer(run), sql_integer(profile_id), sql_text(record->profile->id),
                   sql_text(bus_name(record->bus)), sql_text(record->name),
                   sql_text(verdict_name(record->verdict)), sql_text(record->message),
                   sql_text(capture), sql_text(sha256)));
    if (record->result) {
        add_result(store, case_id, record, &evidence);
    }
    add_notes(store, case_id, "bench", record->bench_notes);
    add_notes(store, case_id, "evidence", &evidence.notes);
    return sql_commit(store, error);
}
