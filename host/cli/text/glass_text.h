/* Draws the glass with the characters of a terminal. */
#pragma once

#include "decoders/core/picture.h"

#include <stdio.h>

struct glass_style {
    int columns;
    bool unicode;
    int colours; /* 0, 256 or 1 << 24 */
};

struct glass_style glass_style_of_terminal(void);

/* Draws nothing if no dot is known. */
void glass_print(const struct picture *picture, FILE *out, struct glass_style style);
