/* Runs a capture through the decoders for a listing of its transfers, which hides nothing. */
#pragma once

#include "host/judge/capture/capture.h"
#include "host/judge/profile/profile.h"

typedef struct listing_notes {
    struct notes doubts;  /* why the listing cannot be relied on */
    struct notes remarks; /* what it leaves out, and what seems wrong on the bus */
} listing_notes_t;

void listing_notes_clear(struct listing_notes *notes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(listing_notes_t, listing_notes_clear)

/* Whether the SPI words at the start have nine clocks, and are best listed so. */
bool listing_find_nine_bits(struct capture *capture, const struct channel_map *map, enum bus bus,
                            bool *nine_bits, GError **error);

/* The setup needs a bus and an observer. Its module and the profile may both be NULL. */
bool listing_run(struct capture *capture, const struct channel_map *map,
                 const struct profile *profile, struct analysis_setup setup, bool nine_bits,
                 struct listing_notes *notes, GError **error);
