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

static bool check_length(uint64_t sample_count, uint64_t rate_hz, uint32_t marked_us,
                         GError **error)
{
    double sample_us = 1e6 / (double)rate_hz;
    double seen_us = (double)sample_count * sample_us;
    double tolerance_us = TIMER_TOLERANCE_US + SAMPLING_TOLERANCE * sample_us +
                          marked_us * (CLOCK_TOLERANCE_PPM / 1e6);
    return fabs(seen_us - marked_us) <= tolerance_us ||
           bench_error(
               error,
               "the marker lasted %u us, but %.0f us in the capture: samples were lost, the "
               "rate is not as set, or that channel is not on the marker",
               marked_us, seen_us);
}

bool capture_prove_whole(const struct samples *samples, struct acquisition acquisition,
                         uint32_t marked_us, struct marked_span *span, GError **error)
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
    return check_length(span->end_sample - span->first_sample, acquisition.rate_hz, marked_us,
                        error);
}
