/* Looks for a simple reason why a picture differs from the expected one. */
#pragma once

#include "decoders/core/picture.h"

struct picture_cause {
    char text[120]; /* such as "mirrored left to right and shifted left by 4 dots"; empty if none */
};

/* A cause is given only if it accounts for every dot that both pictures hold. */
struct picture_cause picture_cause_find(const struct picture *expected, const struct picture *seen,
                                        const int colour_bits[3]);
