/* What the channels of a capture do, before it is known which signal any of them carries. */
#pragma once

#include "host/judge/capture/capture.h"

#define MAX_PROBES 17

/* A start-up and some kilobytes of picture, on any bus. */
#define SAMPLED_EDGES ((size_t)1 << 17)

struct activity {
    int channel;
    bool starts_high;
    uint64_t changes;
};

/* Of struct activity, in the order of the channels: at most 64, of which named ones come first. */
GArray *channel_census(struct capture *capture, uint64_t most_edges, GError **error);

struct probe {
    int channel;
    signal_set bit; /* in the levels of the edges */
    uint64_t changes;
    bool rests_high;
    int64_t shortest_low_ps;
};

/* The start of a capture, on its busiest channels. */
typedef struct probes {
    struct channel_map carriers; /* gives the edges; its signals mean nothing */
    GArray *edges;
    int64_t end_ps;
    size_t count;
    struct probe of[MAX_PROBES]; /* the busiest first */
} probes_t;

/* Keeps the channels of `fixed`, with their inversion, and leaves out the `skipped` busiest others.
 */
bool probes_read(struct capture *capture, const struct channel_map *fixed, size_t skipped,
                 struct probes *probes, GError **error);
void probes_clear(struct probes *probes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(probes_t, probes_clear)

/* The moments at which a chip would take a bit or a byte. */
struct latch {
    const struct probe *clock;
    bool on_fall;
    const struct probe *select; /* or NULL */
    bool selects_high;
};

bool latch_acts(const struct latch *latch, signal_set before, signal_set after);

/* How a line behaves at those moments. */
struct habit {
    uint64_t at_level[2];
    uint64_t flips;          /* from one of them to the next */
    uint64_t spells[2];      /* at each level, that have both ends in the capture and hold clocks */
    uint64_t whole_words[2]; /* those of them with a multiple of 8 or of 9 clocks */
    uint64_t nine_bit_words[2];
    int64_t rose_ps; /* last, before the traffic got going; 0 if it did not */
    bool pulsed;     /* it had fallen before that */
};

struct habits {
    uint64_t clocks;
    struct habit of[MAX_PROBES]; /* in the order of the probes */
};

/* Up to `stray_clocks` count as noise that precedes the traffic. */
struct habits probes_watch(const struct probes *probes, const struct latch *latch,
                           uint64_t stray_clocks);
