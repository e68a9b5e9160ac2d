/* The SSD1353's commands that change how RAM is shown, and those that must leave it alone. */
#include "cases/ssd1353/steps.h"

#define NOT_DRIVEN (-1)

/* Inverted, a line that is driven is light, and so differs from one that is not. */
static const struct picture *start_inverted(void)
{
    const struct picture *picture = start_with_inner_patch();
    COMMAND(0xA7);
    return pattern_inverted(picture);
}

/* Line y shows row `row_at(y)` of an inverted picture. RAM beyond the glass is light too. */
static const struct picture *rescanned(const struct picture *inverted, int (*row_at)(int y))
{
    struct picture *picture = pattern_filled(DOT_DARK);
    for (int y = 0; y < picture->height; y++) {
        int row = row_at(y);
        for (int x = 0; x < picture->width && row != NOT_DRIVEN; x++) {
            picture_set(picture, x, y,
                        row < inverted->height ? picture_get(inverted, x, row) : DOT_LIT);
        }
    }
    return picture;
}

STEP_CASE(ssd1353, all_on, start_with_inner_patch, COMMAND(0xA5), pattern_filled(DOT_LIT),
          "A5h lights every dot")

STEP_CASE(ssd1353, all_off, start_inverted, COMMAND(0xA6), pattern_filled(DOT_DARK),
          "A6h darkens every dot")

static int row_from_line_13(int y)
{
    return (y + 13) % RAM_ROWS;
}

STEP_CASE(ssd1353, start_line, start_inverted, COMMAND(0xA1, 13),
          rescanned(drawn, row_from_line_13),
          "A7h inverts, and the start line rolls through all 132 rows")

static int row_at_offset_13(int y)
{
    return row_from_line_13(y) < rig_module()->height ? row_from_line_13(y) : NOT_DRIVEN;
}

STEP_CASE(ssd1353, offset, start_inverted, COMMAND(0xA2, 13), rescanned(drawn, row_at_offset_13),
          "The offset moves the scan, with the lines that it leaves dark")

/* The scan shrinks towards COM0, which is at the bottom of glass that is upright when reversed. */
static int row_of_16(int y)
{
    int row = upright() & REVERSED ? y - (rig_module()->height - 16) : y;
    return row >= 0 && row < 16 ? row : NOT_DRIVEN;
}

STEP_CASE(ssd1353, multiplex, start_inverted, COMMAND(0xA8, 15), rescanned(drawn, row_of_16),
          "At a multiplex ratio of 16, the other lines are dark")

STEP_CASE(ssd1353, scan_direction, start_with_inner_patch,
          COMMAND(0xA0, COLOURS_65K | (upright() ^ REVERSED)), pattern_flipped(drawn),
          "The other COM direction turns the picture over")

static bool has_split_lines_in_pairs(const struct module_spec *module)
{
    return (int)module_setting(module, "upright_remap") & SPLIT && module->height % 2 == 0;
}

static int other_row_of_pair(int y)
{
    return y ^ 1;
}

STEP_CASE(ssd1353, com_halves, start_inverted,
          COMMAND(0xA0, COLOURS_65K | (upright() ^ HALVES_SWAPPED)),
          rescanned(drawn, other_row_of_pair), "Swapping the COM halves swaps odd and even lines",
          .applies = has_split_lines_in_pairs)

/* Each value is the chip's reset value or a gentler one, so that no glass is overdriven. */
Test(ssd1353, drive, BUS_CASE("Drive settings, grey tables and dim mode keep the picture"))
{
    uint8_t grey_table[1 + 63] = {0xB8};
    for (uint8_t level = 1; level <= 63; level++) {
        grey_table[level] = level;
    }
    const struct picture *picture = start_with_inner_patch();
    COMMAND(0x87, 0x07);
    COMMAND(0x8A, 0x02);
    COMMAND(0xB1, 0x74);
    COMMAND(0xB3, 0xC0);
    COMMAND(0xB4, 0x07);
    COMMAND(0xBB, 0x3E);
    COMMAND(0xBE, 0x3C);
    send_command(grey_table, sizeof grey_table);
    COMMAND(0xB9);
    COMMAND(0xAB, 0x00, 0x40, 0x40, 0x40, 0x0F);
    COMMAND(0xAC);

    assert_shows(picture);
}

Test(ssd1353, lock, BUS_CASE("After a lock and an unlock, commands are obeyed again"))
{
    const struct picture *picture = start_with_inner_patch();
    COMMAND(0xFD, 0x16);
    COMMAND(0xE3);
    COMMAND(0xFD, 0x12);
    COMMAND(0xA7);

    assert_shows(pattern_inverted(picture));
}

Test(ssd1353, software_reset, BUS_CASE("After E2h the chip can be set up and drawn to again"))
{
    const struct picture *noise = pattern_noise(54);
    rig_start();
    COMMAND(0xA1, 9);
    COMMAND(0xAE);
    COMMAND(0xE2);
    wait_for_drawing();
    COMMAND(0xA8, rig_module()->height - 1);
    COMMAND(0xA0, COLOURS_65K | upright());
    COMMAND(0xA1, 0);
    COMMAND(0x25, 0, 0, RAM_COLUMNS - 1, RAM_ROWS - 1);
    wait_for_drawing();
    rig_draw_area(noise, pattern_inner_area());
    COMMAND(0xAF);

    assert_shows(pattern_patched(pattern_filled(DOT_DARK), noise, pattern_inner_area()));
}

Test(ssd1353, scroll, BUS_CASE("After scrolling, rewritten RAM is shown in its place"))
{
    const uint32_t several_steps_us = 60000;
    const struct picture *picture = start_with_inner_patch();
    COMMAND(0xA3, 0, rig_module()->height);
    COMMAND(0x27, 1, 0, rig_module()->height, 1, 0);
    COMMAND(0x2F);
    rig_delay_us(several_steps_us);
    COMMAND(0x2E);
    COMMAND(0x25, 0, 0, RAM_COLUMNS - 1, RAM_ROWS - 1);
    wait_for_drawing();
    rig_draw_area(picture, pattern_inner_area());

    assert_shows(picture);
}
