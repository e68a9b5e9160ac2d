/* Pictures for the inspector. Such a case passes once its picture is sent; the eye does the rest.
 */
#include "cases/unit/unit.h"

static bool is_colour(const struct module_spec *module)
{
    return module->controller->pixel_format == PIXELS_RGB565;
}

static const struct picture *stripes(bool upright)
{
    struct picture *picture = pattern_filled(DOT_DARK);
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            picture_set(picture, x, y, dot_monochrome((upright ? x : y) % 2));
        }
    }
    return picture;
}

static void show(const struct picture *picture)
{
    unit_start();
    rig_draw_frame(picture);
    rig_expect_picture(picture);
    unit_response();
}

#define PATTERN_CASE(name, place, picture, ...)                                              \
    Test(unit, show_##name, UNIT_CASE(RANK_PATTERN + (place), __VA_ARGS__, .pattern = true)) \
    {                                                                                        \
        show(picture);                                                                       \
    }

PATTERN_CASE(all_on, 0, pattern_filled(DOT_LIT), "every dot on")
PATTERN_CASE(all_off, 1, pattern_filled(DOT_DARK), "every dot off")
PATTERN_CASE(checkerboard, 2, pattern_checkerboard(1), "a checkerboard of single dots")
PATTERN_CASE(checkerboard_inverse, 2, pattern_inverted(pattern_checkerboard(1)),
             "the opposite checkerboard")
PATTERN_CASE(rows, 3, stripes(false), "every other row on")
PATTERN_CASE(columns, 4, stripes(true), "every other column on")
PATTERN_CASE(red, 5, pattern_filled((struct dot){255, 0, 0, 255}), "red all over",
             .applies = is_colour)
PATTERN_CASE(green, 6, pattern_filled((struct dot){0, 255, 0, 255}), "green all over",
             .applies = is_colour)
PATTERN_CASE(blue, 7, pattern_filled((struct dot){0, 0, 255, 255}), "blue all over",
             .applies = is_colour)
