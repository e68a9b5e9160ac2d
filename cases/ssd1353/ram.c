/* The SSD1353's ways into RAM. Where the bus can read, the module must hand the result back. */
#include "cases/ssd1353/steps.h"

static const struct area corner = {0, 0, 24, 16}; /* holds all that these cases draw */

/* In 65k colours: the two bytes of each, and the dot. */
#define RED 0xF8, 0x00
#define GREEN 0x07, 0xE0
#define BLUE 0x00, 0x1F
#define WHITE 0xFF, 0xFF
#define DOT_RED ((struct dot){255, 0, 0, 255})
#define DOT_GREEN ((struct dot){0, 255, 0, 255})
#define DOT_BLUE ((struct dot){0, 0, 255, 255})

static struct dot dot_of_levels(unsigned red, unsigned green, unsigned blue)
{
    return (struct dot){level_widened(red, 6), level_widened(green, 6), level_widened(blue, 6),
                        255};
}

static struct picture *start_dark(void)
{
    rig_start();
    return pattern_filled(DOT_DARK);
}

static void fill(struct picture *picture, struct area area, struct dot dot)
{
    picture_copy_area(picture, pattern_filled(dot), area);
}

static void begin_writing(struct area area)
{
    COMMAND(0x15, column_at(area.x), column_at(area.x + area.width - 1));
    COMMAND(0x75, area.y, area.y + area.height - 1);
    COMMAND(0x5C);
}

static const struct rig_capture *assert_ram_holds(const struct picture *expected)
{
    bool reading = bus_can_read(rig_module());
    COMMAND(0xA0, COLOURS_65K | upright());
    size_t place = reading ? rig_read_area(corner) : 0;
    rig_expect_picture(expected);

    const struct rig_capture *capture = rig_capture();

    assert_picture_matches(capture);
    if (reading) {
        struct picture_difference difference = picture_compare(
            rig_area_read(capture, place, corner), expected, rig_module()->controller->colour_bits);
        cr_assert(difference.wrong == 0, "%zu dots read back wrong, the first at x=%d, y=%d",
                  difference.wrong, difference.first_x, difference.first_y);
    }
    return capture;
}

Test(ssd1353, windows, BUS_CASE("The pointer wraps round a window, along rows and along columns"))
{
    struct picture *expected = start_dark();
    begin_writing((struct area){2, 3, 2, 2});
    rig_write(true, BYTES(BLUE, GREEN, BLUE, WHITE, RED));
    COMMAND(0xA0, COLOURS_65K | upright() | VERTICAL);
    begin_writing((struct area){12, 3, 2, 2});
    rig_write(true, BYTES(GREEN, BLUE, GREEN, WHITE, RED));
    for (int x = 2; x <= 12; x += 10) {
        picture_set(expected, x, 3, DOT_RED);
        picture_set(expected, x + 1, 3, DOT_GREEN);
        picture_set(expected, x, 4, DOT_BLUE);
        picture_set(expected, x + 1, 4, DOT_LIT);
    }

    assert_ram_holds(expected);
}

Test(ssd1353, depths, BUS_CASE("Pixels arrive in 256 and in 262k colours"))
{
    struct picture *expected = start_dark();
    COMMAND(0xA0, COLOURS_256 | upright());
    begin_writing((struct area){0, 0, 2, 1});
    rig_write(true, BYTES(0x8E, 0x71));
    picture_set(expected, 0, 0, dot_of_levels(39, 24, 47));
    picture_set(expected, 1, 0, dot_of_levels(24, 39, 16));
    COMMAND(0xA0, COLOURS_262K | upright());
    begin_writing((struct area){0, 1, 1, 1});
    rig_write(true, BYTES(1, 42, 62));
    picture_set(expected, 0, 1, dot_of_levels(1, 42, 62));

    const struct result *result = assert_ram_holds(expected)->result;

    struct picture_difference all_bits =
        picture_compare(expected, result->picture, (const int[]){6, 6, 6});
    cr_assert(all_bits.wrong == 0, "the lowest bit of a colour is wrong");
}

Test(ssd1353, remap, BUS_CASE("A0h mirrors the columns and swaps red and blue"))
{
    struct picture *expected = start_dark();
    int column = RAM_COLUMNS - 1 - column_at(5);
    COMMAND(0xA0, COLOURS_65K | (upright() ^ MIRRORED ^ COLOURS_SWAPPED));
    COMMAND(0x15, column, column + 1);
    COMMAND(0x75, 0, 0);
    COMMAND(0x5C);
    rig_write(true, BYTES(RED, GREEN));
    picture_set(expected, 5, 0, DOT_BLUE);
    picture_set(expected, 4, 0, DOT_GREEN);

    assert_shows(expected);
}

#define DRAW(...) (COMMAND(__VA_ARGS__), wait_for_drawing())

Test(ssd1353, shapes, BUS_CASE("Lines, and rectangles with and without fill, are drawn"))
{
    struct picture *expected = start_dark();
    DRAW(0x21, column_at(0), 0, column_at(23), 0, 63, 0, 0);
    fill(expected, (struct area){0, 0, 24, 1}, DOT_RED);
    DRAW(0x21, column_at(23), 15, column_at(23), 2, 0, 63, 0);
    fill(expected, (struct area){23, 2, 1, 14}, DOT_GREEN);
    COMMAND(0x26, 0x00);
    DRAW(0x22, column_at(1), 2, column_at(8), 9, 0, 0, 63, 63, 63, 63);
    fill(expected, (struct area){1, 2, 8, 8}, DOT_BLUE);
    fill(expected, (struct area){2, 3, 6, 6}, DOT_DARK);
    COMMAND(0x26, 0x01);
    DRAW(0x22, column_at(11), 2, column_at(18), 9, 63, 63, 63, 10, 20, 30);
    fill(expected, (struct area){11, 2, 8, 8}, DOT_LIT);
    fill(expected, (struct area){12, 3, 6, 6}, dot_of_levels(10, 20, 30));

    assert_ram_holds(expected);
}

Test(ssd1353, copy, BUS_CASE("An area is copied, plain and inverted"))
{
    struct picture *expected = start_with_patch((struct area){0, 0, 8, 8});
    const struct picture *moved = pattern_rolled(expected, -10, -1);
    const struct picture *inverted = pattern_inverted(pattern_rolled(expected, -3, -8));
    DRAW(0x23, column_at(0), 0, column_at(7), 7, column_at(10), 1);
    picture_copy_area(expected, moved, (struct area){10, 1, 8, 8});
    COMMAND(0x26, 0x10);
    DRAW(0x23, column_at(0), 0, column_at(5), 7, column_at(3), 8);
    picture_copy_area(expected, inverted, (struct area){3, 8, 6, 8});

    assert_ram_holds(expected);
}

Test(ssd1353, dim_and_clear, BUS_CASE("One window is dimmed, and another cleared"))
{
    struct picture *expected = start_dark();
    COMMAND(0x26, 0x01);
    DRAW(0x22, column_at(0), 0, column_at(23), 15, 63, 15, 16, 63, 15, 16);
    fill(expected, corner, dot_of_levels(63, 15, 16));
    DRAW(0x24, column_at(2), 3, column_at(9), 7);
    fill(expected, (struct area){2, 3, 8, 5}, dot_of_levels(15, 15, 4));
    DRAW(0x25, column_at(12), 4, column_at(20), 13);
    fill(expected, (struct area){12, 4, 9, 10}, DOT_DARK);

    assert_ram_holds(expected);
}
