/*
 * The march MATS+ over the RAM that the glass shows, a row or a page at a time:
 *
 *     write all; upwards: read, write the inverse; downwards: read the inverse, write
 *
 * Its background is noise, so two addresses that share a cell show within a row too. A colour
 * glass is marched in halves, or a large one in eighths, since its steps would not fit the Pico at
 * once. The rest is cleared after the first pass, to show an address line that joins two parts.
 */
#include "cases/harness/context.h"
#include "cases/harness/pixels.h"
#include "cases/unit/chips.h"

#define PAGE_ROWS 8

static enum pixel_format format(void)
{
    return rig_module()->controller->pixel_format;
}

static int part_count(const struct module_spec *module)
{
    if (module_has_large_glass(module)) {
        return 8;
    }
    return module->controller->pixel_format == PIXELS_RGB565 ? 2 : 1;
}

static bool is_marched_in_halves(const struct module_spec *module)
{
    return bus_can_read(module) && part_count(module) == 2;
}

static bool is_marched_in_eighths(const struct module_spec *module)
{
    return bus_can_read(module) && part_count(module) == 8;
}

static struct area strip_at(int y)
{
    return (struct area){0, y, rig_module()->width,
                         format() == PIXELS_PAGES ? MIN(PAGE_ROWS, rig_module()->height - y) : 1};
}

static void fail_at(int x, int y, size_t wrong_dots)
{
    const struct module_spec *module = rig_module();
    char address[64];
    if (format() == PIXELS_PAGES) {
        int column = (int)module_setting(module, "first_column") + x;
        g_snprintf(address, sizeof address, "page %d, column %d, bit %d", y / PAGE_ROWS, column,
                   y % PAGE_ROWS);
    } else if (format() == PIXELS_ROWS) {
        int dots = (int)module_setting(module, "font_width");
        g_snprintf(address, sizeof address, "address %04Xh, bit %d",
                   y * ((module->width + dots - 1) / dots) + x / dots, dots - 1 - x % dots);
    } else {
        g_snprintf(address, sizeof address, "row %d, column %d", y,
                   (int)module_setting(module, "first_column") + x);
    }
    cr_assert_fail("bad RAM cell at %s (the dot at x=%d, y=%d); %zu wrong in the pass", address, x,
                   y, wrong_dots);
}

static void assert_pass(const uint8_t *output, const size_t *places, int top, int bottom,
                        const struct picture *expected)
{
    struct picture *read = pattern_filled(DOT_UNWRITTEN);
    for (int y = top; y < bottom; y += strip_at(y).height) {
        pixels_unpack(format(), output + places[y], strip_at(y), read);
    }
    struct picture_difference difference =
        picture_compare(read, expected, rig_module()->controller->colour_bits);
    if (difference.wrong) {
        fail_at(difference.first_x, difference.first_y, difference.wrong);
    }
    cr_assert(difference.compared == (size_t)(read->width * (bottom - top)), "dots were left out");
}

static void march(int top, int bottom)
{
    const struct area glass = rig_glass();
    const struct picture *background = pattern_noise(1);
    const struct picture *inverse = pattern_inverted(background);
    size_t *upwards = case_keep(g_new0(size_t, glass.height));
    size_t *downwards = case_keep(g_new0(size_t, glass.height));
    int step = strip_at(0).height;
    unit_start();
    rig_draw_area(background, (struct area){0, top, glass.width, bottom - top});
    if (top > 0) {
        rig_draw_area(pattern_filled(DOT_DARK), (struct area){0, 0, glass.width, top});
    }
    if (bottom < glass.height) {
        rig_draw_area(pattern_filled(DOT_DARK),
                      (struct area){0, bottom, glass.width, glass.height - bottom});
    }
    for (int y = top; y < bottom; y += step) {
        upwards[y] = rig_read_area(strip_at(y));
        rig_draw_area(inverse, strip_at(y));
    }
    for (int y = top + (bottom - 1 - top) / step * step; y >= top; y -= step) {
        downwards[y] = rig_read_area(strip_at(y));
        rig_draw_area(background, strip_at(y));
    }

    const uint8_t *output = unit_response()->output;

    assert_pass(output, upwards, top, bottom, background);
    assert_pass(output, downwards, top, bottom, inverse);
}

static void march_part(int part)
{
    int parts = part_count(rig_module());
    int height = rig_module()->height;
    march(height * part / parts, height * (part + 1) / parts);
}

Test(unit, ram,
     UNIT_CASE(RANK_RAM, "The display RAM passes a march test",
               .operations = CAN_DRAW_AREA | CAN_READ_AREA, .applies = bus_can_read))
{
    march_part(0);
}

Test(unit, ram_lower_half,
     UNIT_CASE(RANK_RAM, "The lower half of the display RAM passes a march test",
               .operations = CAN_DRAW_AREA | CAN_READ_AREA, .applies = is_marched_in_halves))
{
    march_part(1);
}

#define EIGHTH_CASE(number)                                                                        \
    Test(unit, ram_part_##number,                                                                  \
         UNIT_CASE(RANK_RAM, "Part " #number " of the display RAM passes a march test",            \
                   .operations = CAN_DRAW_AREA | CAN_READ_AREA, .applies = is_marched_in_eighths)) \
    {                                                                                              \
        march_part((number)-1);                                                                    \
    }

EIGHTH_CASE(2)
EIGHTH_CASE(3)
EIGHTH_CASE(4)
EIGHTH_CASE(5)
EIGHTH_CASE(6)
EIGHTH_CASE(7)
EIGHTH_CASE(8)
