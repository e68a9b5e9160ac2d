/* The names in braces that the words of a capture command may hold. "{{" stands for one brace. */
#pragma once

#include "host/base/error.h"

enum placeholder {
    PLACE_FILE,
    PLACE_FOLDER,
    PLACE_RATE,
    PLACE_SAMPLES,
    PLACE_SECONDS,
    PLACE_CHANNELS,
    PLACE_MARK,
    PLACE_COUNT
};

/* Sets bit n of `used` for placeholder n. Fails on an unknown name. */
bool placeholders_find(const char *word, unsigned *used, GError **error);

/* What is put in is not looked at again. */
char *placeholders_fill(const char *word, const char *const values[PLACE_COUNT]);
