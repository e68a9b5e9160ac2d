/*
 * A logic analyzer. Each kind is run by a program of its own, since libraries and commands may
 * block or spin for ever when a device goes away. The two processes exchange JSON objects:
 *
 *   "do": "find"     gives "devices"
 *   "do": "open"     gives the device's "name", "channels", and its rates and depth
 *   "do": "capture"  gives an empty object once it is sampling, and when that ends "samples",
 *                    "changes" and any "warning"; then that many struct sample_change follow
 *   "do": "stop"     ends a capture, or says that the stimulus is over
 *
 * Any reply may be {"error": text} instead.
 */
#pragma once

#include "host/base/json.h"
#include "host/bench/live/bench_file.h"

#define ANALYZER_MAX_CHANNELS 32
#define ANALYZER_MAX_CHANGES (32 * 1024 * 1024)

/* A buffered analyzer keeps this share of its memory for the time before the trigger. */
#define PRE_TRIGGER_PERCENT 2
/* No analyzer says when it is armed, so a buffered one is given this long beyond that share. */
#define ARMING_MS 50

/* From this sample on, bit n is the level of channel n. */
struct sample_change {
    uint64_t sample;
    uint64_t levels;
};

struct acquisition {
    uint64_t rate_hz;
    uint32_t channels;
    int marker_channel;     /* it triggers on this, and ends as it falls; -1 to end when told */
    uint64_t depth_samples; /* 0 to stream */
};

typedef struct samples {
    uint64_t count;
    struct sample_change *changes; /* the first is at sample 0 */
    size_t change_count;
    char *warning; /* the first that libsigrok logged, or what is odd about a file */
} samples_t;

typedef struct analyzer analyzer_t;

/* An array of {"driver", "name", "connection"}: the analyzers that answer on USB. */
json_object *analyzers_find(GError **error);

/* The file must outlive it. */
struct analyzer *analyzer_open(const struct bench_file *file, GError **error);
void analyzer_close(struct analyzer *analyzer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(analyzer_t, analyzer_close)

/* It is called every second while a start or a finish takes time, until it returns false. */
void analyzer_set_heartbeat(struct analyzer *analyzer, bool (*beat)(void *context), void *context);

/* The reply to "open". */
json_object *analyzer_offer(const struct analyzer *analyzer);

/* After a failure of either, the analyzer is good only for closing. */
bool analyzer_start(struct analyzer *analyzer, struct acquisition acquisition, GError **error);
bool analyzer_finish(struct analyzer *analyzer, struct samples *samples, GError **error);

void samples_clear(struct samples *samples);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(samples_t, samples_clear)
