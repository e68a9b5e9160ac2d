/* Reads the texts of --map. */
#pragma once

#include "host/judge/capture/capture.h"

/* Clears the map first. `choices` may be NULL. */
bool channel_choices_apply(const struct capture *capture, enum bus bus, char *const *choices,
                           struct channel_map *map, GError **error);

/* The first channel with this name, or with this path in a simulation; or NO_CHANNEL. */
int channel_named(const struct capture *capture, const char *name);
