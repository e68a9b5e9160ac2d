/*
 * Levels that a file leaves open. A floating line (z) keeps its level, or is pulled up on I2C.
 * An unknown one (x) is harmless on a data line until it is latched; anywhere else it puts the
 * whole capture in doubt. The stream begins once the clocks and strobes are known.
 */
#pragma once

#include "host/judge/capture/format.h"

#define TIMING_LINES (LINE(CS) | LINE(SCK) | LINE(WR) | LINE(E) | LINE(SCL) | LINE(SDA))

struct file_levels {
    signal_set high;
    signal_set unknown;
    signal_set floating;
};

/* Start from zeros, with `inverted` and `doubted_ps` set. */
struct level_resolver {
    signal_set inverted;
    struct file_levels last;
    signal_set ever_known;
    int64_t last_ps;
    signal_set doubted;  /* the signals of the first doubt */
    int64_t *doubted_ps; /* gets its time, before the edges from then on are given */
};

void level_resolver_add_open(struct level_resolver *resolver, struct edge_batcher *batcher,
                             int64_t at_ps, struct file_levels levels);

static inline void level_resolver_add(struct level_resolver *resolver, struct edge_batcher *batcher,
                                      int64_t at_ps, struct file_levels levels)
{
    levels.high ^= resolver->inverted;
    if (levels.unknown | levels.floating | resolver->last.unknown | resolver->last.floating) {
        level_resolver_add_open(resolver, batcher, at_ps, levels);
        return;
    }
    resolver->ever_known = ~(signal_set)0;
    resolver->last_ps = at_ps;
    edge_batcher_add_signals(batcher, at_ps, levels.high);
}
