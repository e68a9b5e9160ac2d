#include "decoders/analysis/analysis.h"

#include "decoders/analysis/judge.h"
#include "decoders/analysis/supervisor.h"

#include <stdlib.h>

#define EDGES_AT_ONCE 1024

struct analysis {
    struct analysis_setup setup;
    struct result *result;
    struct measures measures;
    struct model model;
    struct supervisor supervisor;

    const struct bus_decoder *decoder; /* NULL when a needed signal has no probe */
    void *decoder_state;
    struct bus_port port;
    bool started;
    signal_set levels;
    struct spike_filter spikes;
    uint64_t foreign_transfers;

    /* Lines settle in any order under reset, so what the decoder finds then goes here. */
    struct measures ignored_measures;
    struct findings ignored_findings;
};

static void take_transfer(void *context, const struct transfer *transfer)
{
    struct analysis *analysis = context;
    const struct observer *observer = &analysis->setup.observer;
    const struct module_spec *module = analysis->setup.module;
    if (module && !supervisor_admits(&analysis->supervisor, transfer)) {
        return;
    }
    if (observer->on_transfer) {
        observer->on_transfer(observer->context, transfer);
    }
    if (module) {
        model_take_transfer(&analysis->model, transfer);
    }
}

static void take_mirrored_transfer(void *context, const struct transfer *transfer)
{
    struct transfer mirrored = *transfer;
    for (int bit = 0; bit < 8; bit++) {
        mirrored.byte = (uint8_t)(mirrored.byte << 1 | (transfer->byte >> bit & 1));
    }
    take_transfer(context, &mirrored);
}

static void take_fragment(void *context, const struct fragment *fragment)
{
    const struct observer *observer = &((struct analysis *)context)->setup.observer;
    if (observer->on_fragment) {
        observer->on_fragment(observer->context, fragment);
    }
}

static bool is_for_module(void *context, uint8_t address)
{
    const struct model *model = &((struct analysis *)context)->model;
    return !model->module || !model->module->controller->has_address ||
           model->module->controller->has_address(model, address);
}

static void create_model(struct analysis *analysis)
{
    const struct analysis_setup *setup = &analysis->setup;
    struct result *result = analysis->result;
    result->findings.default_source = setup->module->controller->datasheet;
    result->frames.fastest_byte_ps = module_fastest_byte_ps(setup->module);
    analysis->model = (struct model){
        .module = setup->module,
        .state = allocate_zeroed(setup->module->controller->state_size),
        .probed = setup->probed,
        .whole = setup->whole,
        .uncertainty_ps = resolution_uncertainty_ps(setup->resolution),
        .findings = &result->findings,
        .measures = &analysis->measures,
        .frames = &result->frames,
        .observer = setup->observer,
        .watch.waiting_from_ps = NO_TIME,
    };
}

struct analysis *analysis_new(const struct analysis_setup *setup)
{
    struct analysis *analysis = allocate_zeroed(sizeof *analysis);
    analysis->setup = *setup;
    analysis->setup.probed &= bus_signals(setup->bus) | (setup->module ? SUPERVISED_PINS : 0);
    analysis->result = allocate_zeroed(sizeof *analysis->result);
    analysis->result->findings.default_source = "the bus";
    analysis->ignored_findings.default_source = "";
    if (setup->module) {
        create_model(analysis);
    }
    if (!setup->module || !(bus_needed_signals(setup->bus) & ~setup->probed)) {
        analysis->decoder = bus_decoder_for(setup->bus);
        analysis->decoder_state = allocate_zeroed(analysis->decoder->state_size);
    }
    analysis->port = (struct bus_port){
        .bus = setup->bus,
        .probed = analysis->setup.probed,
        .full_speed_low_ps = setup->module ? module_full_speed_low_ps(setup->module) : 0,
        .on_transfer = setup->lsb_first ? take_mirrored_transfer : take_transfer,
        .on_fragment = take_fragment,
        .is_for_module = is_for_module,
        .foreign_transfers = &analysis->foreign_transfers,
        .answer_bytes = &analysis->model.serial_answer_bytes,
        .context = analysis};
    return analysis;
}

static void restart_decoder(struct analysis *analysis, struct byte_framing framing)
{
    bool listening = chip_is_listening(analysis->levels);
    analysis->port.measures = listening ? &analysis->measures : &analysis->ignored_measures;
    analysis->port.findings = listening ? &analysis->result->findings : &analysis->ignored_findings;
    if (analysis->decoder) {
        analysis->decoder->restart(analysis->decoder_state, framing);
    }
}

static void start(struct analysis *analysis, struct edge first)
{
    analysis->started = true;
    analysis->levels = first.levels;
    restart_decoder(analysis, analysis->setup.framing);
    if (analysis->setup.module) {
        supervisor_start(&analysis->supervisor, &analysis->model, first);
        analysis->spikes = spike_filter_new(module_ignored_spike_ps(analysis->setup.module),
                                            analysis->setup.resolution, first.levels);
    }
}

static void decode(struct analysis *analysis, const struct edge *edges, size_t count)
{
    if (count == 0) {
        return;
    }
    if (analysis->decoder) {
        analysis->decoder->feed(analysis->decoder_state, &analysis->port, analysis->levels, edges,
                                count);
    }
    analysis->levels = edges[count - 1].levels;
}

/* What the bus does in the very sample that resets or releases the chip is no transfer. */
static void supervise(struct analysis *analysis, struct edge edge)
{
    supervisor_follow(&analysis->supervisor, edge);
    if ((edge.levels ^ analysis->levels) & (LINE(RES) | LINE(VDD_EN))) {
        analysis->levels = edge.levels;
        restart_decoder(analysis, (struct byte_framing){0});
    } else {
        decode(analysis, &edge, 1);
    }
}

/* The decoder gets whole runs of edges between the rare ones that concern the supervisor. */
static void feed_with_known_levels(struct analysis *analysis, const struct edge *edges,
                                   size_t count)
{
    size_t run_start = 0;
    for (size_t i = 0; i < count; i++) {
        signal_set levels = edges[i].levels;
        if ((levels ^ analysis->levels) & SUPERVISED_PINS || !(levels & LINE(VDD_EN))) {
            decode(analysis, edges + run_start, i - run_start);
            supervise(analysis, edges[i]);
            run_start = i + 1;
        }
    }
    decode(analysis, edges + run_start, count - run_start);
}

static void feed_without_spikes(struct analysis *analysis, const struct edge *edges, size_t count)
{
    struct edge settled[SPIKE_FILTER_DEPTH];
    for (size_t i = 0; i < count; i++) {
        feed_with_known_levels(analysis, settled,
                               spike_filter_take(&analysis->spikes, edges[i], settled));
    }
}

void analysis_feed(struct analysis *analysis, const struct edge *edges, size_t count)
{
    signal_set probed = analysis->setup.probed;
    struct edge known[EDGES_AT_ONCE];
    for (size_t done = 0; done < count; done += EDGES_AT_ONCE) {
        size_t batch = count - done < EDGES_AT_ONCE ? count - done : EDGES_AT_ONCE;
        for (size_t i = 0; i < batch; i++) {
            known[i].at_ps = edges[done + i].at_ps;
            known[i].levels = (edges[done + i].levels & probed) | (UNPROBED_LEVELS & ~probed);
        }
        if (!analysis->started) {
            start(analysis, known[0]);
        }
        (analysis->spikes.ignored_ps ? feed_without_spikes : feed_with_known_levels)(analysis,
                                                                                     known, batch);
    }
}

const struct model *analysis_model(const struct analysis *analysis)
{
    return &analysis->model;
}

struct result *analysis_finish(struct analysis *analysis, int64_t end_ps)
{
    if (!analysis->started) {
        start(analysis, (struct edge){0, UNPROBED_LEVELS});
    }
    struct edge settled[SPIKE_FILTER_DEPTH];
    feed_with_known_levels(analysis, settled, spike_filter_flush(&analysis->spikes, settled));
    supervisor_finish(&analysis->supervisor, end_ps);
    struct result *result = analysis->result;
    analysis->result = NULL;
    result->end_ps = end_ps;
    const struct prelude *prelude = &analysis->supervisor.prelude;
    analysis->setup.framing.unknown &= prelude->until_ps == NO_TIME;
    judge(result, &analysis->setup, &analysis->model,
          (struct set_aside){prelude, &analysis->spikes, analysis->foreign_transfers});
    return result;
}

void analysis_free(struct analysis *analysis)
{
    if (!analysis) {
        return;
    }
    result_free(analysis->result);
    findings_clear(&analysis->ignored_findings);
    findings_clear(&analysis->supervisor.prelude.findings);
    free(analysis->model.state);
    free(analysis->decoder_state);
    free(analysis);
}
