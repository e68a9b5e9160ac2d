/* Decides which channel of a capture carries which signal. */
#pragma once

#include "host/judge/capture/capture.h"

/*
 * Goes by the channels' names, after the user's own choices: texts of the form
 * "SIGNAL=CHANNEL,...", where a channel is a name, a number from 0, either behind a '!' that
 * inverts it, or "none". `choices` may be NULL.
 */
bool channel_map_build(struct capture *capture, enum bus bus, char *const *choices,
                       struct channel_map *map, GError **error);

/* The same for a module that has only `extra_pins` beside its bus. A clash elsewhere is no fault.
 */
bool channel_map_build_for(struct capture *capture, enum bus bus, signal_set extra_pins,
                           char *const *choices, struct channel_map *map, GError **error);

/* How well the names and the choices suit a bus: higher is better, and 0 is not at all. */
int channel_map_fitness(const struct capture *capture, enum bus bus, char *const *choices);

/*
 * With no strobe that has its name, D0 to D7 are more likely probes than a data bus. This drops
 * those that are not among the `chosen`, which may be NULL.
 */
struct channel_map channel_map_without_probe_numbers(const struct channel_map *map,
                                                     const struct channel_map *chosen);

/* Adds what the user should know of how the file was read: each choice, and what was left out. */
void channel_map_remark(const struct capture *capture, const struct channel_map *map,
                        struct notes *remarks);

/* What --map takes for a channel: its name, or its number where the name would need quotes. */
struct short_text channel_map_word(const struct capture *capture, int channel);
