/* The ways in which the channels could be a bus, going only by how they move. */
#pragma once

#include "host/judge/identify/probes.h"

struct wiring {
    enum bus bus;
    struct channel_map map; /* a parallel bus has its data in the order of the channels */
    struct latch latch;
    bool framed;          /* CS, or START and STOP, enclose whole words: it is surely this bus */
    bool reset_is_unsure; /* that line could as well be a supply's switch, or a button */
};

/*
 * Of struct wiring, the likeliest first. `buses` has bit n for enum bus n. Each wiring keeps what
 * is `fixed`. One on SPI lacks D/C if no line can be that.
 */
GArray *wirings_list(const struct probes *probes, unsigned buses, const struct channel_map *fixed);

static inline bool wiring_is_whole(const struct wiring *wiring)
{
    return !(bus_needed_signals(wiring->bus) & ~channel_map_signals(&wiring->map));
}
