#include "cases/harness/patterns.h"

#include "cases/harness/context.h"

/* Drivers take rows in pages of 8, and columns in whole bytes of 6 or 8 dots. */
#define ROW_STEP 8
#define COLUMN_STEP 24

static bool is_colour(void)
{
    return case_context.module->controller->pixel_format == PIXELS_RGB565;
}

struct picture *pattern_filled(struct dot dot)
{
    struct picture *picture =
        case_keep(picture_new(case_context.module->width, case_context.module->height));
    picture_fill(picture, dot);
    return picture;
}

struct picture *pattern_checkerboard(int square_dots)
{
    struct picture *picture = pattern_filled(DOT_DARK);
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            picture_set(picture, x, y, dot_monochrome((x / square_dots + y / square_dots) % 2));
        }
    }
    return picture;
}

struct picture *pattern_noise(uint32_t seed)
{
    struct picture *picture = pattern_filled(DOT_DARK);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (int i = 0; i < picture->width * picture->height; i++) {
        uint32_t bits = g_rand_int(random);
        picture->dots[i] = is_colour() ? dot_from_rgb565(bits) : dot_monochrome(bits & 1);
    }
    return picture;
}

/* Red, green and blue bands on a colour module; else stripes that get wider. */
static struct dot ramp_dot(int x, int y, int width, int height)
{
    if (!is_colour()) {
        return dot_monochrome(x * x / (2 * width) % 2);
    }
    const unsigned level = (unsigned)(32 * x / width);
    const unsigned bands[] = {level << 11, level << 6, level};
    return dot_from_rgb565(bands[3 * y / height]);
}

struct picture *pattern_test_card(void)
{
    struct picture *picture = pattern_noise(0);
    int width = picture->width;
    int height = picture->height;
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            int from_edge = MIN(MIN(x, width - 1 - x), MIN(y, height - 1 - y));
            if (from_edge < 3) {
                picture_set(picture, x, y, dot_monochrome(from_edge == 0));
            } else if (y < height / 2 && x < width / 3) {
                picture_set(picture, x, y, dot_monochrome(x <= y));
            } else if (y < height / 2) {
                picture_set(picture, x, y, ramp_dot(x, y, width, height / 2));
            }
        }
    }
    return picture;
}

struct picture *pattern_inverted(const struct picture *picture)
{
    struct picture *inverted = case_keep(picture_copy(picture));
    for (int i = 0; i < picture->width * picture->height; i++) {
        struct dot dot = picture->dots[i];
        inverted->dots[i] = (struct dot){255 - dot.red, 255 - dot.green, 255 - dot.blue, dot.alpha};
    }
    return inverted;
}

/* A dot comes from `start + direction * place` along an axis, wrapped round. */
struct axis {
    int start;
    int direction;
};

static int source_along(struct axis axis, int place, int length)
{
    return ((axis.start + axis.direction * place) % length + length) % length;
}

static struct picture *rearranged(const struct picture *picture, struct axis across,
                                  struct axis down)
{
    struct picture *result = case_keep(picture_copy(picture));
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            picture_set(result, x, y,
                        picture_get(picture, source_along(across, x, picture->width),
                                    source_along(down, y, picture->height)));
        }
    }
    return result;
}

struct picture *pattern_mirrored(const struct picture *picture)
{
    return rearranged(picture, (struct axis){-1, -1}, (struct axis){0, 1});
}

struct picture *pattern_flipped(const struct picture *picture)
{
    return rearranged(picture, (struct axis){0, 1}, (struct axis){-1, -1});
}

struct picture *pattern_rolled(const struct picture *picture, int left, int up)
{
    return rearranged(picture, (struct axis){left, 1}, (struct axis){up, 1});
}

struct picture *pattern_patched(const struct picture *picture, const struct picture *patch,
                                struct area area)
{
    struct picture *patched = case_keep(picture_copy(picture));
    picture_copy_area(patched, patch, area);
    return patched;
}

struct area pattern_inner_area(void)
{
    const struct module_spec *module = case_context.module;
    int x = module->width >= 3 * COLUMN_STEP ? COLUMN_STEP : 0;
    int y = module->height >= 3 * ROW_STEP ? ROW_STEP : 0;
    return (struct area){x, y, MIN(2 * COLUMN_STEP, module->width - x),
                         MIN(2 * ROW_STEP, module->height - y)};
}
