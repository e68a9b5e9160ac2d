/* Pictures of the size of the glass, in colours that the module can show. */
#pragma once

#include "decoders/core/picture.h"

struct picture *pattern_filled(struct dot dot);
struct picture *pattern_checkerboard(int square_dots);

/* Every dot at random: no shift, mirroring or stuck line leaves it the same. */
struct picture *pattern_noise(uint32_t seed);

/* For people: a border, a diagonal and a ramp over noise, so that a fault can be seen as well. */
struct picture *pattern_test_card(void);

/* What a picture becomes. */
struct picture *pattern_inverted(const struct picture *picture);
struct picture *pattern_mirrored(const struct picture *picture); /* left for right */
struct picture *pattern_flipped(const struct picture *picture);  /* top for bottom */
struct picture *pattern_rolled(const struct picture *picture, int left, int up); /* wraps round */
struct picture *pattern_patched(const struct picture *picture, const struct picture *patch,
                                struct area area);

/* An area away from the edges that every driver can address. */
struct area pattern_inner_area(void);

struct module_spec;

/* Its frames are slow to send, and several of them fit the Pico only if they are packed. */
bool glass_is_large(const struct module_spec *module);
