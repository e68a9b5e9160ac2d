#include "host/bench/live/time_check.h"

#include "host/bench/live/capture_proof.h"
#include "host/bench/pin_map.h"
#include "host/bench/program.h"

#define LONGEST_PULSE_US 500000
#define SHORTEST_PULSE_US 100
#define SHARE_OF_MEMORY 0.8
/* The firmware takes far less than this from the end of its wait until the lines are idle. */
#define RAISING_US 300
#define SUPPLY_WATCH_US 100000

/* The program ends with the marker high, and the firmware then drops it. */
static bool capture_marked(struct live_bench *bench, struct link *link, const GByteArray *program,
                           struct acquisition acquisition, struct samples *samples,
                           struct marked_span *span, uint32_t *marked_us, GError **error)
{
    struct link_outcome outcome = {0};
    bool captured = analyzer_start(bench->analyzer, acquisition, error) &&
                    checkup_run(link, program, &outcome, error) &&
                    analyzer_finish(bench->analyzer, samples, error) &&
                    capture_find_marker(samples, acquisition, span, error);
    *marked_us = outcome.marked_us;
    return captured && link_switch_off(link, error);
}

static uint32_t widest_channels(const struct live_bench *bench)
{
    g_autoptr(GArray) buses = wired_buses(bench->file);
    uint32_t widest = 0;
    for (size_t i = 0; i < buses->len; i++) {
        const struct module_spec *spec = &g_array_index(buses, struct wired_bus, i).bus->spec;
        uint32_t channels = wiring_channels(&bench->wiring, module_signals(spec));
        widest = __builtin_popcount(channels) > __builtin_popcount(widest) ? channels : widest;
    }
    return widest;
}

static uint32_t pulse_that_fits_us(const struct analyzer_entry *entry)
{
    double room_us = 1e6 * (double)entry->depth_samples / (double)entry->rate_hz -
                     (entry->triggered ? 0 : 2e3 * ARMING_MS);
    return entry->depth_samples
               ? (uint32_t)CLAMP(SHARE_OF_MEMORY * room_us, SHORTEST_PULSE_US, LONGEST_PULSE_US)
               : LONGEST_PULSE_US;
}

bool clock_measure(struct live_bench *bench, struct link *link, struct clock_reading *reading,
                   GError **error)
{
    const struct analyzer_entry *entry = &bench->file->analyzer;
    struct acquisition acquisition = {entry->rate_hz, widest_channels(bench),
                                      bench->wiring.channel_of_pin[PANELRIG_PIN_MARK],
                                      entry->depth_samples};
    g_autoptr(GByteArray) program = g_byte_array_new();
    program_add(program, STEP_MARK, true, NULL, 0);
    checkup_add_delay(program, pulse_that_fits_us(entry));
    g_auto(samples_t) samples = {0};
    struct marked_span span;
    uint32_t marked_us = 0;
    if (!capture_marked(bench, link, program, acquisition, &samples, &span, &marked_us, error)) {
        return false;
    }
    struct clock_gap gap = capture_clock_gap(span, entry->rate_hz, marked_us);
    *reading = (struct clock_reading){
        marked_us, __builtin_popcount(acquisition.channels), 1e6 * gap.gap_us / marked_us,
        1e6 * gap.uncertainty_us / marked_us, clock_gap_is_tolerable(gap, marked_us)};
    return true;
}

static uint64_t first_high_sample(const struct samples *samples, struct marked_span span,
                                  uint32_t channels)
{
    for (size_t i = 0; i < samples->change_count; i++) {
        if (samples->changes[i].sample >= span.first_sample &&
            samples->changes[i].levels & channels) {
            return samples->changes[i].sample;
        }
    }
    return span.end_sample;
}

bool supply_measure_lateness(struct live_bench *bench, struct link *link, struct wired_bus wired,
                             uint32_t *late_at_us, GError **error)
{
    signal_set idle_high =
        bench_file_probes(bench->file, &wired.bus->spec) & (LINE(CS) | LINE(SCL));
    uint32_t witnesses = wiring_channels(&bench->wiring, idle_high);
    *late_at_us = 0;
    if (!witnesses) {
        return true;
    }
    double settle_us = profile_setting(wired.profile, SETTLE_SETTING)->value;
    struct acquisition acquisition = checkup_slow_acquisition(bench);
    acquisition.marker_channel = bench->wiring.channel_of_pin[PANELRIG_PIN_MARK];
    acquisition.depth_samples = MIN(bench->file->analyzer.depth_samples, 2 * acquisition.rate_hz);
    g_autoptr(GByteArray) program = checkup_program(wired);
    checkup_add_delay(program, SUPPLY_WATCH_US); /* for the rail to be down */
    program_add(program, STEP_MARK, true, NULL, 0);
    program_add(program, STEP_POWER_ON, 0, NULL, 0);
    checkup_add_delay(program, SUPPLY_WATCH_US);
    g_auto(samples_t) samples = {0};
    struct marked_span span;
    uint32_t marked_us = 0;
    if (!capture_marked(bench, link, program, acquisition, &samples, &span, &marked_us, error)) {
        return false;
    }
    double risen_us = 1e6 *
                      (double)(first_high_sample(&samples, span, witnesses) - span.first_sample) /
                      (double)acquisition.rate_hz;
    *late_at_us = risen_us > settle_us + RAISING_US ? (uint32_t)risen_us : 0;
    return true;
}
