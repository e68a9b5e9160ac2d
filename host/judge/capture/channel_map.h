/* Decides which channel of a capture carries which signal. */
#pragma once

#include "host/judge/capture/capture.h"

/*
 * Goes by the channels' names, after the user's own choices: texts of the form
 * "SIGNAL=CHANNEL,...", where a channel is a name or a number from 0. `choices` may be NULL.
 */
bool channel_map_build(const struct capture *capture, enum bus bus, char *const *choices,
                       struct channel_map *map, GError **error);

/* How well the names and the choices suit a bus: higher is better, and 0 is not at all. */
int channel_map_fitness(const struct capture *capture, enum bus bus, char *const *choices);
