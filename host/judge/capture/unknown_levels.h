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

/* Start from zeros. */
struct level_resolver {
    struct file_levels last;
    signal_set ever_known;
    int64_t last_ps;
    signal_set doubted; /* the signals of the first doubt */
    int64_t doubted_ps;
};

void level_resolver_add(struct level_resolver *resolver, struct edge_batcher *batcher,
                        int64_t at_ps, struct file_levels levels);
