#include "reports/data/report.h"

#include "reports/compare/compare.h"
#include "reports/data/history.h"
#include "reports/data/stored_run.h"

static const char pictures_query[] =
    "SELECT id, width, height, png FROM pictures WHERE id IN (SELECT value FROM cases,"
    " json_each(json_array(picture_id, expected_picture_id, difference_picture_id))"
    " WHERE run_id = ?1 UNION SELECT picture_id FROM cases WHERE run_id = ?2)";

static const char waveforms_query[] =
    "SELECT id, json AS 'shape:json' FROM excerpts WHERE id IN"
    " (SELECT waveform_id FROM cases JOIN measurements ON case_id = id WHERE run_id = ?)";

static json_object *compare_with(struct source *source, json_object *run, int64_t base_run,
                                 struct compare_rules rules)
{
    g_autoptr(json_object) base = stored_run(source, base_run);
    return base ? compare_runs(base, run, &rules) : NULL;
}

/* Returns what the base is to the run. A baseline does not judge the runs before it. */
static const char *choose_base(struct source *source, struct report_request *request)
{
    if (request->base) {
        return "chosen";
    }
    request->base = query_run(
        source,
        "SELECT base.run_id AS run FROM baselines base JOIN run_series this USING (series)"
        " WHERE this.run_id = ? AND base.started_at <= this.started_at",
        request->run, 0);
    if (request->base) {
        request->base = request->base == request->run ? 0 : request->base;
        return "baseline";
    }
    request->base = history_previous_run(source, request->run);
    return "previous";
}

json_object *report_load(struct source *source, struct report_request request)
{
    g_autoptr(json_object) report = stored_run(source, request.run);
    if (report) {
        const char *role = choose_base(source, &request);
        bool comparable = request.base && !field(report, "message");
        g_autoptr(past_t) past = past_new(source, request.run);
        struct compare_rules rules = {past, request.tolerance_percent,
                                      g_str_equal(role, "previous")};
        json_object *comparison =
            comparable ? compare_with(source, report, request.base, rules) : NULL;
        if (comparison) {
            json_set_text(field(comparison, "base"), "role", role);
        }
        json_object_object_add(report, "comparison", comparison);
        json_object_object_add(report, "failures", list_failures(past, report));
        json_object_object_add(report, "flips", history_flips(source, request.run));
        json_object_object_add(report, "trends", history_trends(source, request.run));
        json_object_object_add(report, "pictures",
                               query_rows(source, pictures_query, request.run, request.base));
        json_object_object_add(report, "waveforms",
                               query_rows(source, waveforms_query, request.run, 0));
    }
    return g_steal_pointer(&report);
}

json_object *report_load_comparison(struct source *source, struct report_request request)
{
    g_autoptr(json_object) run = stored_run(source, request.run);
    g_autoptr(past_t) past = past_new(source, request.run);
    struct compare_rules rules = {past, request.tolerance_percent};
    g_autoptr(json_object) comparison = run ? compare_with(source, run, request.base, rules) : NULL;
    if (comparison) {
        json_object_object_add(comparison, "failures", list_failures(past, run));
        json_object_object_add(comparison, "flips", history_flips(source, request.run));
    }
    return g_steal_pointer(&comparison);
}

json_object *report_regressions(json_object *report)
{
    json_object *comparison = field(report, "comparison");
    return field_is(field(comparison, "base"), "role", "previous")
               ? NULL
               : field(comparison, "regressions");
}
