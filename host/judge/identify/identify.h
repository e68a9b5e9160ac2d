/* Says what a capture is: its bus, its channels, and the modules that its traffic fits. */
#pragma once

#include "host/judge/capture/capture.h"
#include "host/judge/profile/profile.h"

enum identity_state {
    IDENTITY_NO_DISPLAY,
    IDENTITY_UNCLEAR,
    IDENTITY_CLEAR
};

struct candidate_module {
    const struct profile *profile; /* NULL for a bus on which no module fits */
    enum bus bus;
    struct channel_map map;
    signal_set guessed; /* the signals that neither a name nor --map gave */
    int fit;            /* only differences mean anything */
    bool is_contender;  /* the best has no clear lead over it */
};

typedef struct identity {
    enum identity_state state;
    char *doubt;        /* as a clause: what keeps it from being clear */
    GArray *candidates; /* of struct candidate_module, the best first */
    GPtrArray *profiles;
    GArray *moving_channels; /* of int; empty if the names were enough */
} identity_t;

/* `buses` has bit n for enum bus n, and `choices` are the texts of --map, or NULL. */
bool identify_capture(struct capture *capture, unsigned buses, char *const *choices,
                      struct identity *identity, GError **error);
void identity_clear(struct identity *identity);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(identity_t, identity_clear)

static inline const struct candidate_module *identity_at(const struct identity *identity,
                                                         guint place)
{
    return &g_array_index(identity->candidates, struct candidate_module, place);
}

/* NULL if not even a bus was found. */
static inline const struct candidate_module *identity_best(const struct identity *identity)
{
    return identity->candidates->len > 0 ? identity_at(identity, 0) : NULL;
}
