#include "reports/lab/lab.h"

#include <string.h>

#include "decoders/core/verdict.h"
#include "reports/data/stored_run.h"
#include "reports/lab/problems.h"
#include "reports/page/page.h"

#define SECONDS_PER_HOUR 3600
#define CLOCKS_MAY_DIFFER_HOURS 1
#define DATE_LENGTH (sizeof "YYYY-MM-DD" - 1)

const char *const bench_state_names[BENCH_STATE_COUNT] = {
    "newly-broken", "silent", "never-seen", "taken-out", "broken", "well", "retired"};

#define OF_THE_BENCH " FROM runs WHERE bench = names.bench AND kind = 'run'"

/* A name that never had a case may be only the path of a bench file that could not be read. */
static const char benches_query[] =
    "SELECT names.bench, emulated AS 'emulated:flag',"
    " (SELECT min(started_at)" OF_THE_BENCH ") AS first_at,"
    " EXISTS (SELECT 1" OF_THE_BENCH " AND planned_cases) AS 'had_cases:flag',"
    " json_object('run', id, 'started_at', started_at, 'driver_revision', driver_revision,"
    " 'verdict', coalesce(verdict, 'interrupted'), 'message', message) AS 'last_run:json'"
    " FROM (SELECT DISTINCT bench FROM runs WHERE kind = 'run') names JOIN runs"
    " ON id = (SELECT id" OF_THE_BENCH " ORDER BY started_at DESC, id DESC)";

/* The gravest run of each day speaks for it. */
static const char days_query[] =
    "SELECT substr(started_at, 1, 10) AS night, id AS run, driver_revision, count(*) AS runs,"
    " iif(message GLOB '" TAKEN_OUT "*', 'taken-out', coalesce(verdict, 'interrupted')) AS state,"
    " max(printf('%02d', instr('pass inconclusive fail bench-error interrupted',"
    " coalesce(verdict, 'interrupted'))) || started_at) AS gravity"
    " FROM runs WHERE bench = ? AND kind = 'run' AND started_at >= ? GROUP BY night ORDER BY night";

static const char module_query[] =
    "SELECT 1 FROM runs CROSS JOIN cases c ON run_id = runs.id WHERE module = ? AND kind = 'run'"
    " AND started_at >= ? AND c.verdict <> 'skipped' LIMIT 1";

struct survey {
    struct source *source;
    const struct lab_request *request;
    const char *due_since;
    const char *future;
    json_object *nights;
};

static char *hours_from(GDateTime *now, double hours)
{
    g_autoptr(GDateTime) time = g_date_time_add_seconds(now, hours * SECONDS_PER_HOUR);
    return g_date_time_format(time, "%FT%T.000Z");
}

static bool is_among(char *const *names, const char *name)
{
    return names && g_strv_contains((const char *const *)names, name);
}

static json_object *rows_for(struct source *source, const char *sql, const char *name,
                             const char *since)
{
    sqlite3_stmt *statement = query_prepare(source, sql);
    sqlite3_bind_text(statement, 1, name, -1, NULL);
    sqlite3_bind_text(statement, 2, since, -1, NULL);
    json_object *rows = query_rest(source, statement);
    sqlite3_finalize(statement);
    return rows;
}

/* Of a run or a problem. A regression has none, and fails. */
static enum verdict verdict_of(json_object *judged)
{
    enum verdict verdict = VERDICT_BENCH_ERROR;
    if (!field(judged, "verdict")) {
        return VERDICT_FAIL;
    }
    return verdict_from_name(json_text(judged, "verdict"), &verdict) ? verdict
                                                                     : VERDICT_BENCH_ERROR;
}

static void set_state(json_object *bench, enum bench_state state, enum verdict verdict,
                      const char *message)
{
    json_set_text(bench, "state", bench_state_names[state]);
    json_set_text(bench, "verdict", verdict_name(verdict));
    json_set_text(bench, "message", message);
}

static void judge_reporting(const struct survey *survey, json_object *bench)
{
    json_object *last = field(bench, "last_run");
    json_object *problems = bench_problems(survey->source, json_integer(last, "run"),
                                           survey->due_since, survey->request->tolerance_percent);
    json_object_object_add(bench, "problems", problems);
    enum verdict verdict = VERDICT_PASS;
    FOR_EACH_ITEM (problem, problems) {
        if (!field_is(problem, "state", "waived")) {
            verdict = verdict_graver(verdict, verdict_of(problem));
        }
    }
    bool is_unexplained = verdict == VERDICT_PASS && verdict_of(last) != VERDICT_PASS;
    verdict = verdict_graver(verdict, verdict_of(last));
    enum bench_state state = verdict == VERDICT_PASS ? BENCH_WELL : BENCH_BROKEN;
    if (field(last, "message") && g_str_has_prefix(json_text(last, "message"), TAKEN_OUT)) {
        state = BENCH_TAKEN_OUT;
    } else if (item_with(problems, "state", "new")) {
        state = BENCH_NEWLY_BROKEN;
    }
    set_state(bench, state, verdict, is_unexplained ? "judged no case in its last run" : NULL);
}

static bool is_expected(const struct lab_request *request, json_object *bench)
{
    const char *name = json_text(bench, "bench");
    return request->expected ? is_among(request->expected, name) : field_flag(bench, "had_cases");
}

/* A bench that nobody expects is still judged for as long as it reports. */
static void judge(const struct survey *survey, json_object *bench)
{
    const char *last_at = json_text(field(bench, "last_run"), "started_at");
    bool is_overdue = last_at && strcmp(last_at, survey->due_since) < 0;
    json_add_array(bench, "problems");
    if (is_among(survey->request->retired, json_text(bench, "bench")) ||
        (is_overdue && !is_expected(survey->request, bench))) {
        set_state(bench, BENCH_RETIRED, VERDICT_SKIPPED, NULL);
    } else if (!last_at) {
        set_state(bench, BENCH_NEVER_SEEN, VERDICT_BENCH_ERROR, "has never reported");
    } else if (is_overdue || strcmp(last_at, survey->future) > 0) {
        g_autofree char *message = g_strdup_printf(
            is_overdue ? "has not reported since %.10s %.5s UTC"
                       : "has a run dated %.10s %.5s UTC, which is yet to come; check its clock",
            last_at, last_at + MIN(strlen(last_at), DATE_LENGTH + 1));
        set_state(bench, BENCH_SILENT, VERDICT_BENCH_ERROR, message);
    } else {
        judge_reporting(survey, bench);
    }
}

static const char *state_without_run(json_object *bench, const char *night, bool is_today)
{
    const char *first_at = json_text(bench, "first_at");
    const char *last_at = json_text(field(bench, "last_run"), "started_at");
    bool is_after_last = !last_at || strncmp(night, last_at, DATE_LENGTH) > 0;
    if (first_at && strncmp(night, first_at, DATE_LENGTH) < 0) {
        return "before";
    }
    if (is_after_last && field_is(bench, "state", bench_state_names[BENCH_RETIRED])) {
        return "retired";
    }
    bool is_missed = !last_at || field_is(bench, "state", bench_state_names[BENCH_SILENT]);
    return is_today && !is_missed ? "due" : "missing";
}

/* Whether one of the regressions that hold now had begun by then. */
static bool had_regressed(json_object *bench, const char *night)
{
    FOR_EACH_ITEM (problem, field(bench, "problems")) {
        const char *since = json_text(field(problem, "since"), "started_at");
        if (!field(problem, "verdict") && since && strncmp(since, night, DATE_LENGTH) <= 0) {
            return true;
        }
    }
    return false;
}

static void add_cells(const struct survey *survey, json_object *bench)
{
    g_autoptr(json_object) days = rows_for(survey->source, days_query, json_text(bench, "bench"),
                                           json_object_get_string(item_at(survey->nights, 0)));
    json_object *cells = json_add_array(bench, "nights");
    size_t next_day = 0;
    for (size_t i = 0; i < item_count(survey->nights); i++) {
        const char *night = json_object_get_string(item_at(survey->nights, i));
        if (!field_is(item_at(days, next_day), "night", night)) {
            json_object *cell = json_append_object(cells);
            json_set_text(cell, "night", night);
            json_set_text(cell, "state",
                          state_without_run(bench, night, i + 1 == item_count(survey->nights)));
            continue;
        }
        json_object *cell = item_at(days, next_day++);
        json_object_object_del(cell, "gravity");
        if (field_is(cell, "state", "pass") && had_regressed(bench, night)) {
            json_set_text(cell, "state", "regression");
        }
        json_object_array_add(cells, json_object_get(cell));
    }
}

static size_t urgency(json_object *bench)
{
    size_t state = 0;
    while (state < BENCH_RETIRED && !field_is(bench, "state", bench_state_names[state])) {
        state++;
    }
    return state;
}

static int more_urgent_first(const void *a, const void *b)
{
    json_object *first = *(json_object *const *)a;
    json_object *second = *(json_object *const *)b;
    int order = (int)urgency(first) - (int)urgency(second);
    return order ? order : strcmp(json_text(first, "bench"), json_text(second, "bench"));
}

static json_object *list_benches(const struct survey *survey)
{
    json_object *benches = query_rows(survey->source, benches_query, 0, 0);
    for (char *const *name = survey->request->expected; name && *name; name++) {
        if (!item_with(benches, "bench", *name)) {
            json_object *bench = json_append_object(benches);
            json_set_text(bench, "bench", *name);
            json_set_flag(bench, "emulated", false);
            json_set_text(bench, "last_run", NULL);
        }
    }
    FOR_EACH_ITEM (bench, benches) {
        judge(survey, bench);
        add_cells(survey, bench);
        json_object_object_del(bench, "first_at");
        json_object_object_del(bench, "had_cases");
    }
    json_object_array_sort(benches, more_urgent_first);
    return benches;
}

static void add_modules_not_run(const struct survey *survey, json_object *modules)
{
    for (char *const *module = survey->request->modules; module && *module; module++) {
        g_autoptr(json_object) rows =
            rows_for(survey->source, module_query, *module, survey->due_since);
        if (item_count(rows) == 0) {
            json_append_text(modules, *module);
        }
    }
}

/* A lab in which no bench is judged has proved nothing. */
static enum verdict verdict_of_lab(json_object *lab)
{
    enum verdict verdict = VERDICT_SKIPPED;
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        verdict = verdict_graver(verdict, verdict_of(bench));
    }
    return verdict == VERDICT_SKIPPED || item_count(field(lab, "modules_not_run"))
               ? VERDICT_BENCH_ERROR
               : verdict;
}

json_object *lab_load(struct source *source, const struct lab_request *request)
{
    g_autofree char *now = hours_from(request->now, 0);
    g_autofree char *due_since = hours_from(request->now, -request->max_age_hours);
    g_autofree char *future = hours_from(request->now, CLOCKS_MAY_DIFFER_HOURS);
    json_object *lab = json_new_document();
    json_set_text(lab, "made_at", now);
    json_set_number(lab, "max_age_hours", request->max_age_hours);
    struct survey survey = {source, request, due_since, future, json_add_array(lab, "nights")};
    for (int age = request->nights - 1; age >= 0; age--) {
        g_autoptr(GDateTime) day = g_date_time_add_days(request->now, -age);
        g_autofree char *date = g_date_time_format(day, "%F");
        json_append_text(survey.nights, date);
    }
    json_object_object_add(lab, "benches", list_benches(&survey));
    add_modules_not_run(&survey, json_add_array(lab, "modules_not_run"));
    json_set_text(lab, "verdict", verdict_name(verdict_of_lab(lab)));
    return lab;
}

char *lab_render(json_object *lab)
{
    const char *summary = json_text(lab, "summary");
    g_autofree char *title = g_strndup(summary, strcspn(summary, "\n"));
    return page_render(&(struct page){title, "lab.html", "lab.css", "lab.js", lab});
}
