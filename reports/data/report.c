#include "reports/data/report.h"

#include "host/store/baselines.h"
#include "reports/compare/compare.h"
#include "reports/data/history.h"
#include "reports/data/query.h"
#include "reports/data/stored_run.h"

static const char pictures_query[] =
    "SELECT id, width, height, png FROM pictures WHERE id IN (SELECT value FROM cases,"
    " json_each(json_array(picture_id, expected_picture_id, difference_picture_id))"
    " WHERE run_id = ?1 UNION SELECT picture_id FROM cases WHERE run_id = ?2)";

static const char waveforms_query[] =
    "SELECT id, json AS 'shape:json' FROM excerpts WHERE id IN"
    " (SELECT waveform_id FROM cases JOIN measurements ON case_id = id WHERE run_id = ?)";

/* One read transaction, so that a run which is being written is seen at one moment. */
static void begin_reading(struct store *store)
{
    sql_run_script(store, "BEGIN");
}

static json_object *compare_with(struct store *store, json_object *run,
                                 struct report_request request)
{
    g_autoptr(json_object) base = stored_run(store, request.base);
    return base ? compare_runs(base, run, request.tolerance_percent) : NULL;
}

/* Returns what the base is to the run. A baseline does not judge the runs before it. */
static const char *choose_base(struct store *store, struct report_request *request)
{
    if (request->base) {
        return "chosen";
    }
    request->base = sql_run(
        store,
        "SELECT base.id FROM runs base, runs this WHERE base.id = ?"
        " AND this.id = ? AND base.started_at <= this.started_at",
        SQL_VALUES(sql_integer(store_baseline_of(store, request->run)), sql_integer(request->run)));
    if (request->base) {
        request->base = request->base == request->run ? 0 : request->base;
        return "baseline";
    }
    request->base = history_previous_run(store, request->run);
    return "previous";
}

json_object *report_load(struct store *store, struct report_request request, GError **error)
{
    begin_reading(store);
    g_autoptr(json_object) report = stored_run(store, request.run);
    if (report) {
        const char *role = choose_base(store, &request);
        bool comparable = request.base && !field(report, "message");
        json_object *comparison = comparable ? compare_with(store, report, request) : NULL;
        if (comparison) {
            json_set_text(field(comparison, "base"), "role", role);
        }
        const struct sql_value *run = SQL_VALUES(sql_integer(request.run));
        const struct sql_value *both =
            SQL_VALUES(sql_integer(request.run), sql_integer(request.base));
        json_object_object_add(report, "comparison", comparison);
        json_object_object_add(report, "flips", history_flips(store, request.run));
        json_object_object_add(report, "trends", history_trends(store, request.run));
        json_object_object_add(report, "pictures", sql_objects(store, pictures_query, both));
        json_object_object_add(report, "waveforms", sql_objects(store, waveforms_query, run));
    }
    return sql_commit(store, error) ? g_steal_pointer(&report) : NULL;
}

json_object *report_load_comparison(struct store *store, struct report_request request,
                                    GError **error)
{
    begin_reading(store);
    g_autoptr(json_object) run = stored_run(store, request.run);
    g_autoptr(json_object) comparison = run ? compare_with(store, run, request) : NULL;
    if (comparison) {
        json_object_object_add(comparison, "flips", history_flips(store, request.run));
    }
    return sql_commit(store, error) ? g_steal_pointer(&comparison) : NULL;
}

json_object *report_regressions(json_object *report)
{
    json_object *comparison = field(report, "comparison");
    return field_is(field(comparison, "base"), "role", "previous")
               ? NULL
               : field(comparison, "regressions");
}
