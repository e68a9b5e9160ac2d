/* What the searches for serial and for parallel wirings share. */
#pragma once

#include "host/judge/identify/wirings.h"

struct wiring_search {
    const struct probes *probes;
    unsigned buses;
    const struct channel_map *fixed;
    GArray *wirings;
};

/* Whether the wiring has this probe free for the signal, or has it there already. */
bool wiring_allows(const struct wiring *wiring, enum signal signal, const struct probe *probe);

/* Does nothing, and returns false, unless that is allowed. */
bool wiring_assign(struct wiring *wiring, enum signal signal, const struct probe *probe);

/* Gives the signal the busiest line that moves, and is low for nearly all clocks. */
const struct probe *wiring_assign_steady(const struct probes *probes, const struct habits *habits,
                                         struct wiring *wiring, enum signal signal);

/* Indices of the free probes that are latched at both levels, those that flip most first. */
size_t wiring_varied_probes(const struct probes *probes, const struct habits *habits,
                            const struct wiring *wiring, size_t indices[MAX_PROBES]);

/* Finds its reset, and lists it. The habits are those at every clock, selected or not. */
void wiring_add(const struct wiring_search *search, const struct habits *habits,
                struct wiring wiring);

/* What pins do as they are set up, and is too little to be a command. */
uint64_t stray_clocks_of(enum bus bus);

void search_serial_wirings(const struct wiring_search *search);
void search_parallel_wirings(const struct wiring_search *search);
