/* What a reader of one capture format provides. */
#pragma once

#include "host/capture/capture.h"

#define EDGE_BATCH 1024

/* Gathers a reader's channel levels into batches of edges, in the order of the signals. */
struct edge_batcher {
    uint64_t channels; /* the ones that matter: a reader may skip changes on others */
    signal_set signals_of_byte[8][256];
    struct edge_sink sink;
    bool started;
    bool stopped; /* the sink has had enough */
    signal_set levels;
    size_t count;
    struct edge edges[EDGE_BATCH];
};

void edge_batcher_flush(struct edge_batcher *batcher);

/* Bit n of `levels` is channel n. Times must rise, and the first call gives the starting levels. */
static inline void edge_batcher_add(struct edge_batcher *batcher, int64_t at_ps, uint64_t levels)
{
    signal_set signals = 0;
    levels &= batcher->channels;
    for (int byte = 0; levels; byte++, levels >>= 8) {
        signals |= batcher->signals_of_byte[byte][levels & 0xFF];
    }
    if (signals == batcher->levels && batcher->started) {
        return;
    }
    batcher->started = true;
    batcher->levels = signals;
    batcher->edges[batcher->count++] = (struct edge){at_ps, signals};
    if (batcher->count == EDGE_BATCH) {
        edge_batcher_flush(batcher);
    }
}

struct capture_format {
    /* Fills in the capture, whose path is set. `close` is called even if this fails. */
    bool (*open)(struct capture *capture, uint64_t samplerate_hz, GError **error);
    bool (*stream)(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                   GError **error);
    void (*close)(void *reader);
};

extern const struct capture_format sigrok_format;
