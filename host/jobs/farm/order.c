/* A round on demand. */
#include "host/base/text.h"
#include "host/jobs/farm/farm.h"
#include "reports/data/fields.h"

/* Debian's, which has Buildbot's libraries, whatever comes first on the PATH. */
#define PYTHON "/usr/bin/python3"

static GStrv names_in(json_object *lab, bool of_modules)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        if (!of_modules) {
            g_strv_builder_add(names, json_text(bench, "name"));
            continue;
        }
        json_object_object_foreach(field(bench, "modules"), id, profile)
        {
            (void)profile;
            if (g_hash_table_add(seen, id)) {
                g_strv_builder_add(names, id);
            }
        }
    }
    return g_strv_builder_end(names);
}

/* Jobs are named as in panelrig_farm/lab.py. */
static bool add_jobs(const char *kind, char **wanted, char **known, json_object *jobs,
                     GError **error)
{
    for (; wanted && *wanted; wanted++) {
        if (!g_strv_contains((const char *const *)known, *wanted)) {
            g_autofree char *typed = printable_text(*wanted);
            g_autofree char *mend = suggest_name(*wanted, (const char *const *)known);
            return input_error(error, "the lab has no %s '%s'; %s", kind, typed, mend);
        }
        g_autofree char *job = g_strjoin(" ", kind, *wanted, NULL);
        json_append_text(jobs, job);
    }
    return true;
}

static json_object *ask_master(const struct farm *farm, json_object *lab, const char *port,
                               json_object *message, GError **error)
{
    const char *argv[] = {PYTHON,       "-EsBm", "panelrig_farm.ask",
                          farm->master, port,    json_object_to_json_string(message),
                          NULL};
    g_autofree char *output = NULL;
    g_autofree char *said = NULL;
    if (!g_spawn_sync(json_text(lab, "library"), (char **)argv, NULL, G_SPAWN_DEFAULT, NULL, NULL,
                      &output, &said, NULL, error)) {
        return NULL;
    }
    json_object *answer = json_tokener_parse(output);
    if (!answer) {
        error_set(error, EXIT_BENCH_ERROR, "%s", g_strchomp(said));
    }
    return answer;
}

/* A round of some jobs says nothing of the other benches, so only that of all takes the lab's. */
static enum exit_status status_of_round(json_object *answer, bool is_whole_lab)
{
    static const enum exit_status worst_first[] = {EXIT_BENCH_ERROR, EXIT_BAD_INPUT, EXIT_FAIL,
                                                   EXIT_INCONCLUSIVE};
    unsigned seen = field(answer, "store_fault") ? 1U << EXIT_BENCH_ERROR : 0;
    if (is_whole_lab) {
        seen |= 1U << MIN(json_integer(field(answer, "lab"), "status"), EXIT_BENCH_ERROR);
    }
    FOR_EACH_ITEM (job, field(answer, "jobs")) {
        enum verdict verdict = VERDICT_BENCH_ERROR;
        verdict_from_name(json_text(job, "verdict"), &verdict);
        seen |= 1U << exit_status_of_verdict(verdict);
    }
    for (size_t i = 0; i < COUNT_OF(worst_first); i++) {
        if (seen & 1U << worst_first[i]) {
            return worst_first[i];
        }
    }
    return EXIT_PASS;
}

json_object *farm_run(const struct farm *farm, const struct farm_order *order, GError **error)
{
    g_autoptr(json_object) status = farm_status(farm, error);
    if (!status) {
        return NULL;
    }
    g_autoptr(json_object) lab = farm_read(farm, "lab.json");
    g_auto(GStrv) benches = names_in(lab, false);
    g_auto(GStrv) modules = names_in(lab, true);
    bool is_whole_lab = !order->benches && !order->modules;
    g_autoptr(json_object) message = json_object_new_object();
    json_object *jobs = json_add_array(message, "jobs");
    json_set_flag(message, "wait", order->wait);
    if (!add_jobs("bench", is_whole_lab ? benches : order->benches, benches, jobs, error) ||
        !add_jobs("module", order->modules, modules, jobs, error) ||
        !(field_flag(status, "running") ||
          bench_error(error, "the farm is not running; 'panelrig farm start' starts it"))) {
        return NULL;
    }
    g_autoptr(json_object) answer =
        ask_master(farm, lab, json_text(status, "port"), message, error);
    if (!answer) {
        return NULL;
    }
    json_object *round = json_new_document();
    json_object_object_foreach(answer, key, value)
    {
        field_copy(round, key, value);
    }
    json_set_integer(round, "status", status_of_round(answer, is_whole_lab));
    return round;
}
