/* Tries the installed modules on the ways to read a capture, and keeps each one's best fit. */
#pragma once

#include "host/judge/identify/fit.h"

struct standing {
    const struct profile *profile;
    struct fit fit;
    bool reset_decides; /* a guessed reset is all that makes it fail */
    int possible_cs;    /* a busy channel that is left over on a bus with no CS; or NO_CHANNEL */
};

struct ranking {
    struct capture *capture;
    unsigned buses;
    struct channel_map fixed; /* what the user gave */
    GArray *standings;        /* of struct standing, one for each module, the best first */
    GArray *moving_channels;  /* of int */
    struct wiring bare_bus; /* the busiest that is surely a bus, whether or not a module fits it */
    uint64_t bare_bus_clocks; /* 0 for none; the most there can be for one that the names give */
};

/* Reads the capture as the channels' names and `choices` say. */
bool ranking_try_names(struct ranking *ranking, char *const *choices, GError **error);

/* Reads it as the channels' behaviour allows, without the `skipped` busiest of them. */
bool ranking_try_behaviour(struct ranking *ranking, size_t skipped, GError **error);

static inline struct standing *ranking_at(const struct ranking *ranking, guint place)
{
    return &g_array_index(ranking->standings, struct standing, place);
}

static inline bool ranking_is_convincing(const struct ranking *ranking)
{
    return fit_is_convincing(&ranking_at(ranking, 0)->fit);
}
