#include "decoders/core/picture_cause.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Fewer dots than this may fit a cause by chance. */
#define LEAST_EXPLAINED_DOTS 8

enum recolouring {
    COLOURS_KEPT,
    COLOURS_INVERTED,
    COLOURS_RED_BLUE_SWAPPED,
    COLOURS_BYTES_SWAPPED,
    RECOLOURING_COUNT
};

enum mirroring {
    MIRROR_COLUMNS = 1,
    MIRROR_ROWS = 2,
    MIRRORING_COUNT = 4
};

/* What may have happened to the expected picture, in this order. */
struct change {
    enum recolouring recolouring;
    unsigned mirroring;
    int right;
    int down;
};

struct comparison {
    const struct picture *expected;
    const struct picture *seen;
    const int *colour_bits;
    size_t wrong;
};

static struct dot with_bytes_swapped(struct dot dot)
{
    unsigned word = (unsigned)(dot.red >> 3 << 11 | dot.green >> 2 << 5 | dot.blue >> 3);
    return dot.alpha ? dot_from_rgb565(word >> 8 | word << 8) : dot;
}

static struct dot recoloured(struct dot dot, enum recolouring recolouring)
{
    switch (recolouring) {
    case COLOURS_INVERTED:
        return (struct dot){(uint8_t)~dot.red, (uint8_t)~dot.green, (uint8_t)~dot.blue, dot.alpha};
    case COLOURS_RED_BLUE_SWAPPED:
        return (struct dot){dot.blue, dot.green, dot.red, dot.alpha};
    case COLOURS_BYTES_SWAPPED:
        return with_bytes_swapped(dot);
    default:
        return dot;
    }
}

static struct dot changed_dot(const struct picture *expected, struct change change, int x, int y)
{
    x -= change.right;
    y -= change.down;
    if (x < 0 || x >= expected->width || y < 0 || y >= expected->height) {
        return DOT_UNWRITTEN;
    }
    x = change.mirroring & MIRROR_COLUMNS ? expected->width - 1 - x : x;
    y = change.mirroring & MIRROR_ROWS ? expected->height - 1 - y : y;
    return recoloured(picture_get(expected, x, y), change.recolouring);
}

/* Blank glass fits any picture that is moved far enough, so a move needs a pattern as proof. */
static bool explains(const struct comparison *pair, struct change change)
{
    size_t explained = 0;
    bool patterned = false;
    struct dot first = DOT_UNWRITTEN;
    for (int i = 0; i < pair->seen->width * pair->seen->height; i++) {
        struct dot seen = pair->seen->dots[i];
        struct dot due =
            changed_dot(pair->expected, change, i % pair->seen->width, i / pair->seen->width);
        if (!seen.alpha || !due.alpha) {
            continue;
        }
        if (!dots_look_alike(due, seen, pair->colour_bits)) {
            return false;
        }
        first = first.alpha ? first : seen;
        patterned |= !dots_look_alike(first, seen, pair->colour_bits);
        struct dot expected = pair->expected->dots[i];
        explained += expected.alpha && !dots_look_alike(expected, seen, pair->colour_bits);
    }
    bool moved = change.mirroring || change.right || change.down;
    bool coloured = first.red != first.blue || first.red != first.green;
    return (patterned || (!moved && coloured)) && explained >= LEAST_EXPLAINED_DOTS &&
           2 * explained >= pair->wrong;
}

static void add_part(struct picture_cause *cause, const char *part)
{
    size_t used = strlen(cause->text);
    if (*part) {
        snprintf(cause->text + used, sizeof cause->text - used, "%s%s", used ? " and " : "", part);
    }
}

static struct picture_cause described(struct change change)
{
    static const char *const recolourings[RECOLOURING_COUNT] = {
        "", "inverted", "swapped in red and blue", "swapped in the two bytes of each dot"};
    static const char *const mirrorings[MIRRORING_COUNT] = {
        "", "mirrored left to right", "mirrored top to bottom", "turned by 180 degrees"};
    struct picture_cause cause = {""};
    add_part(&cause, recolourings[change.recolouring]);
    add_part(&cause, mirrorings[change.mirroring]);
    int distance = abs(change.right + change.down);
    if (distance > 0) {
        const char *across = change.right > 0 ? "right" : "left";
        const char *along = change.down > 0 ? "down" : "up";
        struct short_text shift;
        snprintf(shift.text, sizeof shift.text, "shifted %s by %d dot%s",
                 change.right ? across : along, distance % 100000, distance > 1 ? "s" : "");
        add_part(&cause, shift.text);
    }
    return cause;
}

/* Tries no shift or, if the change is to have one, the shortest first. */
static bool find_shift(const struct comparison *pair, bool shifted, struct change *change)
{
    if (!shifted) {
        return explains(pair, *change);
    }
    int width = pair->seen->width;
    int height = pair->seen->height;
    for (int distance = 1; 2 * distance <= width || 2 * distance <= height; distance++) {
        const int shifts[][2] = {{distance, 0}, {-distance, 0}, {0, distance}, {0, -distance}};
        for (size_t i = 0; i < COUNT_OF(shifts); i++) {
            change->right = shifts[i][0];
            change->down = shifts[i][1];
            if (2 * distance <= (change->right ? width : height) && explains(pair, *change)) {
                return true;
            }
        }
    }
    return false;
}

struct picture_cause picture_cause_find(const struct picture *expected, const struct picture *seen,
                                        const int colour_bits[3])
{
    const int most_parts = 3;
    struct comparison pair = {expected, seen, colour_bits,
                              picture_compare(expected, seen, colour_bits).wrong};
    int recolourings = colour_bits[0] > 1 ? RECOLOURING_COUNT : COLOURS_INVERTED + 1;
    for (int parts = 1; parts <= most_parts && pair.wrong >= LEAST_EXPLAINED_DOTS; parts++) {
        for (int i = recolourings * MIRRORING_COUNT - 1; i >= 0; i--) {
            struct change change = {i / MIRRORING_COUNT, i % MIRRORING_COUNT};
            int shifts = parts - (change.recolouring != 0) - (change.mirroring != 0);
            if ((shifts == 0 || shifts == 1) && find_shift(&pair, shifts, &change)) {
                return described(change);
            }
        }
    }
    return (struct picture_cause){""};
}
