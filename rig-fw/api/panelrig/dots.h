/* One dot of the pixels that `draw_frame` is given, for libraries that draw dot by dot. */
#pragma once

#include <panelrig/driver.h>

/* Repeats the next statement for each dot of the glass, row by row. */
/* NOLINTBEGIN(bugprone-macro-parentheses): it declares its arguments */
#define PANELRIG_EACH_DOT(x, y)                              \
    for (int y = 0, panelrig_width = panelrig_glass().width, \
             panelrig_height = panelrig_glass().height;      \
         (y) < panelrig_height; (y)++)                       \
        for (int x = 0; (x) < panelrig_width; (x)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* One for each format of driver.h. */
static inline bool panelrig_dot_of_pages(const uint8_t *pixels, int x, int y)
{
    return pixels[y / 8 * panelrig_glass().width + x] >> y % 8 & 1;
}

static inline bool panelrig_dot_of_rows(const uint8_t *pixels, int x, int y)
{
    return pixels[y * ((panelrig_glass().width + 7) / 8) + x / 8] << x % 8 & 0x80;
}

static inline uint16_t panelrig_dot_of_rgb565(const uint8_t *pixels, int x, int y)
{
    const uint8_t *dot = pixels + 2 * (y * panelrig_glass().width + x);
    return (uint16_t)(dot[0] << 8 | dot[1]);
}
