/* Helps the user whose channels' names do not say which signal is where. */
#pragma once

#include "host/judge/capture/capture.h"

struct channel_advice {
    char *listing;    /* a line for each channel, with its activity */
    char *suggestion; /* for --map; NULL if too few channels are active */
};

/* `map` is what the names and the user gave. The caller frees the texts. */
bool channel_advice(struct capture *capture, enum bus bus, const struct channel_map *map,
                    struct channel_advice *advice, GError **error);
