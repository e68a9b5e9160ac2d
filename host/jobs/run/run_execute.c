#include <inttypes.h>

#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/jobs/run/run.h"
#include "host/store/records.h"

/* What the workers share. The lock covers all of it, and the terminal. */
struct execution {
    struct run *run;
    struct store *store;
    GMutex lock;
    size_t next_group;
    size_t cases_done;
    GError *store_error;
};

static bool record_case(struct execution *execution, const struct run_group *group,
                        struct run_case *item)
{
    const struct case_outcome *outcome = &item->outcome;
    struct case_record record = {.profile = group->profile,
                                 .bus = group->bus->bus,
                                 .name = item->name,
                                 .verdict = outcome->verdict,
                                 .message = outcome->message,
                                 .result = outcome->result,
                                 .expected = outcome->expected,
                                 .capture_path = outcome->capture_path,
                                 .bench_notes = &outcome->bench_notes};
    g_autofree char *text =
        g_strdup_printf("%s %s %s: %s", group->profile->id, bus_name(record.bus), item->name,
                        verdict_name(record.verdict));
    g_mutex_lock(&execution->lock);
    item->done = !execution->store_error && store_add_case(execution->store, execution->run->id,
                                                           &record, &execution->store_error);
    if (item->done) {
        waivers_note_use(execution->run->request.waivers, outcome->result);
        execution->run->verdict = verdict_graver(execution->run->verdict, record.verdict);
        progress_show(++execution->cases_done, execution->run->case_count, text);
    }
    g_mutex_unlock(&execution->lock);
    return item->done;
}

static void run_one(const struct unit_hooks *unit, struct case_setting setting,
                    const struct run_group *group, struct run_case *item)
{
    const char *skip_reason = item->skip_reason;
    if (unit && !skip_reason) {
        skip_reason = unit->skip(unit->context, group, item);
    }
    if (skip_reason) {
        item->outcome = (struct case_outcome){VERDICT_SKIPPED, g_strdup(skip_reason)};
        return;
    }
    setting.stay_on = unit && item->is_pattern;
    case_run(&setting, item->name, &item->outcome);
    if (setting.stay_on) {
        unit->look(unit->context, setting.bench, group, item);
        bench_switch_off(setting.bench, NULL); /* failing, it disconnects, which does the same */
    }
}

static void run_group(struct execution *execution, struct bench *bench, struct run_group *group)
{
    struct case_setting setting = run_case_setting(execution->run, group);
    g_auto(case_process_t) process = {0};
    setting.process = &process;
    setting.bench = bench;
    setting.store = execution->store;
    for (size_t i = 0; i < group->cases->len; i++) {
        struct run_case *item = run_case_at(group, i);
        run_one(execution->run->request.unit, setting, group, item);
        if (interrupt_requested() || !record_case(execution, group, item)) {
            return;
        }
    }
}

static struct run_group *take_group(struct execution *execution)
{
    g_mutex_lock(&execution->lock);
    bool more = execution->next_group < execution->run->groups->len && !execution->store_error &&
                !interrupt_requested();
    struct run_group *group = more ? run_group_at(execution->run, execution->next_group++) : NULL;
    g_mutex_unlock(&execution->lock);
    return group;
}

/* What one group leaves in an emulated Pico must not reach the next: their order varies. */
static void work(struct execution *execution, struct bench *bench)
{
    for (struct run_group *group = take_group(execution); group; group = take_group(execution)) {
        run_group(execution, bench, group);
        if (!execution->run->request.bench.path) {
            bench_disconnect(bench);
        }
    }
}

/* If its bench does not start, the other workers take its share. */
static void *work_on_own_bench(void *data)
{
    struct execution *execution = data;
    g_autoptr(bench_t) bench = bench_open(&execution->run->bench_choice, NULL);
    if (bench) {
        work(execution, bench);
    }
    return NULL;
}

static void work_side_by_side(struct execution *execution)
{
    struct run *run = execution->run;
    bool may_share = !run->request.bench.path && !run->request.unit;
    size_t benches = may_share ? MIN(g_get_num_processors(), run->groups->len) : 1;
    g_autoptr(GPtrArray) threads = g_ptr_array_new();
    for (size_t i = 1; i < benches; i++) {
        g_ptr_array_add(threads, g_thread_new("bench", work_on_own_bench, execution));
    }
    work(execution, run->bench);
    for (size_t i = 0; i < threads->len; i++) {
        g_thread_join(threads->pdata[i]);
    }
}

void run_record_set_bench(struct run_record *record, const struct bench_facts *facts)
{
    record->bench = facts->name;
    record->emulated = facts->emulated;
    record->analyzer = facts->analyzer;
    record->board_id = facts->firmware.hello.board_id;
    record->firmware_build = facts->firmware.hello.build;
}

static bool begin(struct run *run, struct store *store, GError **error)
{
    struct run_record record = {.kind = run->request.unit ? RUN_OF_UNIT : RUN_OF_CASES,
                                .label = run->request.label,
                                .driver = run->request.driver,
                                .fault = run->request.bench.fault,
                                .decision = run->request.decision,
                                .planned_cases = run->case_count,
                                .strict = run->request.strict,
                                .waivers = run->request.waivers,
                                .bench_file = run->request.bench.path,
                                .case_program = run->request.case_program,
                                .samplerate_hz = run->request.bench.samplerate_hz};
    run_record_set_bench(&record, bench_facts(run->bench));
    return store_begin_run(store, &record, &run->id, error);
}

bool run_execute(struct run *run, GError **error)
{
    int64_t start_us = g_get_monotonic_time();
    g_autoptr(store_t) store = store_open(run->request.results_folder, STORE_CREATE, error);
    if (!store || !begin(run, store, error)) {
        return false;
    }
    struct execution execution = {.run = run, .store = store};
    g_mutex_init(&execution.lock);
    work_side_by_side(&execution);
    g_mutex_clear(&execution.lock);
    progress_clear();
    run->duration_s = (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC;
    if (execution.store_error) {
        g_propagate_error(error, execution.store_error);
        return false;
    }
    if (execution.cases_done < run->case_count) {
        return bench_error(error,
                           "interrupted; run %" PRId64 " keeps the %zu of %zu cases that ended",
                           run->id, execution.cases_done, run->case_count);
    }
    /* Skipped cases alone prove nothing. */
    run->verdict = run->verdict == VERDICT_SKIPPED ? VERDICT_INCONCLUSIVE : run->verdict;
    return store_finish_run(store, run->id, run->verdict, error);
}
