/*
 * libsigrok ends a capture quietly when samples are lost or the device is unplugged. So the
 * firmware holds a marker high round the stimulus, and times it. A capture is whole if it shows
 * both edges of the marker, that far apart.
 */
#pragma once

#include "host/bench/live/analyzer.h"

/* Two crystals of 100 ppm each. A lost USB transfer is 10 ms, which this shows up to 50 s. */
#define CLOCK_TOLERANCE_PPM 200
/* The Pico's timer counts whole microseconds at each edge. */
#define TIMER_TOLERANCE_US 2

struct marked_span {
    uint64_t first_sample;
    uint64_t end_sample;
};

/* Fails unless the capture shows both edges of the marker. */
bool capture_find_marker(const struct samples *samples, struct acquisition acquisition,
                         struct marked_span *span, GError **error);

/* How much longer the marker is in the capture than by the Pico's clock, and how well that is
 * known. */
struct clock_gap {
    double gap_us;
    double uncertainty_us;
};

struct clock_gap capture_clock_gap(struct marked_span span, uint64_t rate_hz, uint32_t marked_us);
bool clock_gap_is_tolerable(struct clock_gap gap, uint32_t marked_us);

bool capture_prove_whole(const struct samples *samples, struct acquisition acquisition,
                         uint32_t marked_us, struct marked_span *span, GError **error);
