/* What a reader of one capture format provides. */
#pragma once

#include "host/judge/capture/capture.h"

#define EDGE_BATCH 1024

#define MAX_SAMPLED_CHANNELS 64 /* in every format but VCD */
#define MAX_DURATION_S 1000000
#define MAX_UNPACKED_GIB 64

#define SALEAE_MAGIC "<SALEAE>"
#define SALEAE_EXPORT_ADVICE "in Logic 2 choose File, Export Raw Data, and then CSV or binary"

/* Gathers a reader's channel levels into batches of edges, in the order of the signals. */
struct edge_batcher {
    signal_set signals; /* those that have a channel */
    signal_set signal_of_channel[MAX_CHANNELS];
    signal_set signals_of_byte[MAX_SAMPLED_CHANNELS / 8][256];
    struct edge_sink sink;
    bool started;
    bool stopped; /* the sink has had enough */
    signal_set levels;
    uint64_t flushed_count;
    size_t count;
    struct edge edges[EDGE_BATCH];
};

void edge_batcher_flush(struct edge_batcher *batcher);

/* Times must rise, and the first call gives the starting levels. */
static inline void edge_batcher_add_signals(struct edge_batcher *batcher, int64_t at_ps,
                                            signal_set signals)
{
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
    const char *name;

    /* Fills in the capture, whose path is set. `close` is called even if this fails. */
    bool (*open)(struct capture *capture, uint64_t samplerate_hz, GError **error);
    bool (*stream)(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                   GError **error);
    void (*close)(void *reader);
};

extern const struct capture_format sigrok_format;
extern const struct capture_format dsview_format;
extern const struct capture_format vcd_format;
extern const struct capture_format csv_format;
extern const struct capture_format saleae_format;

/* For files of samples. The user's rate is in `rate_hz`, or 0; `stated` may be NULL. */
bool capture_take_rate(struct capture *capture, char *stated, uint64_t *rate_hz, GError **error);
bool capture_check_size(const struct capture *capture, uint64_t sample_count, uint64_t rate_hz,
                        uint64_t unpacked_bytes, GError **error);
