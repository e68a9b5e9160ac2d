/* The transfers that the decoders find in a wave. */
#pragma once

#include "tests/support/wave.h"

/*
 * Adds each byte to the text: "c81" is a command, "d2D" data, "r40" a read; spaces between.
 * I2C has "S", "a78" and "P" as well, and all its writes show as commands.
 */
struct observer heard_observer(GString *text);

const char *wave_heard(struct wave *wave);

#define assert_heard(wave, expected)                                \
    do {                                                            \
        const char *heard = wave_heard(wave);                       \
        cr_assert_str_eq(heard, expected, "heard '%.300s'", heard); \
    } while (0)
