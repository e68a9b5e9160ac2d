#include "host/base/files.h"
#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/bench/program.h"
#include "host/jobs/run/run.h"
#include "host/jobs/run/workers.h"
#include "host/jobs/selftest/selftest.h"
#include "host/store/records.h"

#define CASE_TIMEOUT_MS 30000
#define RUN_LABEL "selftest"

static size_t trial_count(const struct selftest *selftest)
{
    return selftest->controls->len + selftest->faulty->len;
}

static struct trial *trial_at(const struct selftest *selftest, size_t index)
{
    size_t controls = selftest->controls->len;
    return index < controls ? selftest->controls->pdata[index]
                            : selftest->faulty->pdata[index - controls];
}

/* A stored run has one fault, so each trial is a run. */
static bool store_trial(struct store *store, const struct bench_facts *facts,
                        const struct trial *trial, GError **error)
{
    const struct case_outcome *outcome = &trial->outcome;
    struct run_record run = {.kind = RUN_OF_CASES,
                             .label = RUN_LABEL,
                             .driver = REFERENCE_DRIVER,
                             .fault = trial->fault ? trial->fault->name : NULL,
                             .planned_cases = 1};
    run_record_set_bench(&run, facts);
    struct case_record record = {trial->profile,    trial->bus->bus,       trial->case_name,
                                 outcome->verdict,  outcome->message,      outcome->result,
                                 outcome->expected, outcome->capture_path, &outcome->bench_notes};
    int64_t id = 0;
    return store_begin_run(store, &run, &id, error) && store_add_case(store, id, &record, error) &&
           store_finish_run(store, id, outcome->verdict, error);
}

static void finish_trial(struct workers *workers, const struct bench *bench,
                         const struct trial *trial, GError *error)
{
    const struct selftest *selftest = workers->context;
    g_autofree char *text =
        g_strdup_printf("%s %s %s", trial->profile->id, bus_name(trial->bus->bus),
                        trial->fault ? trial->fault->name : trial->case_name);
    g_mutex_lock(&workers->lock);
    if (error && !workers->error) {
        workers->error = g_error_copy(error);
    }
    if (!workers->error && !interrupt_requested() &&
        (!selftest->request.results_folder ||
         store_trial(workers->store, bench_facts(bench), trial, &workers->error))) {
        progress_show(++workers->cases_done, trial_count(selftest), text);
    }
    g_mutex_unlock(&workers->lock);
}

static void replay_capture(const struct selftest_request *request, struct trial *trial,
                           GError **error)
{
    g_autoptr(recording_t) recording =
        recording_load(trial->outcome.capture_path, &trial->bus->spec, error);
    if (recording && trial->is_mutated) {
        struct mutation_order order = {recording, trial->outcome.expected, request->mutant_count,
                                       request->seed};
        mutation_run(&order, &trial->mutants);
    }
    if (recording && trial->families) {
        trial->swept = sweep_run(recording, trial->families);
    }
}

static void run_trial(struct workers *workers, size_t index, struct case_setting setting)
{
    const struct selftest *selftest = workers->context;
    struct trial *trial = trial_at(selftest, index);
    g_autofree char *program = helper_program_path("panelrig-cases");
    setting.program = program;
    setting.timeout_ms = CASE_TIMEOUT_MS;
    setting.driver = REFERENCE_DRIVER;
    setting.fault = trial->fault ? trial->fault->name : NULL;
    setting.profile = trial->profile;
    setting.bus = trial->bus;
    case_run(&setting, trial->case_name, &trial->outcome);
    g_autoptr(GError) error = NULL;
    if ((trial->is_mutated || trial->families) && trial->outcome.verdict == VERDICT_PASS) {
        replay_capture(&selftest->request, trial, &error);
    }
    finish_trial(workers, setting.bench, trial, error);
}

static bool run_trials(struct selftest *selftest, const char *folder, GError **error)
{
    const struct bench_choice emulated = {0};
    g_autoptr(bench_t) bench = bench_open(&emulated, error);
    g_autoptr(store_t) store = bench ? store_open(folder, STORE_CREATE, error) : NULL;
    struct workers workers = {trial_count(selftest), run_trial, selftest, store, &emulated};
    return store && workers_run(&workers, bench, error) &&
           (workers.cases_done == workers.job_count || bench_error(error, "interrupted"));
}

/* Cases are judged from saved captures, so there must be a store even if nothing is to be kept. */
static bool run_in_scratch_store(struct selftest *selftest, GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("panelrig-selftest-XXXXXX", NULL);
    if (!folder) {
        return bench_error(error, "cannot make a folder in %s; set TMPDIR, or give --results",
                           g_get_tmp_dir());
    }
    bool ran = run_trials(selftest, folder, error);
    folder_remove(folder);
    return ran;
}

static enum verdict verdict_of(const struct trial *trial)
{
    if (trial->outcome.verdict == VERDICT_BENCH_ERROR) {
        return VERDICT_BENCH_ERROR;
    }
    bool false_pass = trial->mutants.of[EFFECT_ON_PICTURE].passed > 0;
    for (int family = 0; family < FAMILY_COUNT; family++) {
        false_pass |= sweep_count(trial->swept, family, FATE_DARK_PASS) > 0;
    }
    return trial->as_due && !false_pass ? VERDICT_PASS : VERDICT_FAIL;
}

bool selftest_execute(struct selftest *selftest, GError **error)
{
    int64_t start_us = g_get_monotonic_time();
    const char *folder = selftest->request.results_folder;
    if (!(folder ? run_trials(selftest, folder, error) : run_in_scratch_store(selftest, error))) {
        return false;
    }
    selftest->duration_s = (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC;
    selftest->verdict = VERDICT_PASS;
    for (size_t i = 0; i < trial_count(selftest); i++) {
        trial_judge(trial_at(selftest, i));
        selftest->verdict = verdict_graver(selftest->verdict, verdict_of(trial_at(selftest, i)));
    }
    return true;
}
