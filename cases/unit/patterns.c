/* Pictures for the inspector. Such a case passes once its picture is sent; the eye does the rest.
 */
#include "cases/unit/unit.h"

#define PATTERN_CASE(place, ...) UNIT_CASE(RANK_PATTERN + (place), __VA_ARGS__, .pattern = true)

static bool is_colour(const struct module_spec *module)
{
    return module->controller->pixel_format == PIXELS_RGB565;
}

static void show(const struct picture *picture)
{
    unit_start();
    rig_draw_frame(picture);
    rig_expect_picture(picture);
    unit_response();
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

Test(unit, show_all_on, PATTERN_CASE(0, "every dot on"))
{
    show(pattern_filled(DOT_LIT));
}

Test(unit, show_all_off, PATTERN_CASE(1, "every dot off"))
{
    show(pattern_filled(DOT_DARK));
}

Test(unit, show_checkerboard, PATTERN_CASE(2, "a checkerboard of single dots"))
{
    show(pattern_checkerboard(1));
}

Test(unit, show_checkerboard_inverse, PATTERN_CASE(2, "the opposite checkerboard"))
{
    show(pattern_inverted(pattern_checkerboard(1)));
}

Test(unit, show_rows, PATTERN_CASE(3, "every other row on"))
{
    show(stripes(false));
}

Test(unit, show_columns, PATTERN_CASE(4, "every other column on"))
{
    show(stripes(true));
}

Test(unit, show_red, PATTERN_CASE(5, "red all over", .applies = is_colour))
{
    show(pattern_filled((struct dot){255, 0, 0, 255}));
}

Test(unit, show_green, PATTERN_CASE(6, "green all over", .applies = is_colour))
{
    show(pattern_filled((struct dot){0, 255, 0, 255}));
}

Test(unit, show_blue, PATTERN_CASE(7, "blue all over", .applies = is_colour))
{
    show(pattern_filled((struct dot){0, 0, 255, 255}));
}
