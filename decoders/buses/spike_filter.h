/* Takes out the short pulses that an I2C input must ignore. Edges come out that much later. */
#pragma once

#include "decoders/core/timing.h"

#define SPIKE_FILTER_DEPTH 32

struct spike_filter {
    int64_t ignored_ps; /* tSP, or 0 to let all through */
    int64_t taken_ps;   /* a little more: the analyzer cannot tell these from the others */
    uint64_t count;
    struct interval longest;

    struct edge waiting[SPIKE_FILTER_DEPTH];
    size_t waiting_count;
    signal_set levels_before; /* the first of them */
};

struct spike_filter spike_filter_new(int64_t ignored_ps, struct resolution resolution,
                                     signal_set levels);

/* Both return how many edges they have put into `out`: at most SPIKE_FILTER_DEPTH. */
size_t spike_filter_take(struct spike_filter *filter, struct edge edge, struct edge *out);
size_t spike_filter_flush(struct spike_filter *filter, struct edge *out);
