/* Captures on a live bench. */
#include <inttypes.h>

#include "host/bench/backend.h"
#include "host/bench/live/capture_proof.h"
#include "host/bench/live/live_bench.h"
#include "host/bench/pin_map.h"
#include "host/judge/capture/sigrok_writer.h"

/* How much of the time round the marker is saved. */
#define SAVED_MARGIN_US 100
/* The bus slows down with the analyzer, so a capture at a lower rate is somewhat longer. */
#define ROOM_TO_GROW 1.2
#define LOWEST_RATE_HZ 100000

static void *create(const struct bench_choice *choice, struct bench_facts *facts, GError **error)
{
    if (choice->fault || choice->firmware) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s is for the emulated bench, and does not go with --bench",
                  choice->fault ? "--fault" : "--firmware");
        return NULL;
    }
    g_autoptr(live_bench_t) bench = live_bench_new(choice->path, choice->samplerate_hz, error);
    if (!bench || !live_bench_claim_pico(bench, error) || !live_bench_open_analyzer(bench, error)) {
        return NULL;
    }
    const struct analyzer_entry *entry = &bench->file->analyzer;
    *facts =
        (struct bench_facts){.name = bench->file->name,
                             .analyzer = bench->analyzer_name,
                             .rate_hz = entry->rate_hz,
                             .resolution = {sample_period_ps_at(entry->rate_hz), entry->skew_ps}};
    return g_steal_pointer(&bench);
}

static void destroy(void *self)
{
    live_bench_free(self);
}

static bool open_port(void *self, struct link *link, GError **error)
{
    return live_bench_connect(self, link, error);
}

static void close_devices(void *self)
{
    live_bench_disconnect(self);
}

static signal_set probes(const void *self, const struct module_spec *module)
{
    return bench_file_probes(((const struct live_bench *)self)->file, module);
}

static bool start_capture(void *self, struct take *take, GError **error)
{
    struct live_bench *bench = self;
    bench->acquisition = (struct acquisition){
        take->rate_hz, wiring_channels(&bench->wiring, probes(bench, take->module)),
        bench->wiring.channel_of_pin[PANELRIG_PIN_MARK], bench->file->analyzer.depth_samples};
    if (!live_bench_open_analyzer(bench, error) ||
        !analyzer_start(bench->analyzer, bench->acquisition, error)) {
        g_clear_pointer(&bench->analyzer, analyzer_close);
        take->retries_allowed = bench->file->retries;
        return false;
    }
    return true;
}

/* Without a trigger, the memory starts to fill as the analyzer is armed. */
static bool fits_memory(const struct live_bench *bench, struct take *take, GError **error)
{
    const struct analyzer_entry *entry = &bench->file->analyzer;
    double needed_s = take->marked_us / 1e6 + (entry->triggered ? 0 : 2 * ARMING_MS / 1e3);
    double room = (double)entry->depth_samples * (100 - PRE_TRIGGER_PERCENT) / 100;
    if (!entry->depth_samples || needed_s * (double)take->rate_hz < room) {
        return true;
    }
    uint64_t rate_hz = offer_rate_up_to(analyzer_offer(bench->analyzer),
                                        (uint64_t)(room / needed_s / ROOM_TO_GROW));
    take->slower_rate_hz = rate_hz >= LOWEST_RATE_HZ ? rate_hz : 0;
    return bench_error(error, "%s at %s do not fit the analyzer's %" PRIu64 " samples",
                       duration_text(take->marked_us * PS_PER_US).text,
                       rate_text((double)take->rate_hz).text, entry->depth_samples);
}

static signal_set signals_of(const struct wiring *wiring, signal_set probed, uint64_t levels)
{
    signal_set signals = 0;
    for (signal_set rest = probed; rest; rest &= rest - 1) {
        int signal = __builtin_ctz(rest);
        int channel = wiring->channel_of_pin[signal_pin((enum signal)signal)];
        signals |= (signal_set)(levels >> channel & 1) << signal;
    }
    return signals;
}

static GBytes *as_sigrok_file(const struct live_bench *bench, const struct take *take,
                              const struct samples *samples, struct marked_span span)
{
    uint64_t margin = take->rate_hz * SAVED_MARGIN_US / 1000000 + 1;
    uint64_t first = span.first_sample - MIN(margin, span.first_sample);
    uint64_t end = MIN(span.end_sample + margin, samples->count);
    signal_set probed = probes(bench, take->module);
    struct sigrok_writer *writer = sigrok_writer_new(probed, take->rate_hz);
    for (size_t i = 0; i < samples->change_count && samples->changes[i].sample < end; i++) {
        sigrok_writer_set(writer, MAX(samples->changes[i].sample, first) - first,
                          signals_of(&bench->wiring, probed, samples->changes[i].levels));
    }
    struct bench_notes notes = {.emulated = take->emulated,
                                .skew_ps = bench->file->analyzer.skew_ps};
    return sigrok_writer_finish(writer, end - first, &notes);
}

static GBytes *finish_capture(void *self, struct take *take, GError **error)
{
    struct live_bench *bench = self;
    g_auto(samples_t) samples = {0};
    g_autoptr(GError) cause = NULL;
    struct marked_span span;
    if (analyzer_finish(bench->analyzer, &samples, &cause) &&
        capture_prove_whole(&samples, bench->acquisition, take->marked_us, &span, &cause)) {
        return as_sigrok_file(bench, take, &samples, span);
    }
    if (fits_memory(bench, take, error)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        take->retries_allowed = bench->file->retries;
    }
    /* Whatever went wrong, a fresh process with a freshly opened device has the best chance. */
    g_clear_pointer(&bench->analyzer, analyzer_close);
    return NULL;
}

const struct bench_backend live_backend = {create, destroy,       open_port,     close_devices,
                                           probes, start_capture, finish_capture};
