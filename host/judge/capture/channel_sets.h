/* Where a capture holds two serial buses, finds the clock and the data that belong together. */
#pragma once

#include "host/judge/capture/capture.h"

#define MAX_CANDIDATES 4

struct candidate {
    int channel;
    int score;
};

/* The channels that could carry one signal, the likeliest first. */
struct candidates {
    int count;
    struct candidate of[MAX_CANDIDATES];
};

/* Reorders the lists. `chosen` is the user's part of the map. Reads edges only if there is a
 * choice. */
bool channel_sets_sort(struct capture *capture, enum bus bus, const struct channel_map *chosen,
                       struct candidates lists[SIGNAL_COUNT], GError **error);
