/* Finds the edges in a stream of raw samples, little-endian, of 1 to 8 bytes each. */
#pragma once

#include "host/judge/capture/format.h"

#define MAX_UNIT_SIZE 8

struct sample_scan {
    struct edge_batcher *batcher;
    size_t unit_size;
    uint64_t rate_hz;
    uint64_t sample_count;
    uint8_t split_sample[MAX_UNIT_SIZE]; /* the start of a sample that the last piece cut */
    size_t split_size;
};

/* Pieces may have any length. */
void sample_scan_feed(struct sample_scan *scan, const uint8_t *data, size_t size);

int64_t sample_time_ps(uint64_t sample, uint64_t rate_hz);

/* The same, without a division where the period is a whole number of picoseconds. */
struct sample_clock {
    uint64_t rate_hz;
    int64_t whole_period_ps; /* or 0 */
};

static inline struct sample_clock sample_clock_at(uint64_t rate_hz)
{
    return (struct sample_clock){rate_hz, PS_PER_S % rate_hz ? 0 : (int64_t)(PS_PER_S / rate_hz)};
}

static inline int64_t sample_clock_ps(struct sample_clock clock, uint64_t sample)
{
    return clock.whole_period_ps ? (int64_t)sample * clock.whole_period_ps
                                 : sample_time_ps(sample, clock.rate_hz);
}
