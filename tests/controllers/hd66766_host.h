/* A host for the HD66766's tests. It raises CS after every word, as a working driver does. */
#pragma once

#include "tests/controllers/rule_check.h"

/* After a reset. `setting` is KEY=VALUE, or NULL. */
struct wave *hd66766_wave(const char *setting);

/* Then started, with the display on, a window of the whole glass, and RAM unwritten. */
struct wave *hd66766_showing(const char *setting);

void hd66766_word(struct wave *wave, bool rs, int word);
void hd66766_word_read(struct wave *wave, bool rs, int word);
void hd66766_set(struct wave *wave, int index, int value);

/* Sets the address, and writes this many pixels: `first`, then one more each time. */
void hd66766_pixels(struct wave *wave, int address, int first, int count);

/* A dot as RGB565, or UNKNOWN if it is unwritten. */
int hd66766_colour(const struct result *result, int x, int y);
