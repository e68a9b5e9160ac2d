/* Boils a stream of samples down to its changes, fast enough to do as they arrive. */
#pragma once

#include "host/bench/live/analyzer.h"

struct change_log {
    uint64_t channels;
    int marker_channel; /* or -1 */
    GArray *changes;    /* of struct sample_change */
    uint64_t sample_count;
    uint64_t levels;
    bool marker_fell;
    bool full;
    uint8_t split_sample[sizeof(uint64_t)]; /* a packet may end inside a sample */
    size_t split_size;
};

void change_log_add(struct change_log *log, const uint8_t *bytes, size_t size, size_t unit_size);
