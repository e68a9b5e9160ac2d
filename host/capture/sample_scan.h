/* Finds the edges in a stream of raw samples, little-endian, of 1 to 8 bytes each. */
#pragma once

#include "host/capture/format.h"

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
