/* Which of nine parallel lines is D/C, and which bit each of the others is. */
#pragma once

#include "host/judge/identify/wirings.h"

/* Of struct channel_map: with each line as D/C, the others in and against the channels' order. */
GArray *bit_orders_plain(const struct wiring *wiring, const struct channel_map *fixed);

/* Every order of eight bits, as tables. They are worth sharing among the controllers. */
struct bit_orders *bit_orders_new(void); /* for g_free */

/* Of struct channel_map: the few under which the traffic best suits the chip's command table. */
GArray *bit_orders_likeliest(const struct bit_orders *orders, const struct probes *probes,
                             const struct wiring *wiring, const struct channel_map *fixed,
                             const struct controller *controller);
