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

bool capture_prove_whole(const struct samples *samples, struct acquisition acquisition,
                         uint32_t marked_us, struct marked_span *span, GError **error);
