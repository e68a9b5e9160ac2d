#include "host/bench/live/capture_proof.h"

#include <math.h>
#include <string.h>

#define SAMPLING_TOLERANCE 2

static size_t find_level(const struct samples *samples, size_t from, int channel, bool level)
{
    while (from < samples->change_count &&
           (samples->changes[from].levels >> channel & 1) != level) {
        from++;
    }
    return from;
}

struct clock_gap capture_clock_gap(struct marked_span span, uint64_t rate_hz, uint32_t marked_us)
{
    double sample_us = 1e6 / (double)rate_hz;
    return (struct clock_gap){(double)(span.end_sample - span.first_sample) * sample_us - marked_us,
                              TIMER_TOLERANCE_US + SAMPLING_TOLERANCE * sample_us};
}

bool clock_gap_is_tolerable(struct clock_gap gap, uint32_t marked_us)
{
    return fabs(gap.gap_us) <= gap.uncertainty_us + marked_us * (CLOCK_TOLERANCE_PPM / 1e6);
}

bool capture_find_marker(const struct samples *samples, struct acquisition acquisition,
                         struct marked_span *span, GError **error)
{
    size_t rise = find_level(samples, 0, acquisition.marker_channel, true);
    size_t fall = find_level(samples, rise, acquisition.marker_channel, false);
    if (samples->warning && strstr(samples->warning, "overflow")) {
        return bench_error(error, "samples were lost: %s", samples->warning);
    }
    if (rise == 0 && samples->change_count > 0) {
        return bench_error(error, "the capture began after the stimulus, or that channel is not on "
                                  "the marker; check it with 'panelrig doctor'");
    }
    if (fall == samples->change_count) {
        return bench_error(
            error, "the capture is short: it ended after %s, before the stimulus %s%s%s",
            duration_text(llround((double)samples->count / (double)acquisition.rate_hz * PS_PER_S))
                .text,
            rise == fall ? "began" : "did", samples->warning ? "; " : "",
            samples->warning ? samples->warning : "");
    }
    *span = (struct marked_span){samples->changes[rise].sample, samples->changes[fall].sample};
    return true;
}

bool capture_prove_whole(const struct samples *samples, struct acquisition acquisition,
                         uint32_t marked_us, struct marked_span *span, GError **error)
{
    if (!capture_find_marker(samples, acquisition, span, error)) {
        return false;
    }
    struct clock_gap gap = capture_clock_gap(*span, acquisition.rate_hz, marked_us);
    return clock_gap_is_tolerable(gap, marked_us) ||
           bench_error(
               error,
               "the marker lasted %u us, but %.0f us in the capture: samples were lost, the "
               "rate is not as set, or that channel is not on the marker",
               marked_us, marked_us + gap.gap_us);
}
