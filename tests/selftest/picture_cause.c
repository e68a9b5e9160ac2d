#include "decoders/core/picture_cause.h"

#include "tests/support/scratch.h"

#define WIDTH 48
#define HEIGHT 32

static const int monochrome[3] = {1, 1, 1};
static const int rgb565[3] = {5, 6, 5};

static struct picture *filled(struct dot dot)
{
    struct picture *picture = keep(picture_new(WIDTH, HEIGHT), free);
    picture_fill(picture, dot);
    return picture;
}

static struct picture *noise(uint32_t seed, bool coloured)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    struct picture *picture = filled(DOT_DARK);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        uint32_t bits = g_rand_int(random);
        picture->dots[i] = coloured ? (struct dot){bits & 0xF8, bits >> 8 & 0xFC, bits >> 16, 255}
                                    : dot_monochrome(bits & 1);
    }
    return picture;
}

/* What leaves the glass comes back at its other edge. */
static struct picture *moved(const struct picture *from, int x_sign, int y_sign, int right,
                             int down)
{
    struct picture *to = filled(DOT_DARK);
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            picture_set(to, ((x_sign > 0 ? x : WIDTH - 1 - x) + right + WIDTH) % WIDTH,
                        ((y_sign > 0 ? y : HEIGHT - 1 - y) + down + HEIGHT) % HEIGHT,
                        picture_get(from, x, y));
        }
    }
    return to;
}

Test(picture_cause, moves_are_named)
{
    static const struct {
        int x_sign, y_sign, right, down;
        const char *text;
    } moves[] = {{1, 1, 1, 0, "shifted right by 1 dot"},
                 {1, 1, -23, 0, "shifted left by 23 dots"},
                 {1, 1, 0, 8, "shifted down by 8 dots"},
                 {1, 1, 0, -2, "shifted up by 2 dots"},
                 {-1, 1, 0, 0, "mirrored left to right"},
                 {1, -1, 0, 0, "mirrored top to bottom"},
                 {-1, -1, 0, 0, "turned by 180 degrees"},
                 {-1, 1, 4, 0, "mirrored left to right and shifted right by 4 dots"},
                 {1, 1, 0, 0, ""}};
    const struct picture *expected = noise(1, false);
    for (size_t i = 0; i < COUNT_OF(moves); i++) {
        const struct picture *seen =
            moved(expected, moves[i].x_sign, moves[i].y_sign, moves[i].right, moves[i].down);
        struct picture_cause cause = picture_cause_find(expected, seen, monochrome);
        cr_expect_str_eq(cause.text, moves[i].text);
    }
}

Test(picture_cause, changes_of_colour_are_named)
{
    const struct picture *expected = noise(2, true);
    struct picture *seen[] = {filled(DOT_DARK), filled(DOT_DARK), filled(DOT_DARK)};
    const char *texts[] = {"inverted", "swapped in red and blue",
                           "swapped in the two bytes of each dot"};
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        struct dot dot = expected->dots[i];
        uint8_t high = dot.red | dot.green >> 5;
        uint8_t low = (uint8_t)(dot.green << 3 | dot.blue >> 3);
        seen[0]->dots[i] = (struct dot){255 - dot.red, 255 - dot.green, 255 - dot.blue, 255};
        seen[1]->dots[i] = (struct dot){dot.blue, dot.green, dot.red, 255};
        seen[2]->dots[i] = (struct dot){low & 0xF8, (uint8_t)(low << 5 | high >> 5 << 2),
                                        (uint8_t)(high << 3), 255};
    }
    for (size_t i = 0; i < COUNT_OF(seen); i++) {
        struct picture_cause cause = picture_cause_find(expected, seen[i], rgb565);
        cr_expect_str_eq(cause.text, texts[i]);
    }
}

Test(picture_cause, no_cause_is_made_up)
{
    struct picture *logo = filled(DOT_DARK);
    picture_copy_area(logo, noise(3, false), (struct area){0, 0, 8, 8});
    struct picture *nearly_shifted = moved(noise(4, false), 1, 1, 2, 0);
    nearly_shifted->dots[WIDTH / 2] = dot_monochrome(!nearly_shifted->dots[WIDTH / 2].red);
    const struct picture *pairs[][2] = {{logo, filled(DOT_DARK)},
                                        {filled(DOT_LIT), filled(DOT_DARK)},
                                        {logo, filled(DOT_UNWRITTEN)},
                                        {noise(4, false), noise(5, false)},
                                        {noise(4, false), nearly_shifted}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        struct picture_cause cause = picture_cause_find(pairs[i][0], pairs[i][1], monochrome);
        cr_expect_str_empty(cause.text, "pair %zu is %s", i, cause.text);
    }
}
