/* Traffic for a BL160128A, as a driver would send it. */
#pragma once

#include "tests/support/wave.h"

#define OLED "bl160128a"

/* Pixels in 65k colours, and the dots that they make, as 0xRRGGBB. */
#define RED 0xF8, 0x00
#define GREEN 0x07, 0xE0
#define BLUE 0x00, 0x1F
#define WHITE 0xFF, 0xFF
#define RGB_RED 0xFF0000
#define RGB_GREEN 0x00FF00
#define RGB_BLUE 0x0000FF
#define RGB_WHITE 0xFFFFFF
#define RGB_DARK 0
#define RGB_UNWRITTEN (-1)

#define SEND(wave, ...) oled_send(wave, BYTES(__VA_ARGS__)) /* an opcode and its parameters */
#define DATA(wave, ...) wave_write(wave, true, BYTES(__VA_ARGS__))

void oled_send(struct wave *wave, const uint8_t *bytes, size_t count);

/* Makes the picture upright in 65k colours, clears RAM, and turns the display on. */
void oled_set_up(struct wave *wave);

/* Reset and set up, on the 8080 bus or another. */
struct wave *oled_lit(void);
struct wave *oled_lit_on(enum bus bus, const char *setting);

/* Sets a window and sends 5Ch. */
void oled_window(struct wave *wave, int first_column, int first_row, int last_column, int last_row);
void oled_red_dot(struct wave *wave, int column, int row);

long oled_rgb(const struct result *result, int x, int y);
long oled_rgb_of_levels(unsigned red, unsigned green, unsigned blue);
int oled_count(const struct result *result, long rgb);

/* Judges a wave that must pass with no finding, and with a picture that can be relied on. */
const struct result *oled_clean(const struct wave *wave);

/* Judges a wave whose one finding is this warning. */
const struct result *oled_warned(const struct wave *wave, const char *rule_id);

#define assert_rgb(result, x, y, rgb)                                                    \
    cr_assert_eq(oled_rgb(result, x, y), rgb, "x=%d, y=%d is %06lX", (int)(x), (int)(y), \
                 oled_rgb(result, x, y))
