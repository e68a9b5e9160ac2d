/* The glass, one pixel a dot. */
#pragma once

#include "decoders/core/basics.h"

struct dot {
    uint8_t red, green, blue, alpha;
};

#define DOT_UNWRITTEN ((struct dot){0, 0, 0, 0})
#define DOT_DARK ((struct dot){0, 0, 0, 255})
#define DOT_LIT ((struct dot){255, 255, 255, 255})

struct picture {
    int width;
    int height;
    struct dot dots[]; /* row by row from the top left */
};

struct area {
    int x, y, width, height;
};

struct picture *picture_new(int width, int height); /* all unwritten */
struct picture *picture_copy(const struct picture *picture);
void picture_free(struct picture *picture);
void picture_fill(struct picture *picture, struct dot dot);
bool picture_has_lit_dot(const struct picture *picture);
void picture_copy_area(struct picture *to, const struct picture *from, struct area area);

static inline struct dot picture_get(const struct picture *picture, int x, int y)
{
    return picture->dots[y * picture->width + x];
}

static inline void picture_set(struct picture *picture, int x, int y, struct dot dot)
{
    picture->dots[y * picture->width + x] = dot;
}

static inline struct dot dot_monochrome(bool set)
{
    return set ? DOT_LIT : DOT_DARK;
}

/* Widens a colour level of 4 to 8 bits to 8 by repeating its top bits, so that full is 255. */
static inline uint8_t level_widened(unsigned level, int bits)
{
    return (uint8_t)(level << (8 - bits) | level >> (2 * bits - 8));
}

static inline struct dot dot_from_rgb565(unsigned colour)
{
    return (struct dot){level_widened(colour >> 11 & 0x1F, 5), level_widened(colour >> 5 & 0x3F, 6),
                        level_widened(colour & 0x1F, 5), 255};
}

/* In the top `bits` of red, green and blue. */
static inline bool dots_look_alike(struct dot a, struct dot b, const int bits[3])
{
    return (a.red ^ b.red) >> (8 - bits[0]) == 0 && (a.green ^ b.green) >> (8 - bits[1]) == 0 &&
           (a.blue ^ b.blue) >> (8 - bits[2]) == 0;
}

struct picture_difference {
    size_t compared;  /* a transparent dot in the expected picture is not compared */
    size_t wrong;     /* written, with another colour */
    size_t unwritten; /* expected, but never written */
    int first_x, first_y;
};

/* Compares the top `colour_bits` of red, green and blue. The sizes must be the same. */
struct picture_difference picture_compare(const struct picture *expected,
                                          const struct picture *seen, const int colour_bits[3]);
