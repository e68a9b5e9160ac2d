/* Turns SPI words of nine clocks into bytes of eight, with their first bit on D/C. */
#pragma once

#include "host/judge/capture/capture.h"

/* Start from zeros, with `next` set. */
struct nine_bit_filter {
    struct edge_sink next;
    bool started;
    signal_set levels;
    bool framed; /* CS has been high, so the place in the word is known */
    int clocks;  /* of the present word */
    bool hiding; /* the high phase of its first clock */
    signal_set dc;
};

/* An edge sink, whose context is the filter. */
bool nine_bit_filter_feed(void *filter, const struct edge *edges, size_t count);
