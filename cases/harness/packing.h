/* Makes a case's steps fit the Pico's workspace, by packing its pictures and cutting them in bands.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

/*
 * Leaves steps alone that fit already, or that nothing makes fit; the bench refuses those.
 * Returns false if it would take bands, and the driver cannot draw an area.
 */
bool packing_fit(GByteArray **steps, size_t output_size);
