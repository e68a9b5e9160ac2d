#include <inttypes.h>

#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/jobs/run/run.h"
#include "host/jobs/run/workers.h"
#include "host/store/records.h"

static bool record_case(struct workers *workers, const struct run_group *group,
                        struct run_case *item)
{
    struct run *run = workers->context;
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
    g_mutex_lock(&workers->lock);
    item->done =
        !workers->error && store_add_case(workers->store, run->id, &record, &workers->error);
    if (item->done) {
        waivers_note_use(run->request.waivers, outcome->result);
        run->verdict = verdict_graver(run->verdict, record.verdict);
        progress_show(++workers->cases_done, run->case_count, text);
    }
    g_mutex_unlock(&workers->lock);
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

static void run_group(struct workers *workers, size_t index, struct case_setting setting)
{
    const struct run *run = workers->context;
    const struct run_group *group = run_group_at(run, index);
    run_complete_setting(run, group, &setting);
    for (size_t i = 0; i < group->cases->len; i++) {
        struct run_case *item = run_case_at(group, i);
        run_one(run->request.unit, setting, group, item);
        if (interrupt_requested() || !record_case(workers, group, item)) {
            break;
        }
    }
    /* What one group leaves in an emulated Pico must not reach the next: their order varies. */
    if (!run->request.bench.path) {
        bench_disconnect(setting.bench);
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
                                .driver_revision = run->request.revision,
                                .fault = run->request.bench.fault,
                                .decision = run->request.decision,
                                .planned_cases = run->case_count,
                                .strict = run->request.strict,
                                .waivers = run->request.waivers,
                                .bench_file = run->request.bench.path,
                                .case_program = run->request.case_program,
                                .samplerate_hz = run->request.bench.samplerate_hz};
    run_record_set_bench(&record, bench_facts(run->bench));
    record.bench = run_bench_name(run);
    return store_begin_run(store, &record, &run->id, error);
}

static bool may_drive_all(const struct run *run, GError **error)
{
    bool may = true;
    for (size_t i = 0; may && i < run->groups->len; i++) {
        may = firmware_may_drive(&bench_facts(run->bench)->firmware, run_group_at(run, i)->profile,
                                 error);
    }
    return may;
}

bool run_execute(struct run *run, GError **error)
{
    if (!may_drive_all(run, error)) {
        return false;
    }
    int64_t start_us = g_get_monotonic_time();
    g_autoptr(store_t) store = store_open(run->request.results_folder, STORE_CREATE, error);
    if (!store || !begin(run, store, error)) {
        return false;
    }
    bool may_share = !run->request.bench.path && !run->request.unit;
    struct workers workers = {run->groups->len, run_group, run, store,
                              may_share ? &run->bench_choice : NULL};
    if (!workers_run(&workers, run->bench, error)) {
        return false;
    }
    run->duration_s = (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC;
    if (workers.cases_done < run->case_count) {
        return bench_error(error,
                           "interrupted; run %" PRId64 " keeps the %zu of %zu cases that ended",
                           run->id, workers.cases_done, run->case_count);
    }
    /* Skipped cases alone prove nothing. */
    run->verdict = run->verdict == VERDICT_SKIPPED ? VERDICT_INCONCLUSIVE : run->verdict;
    return store_finish_run(store, run->id, run->verdict, error);
}
