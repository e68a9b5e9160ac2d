/* The SSD1301's commands and control bytes, each judged by what it does to the glass. */
#include "cases/generic/shared_steps.h"

#define SEND(...) rig_write(false, BYTES(case_setting("sa0") == 1 ? 0x7A : 0x78, __VA_ARGS__))
#define COMMAND(...) SEND(0x00, __VA_ARGS__)
#define DATA(...) SEND(0x40, __VA_ARGS__)

/* The rows that come in at the bottom were never written, so they are not compared. */
static const struct picture *moved_up(const struct picture *picture, int rows)
{
    struct area kept = {0, 0, picture->width, picture->height - rows};
    return pattern_patched(pattern_filled(DOT_UNWRITTEN), pattern_rolled(picture, 0, rows), kept);
}

STEP_CASE(ssd1301, inverse, start_with_noise, COMMAND(0xA7), pattern_inverted(drawn),
          "A7h inverts the glass")

Test(ssd1301, entire_display_on, BUS_CASE("A5h lights every dot"))
{
    rig_start();
    COMMAND(0xA5);

    assert_shows(pattern_filled(DOT_LIT));
}

STEP_CASE(ssd1301, scroll, start_with_noise, COMMAND(0x40 | 3, 0xD3, 4), moved_up(drawn, 3 + 4),
          "The start line and the offset both move the picture up")

STEP_CASE(ssd1301, scan_direction, start_with_noise,
          COMMAND(case_setting("upright_reversed") ? 0xC0 : 0xC8), pattern_flipped(drawn),
          "The other COM direction turns the picture over")

Test(ssd1301, control_bytes, BUS_CASE("With Co set, commands and data share one transfer"))
{
    struct picture *expected = pattern_filled(DOT_DARK);
    int column = page_column_of(30);
    picture_set(expected, 30, 8, DOT_LIT);
    picture_set(expected, 31, 9, DOT_LIT);
    picture_set(expected, 32, 15, DOT_LIT);
    rig_start();
    SEND(0x80, 0xB1, 0x80, 0x10 | column >> 4, 0x80, column & 0x0F, 0xC0, 0x01, 0x40, 0x02, 0x80);

    assert_shows(expected);
}

Test(ssd1301, split_transfers, BUS_CASE("A parameter and a run of pixels go on after a STOP"))
{
    struct picture *expected = pattern_filled(DOT_DARK);
    picture_set(expected, 5, 0, DOT_LIT);
    picture_set(expected, 6, 1, DOT_LIT);
    rig_start();
    COMMAND(0x81);
    COMMAND(0xA7); /* as an opcode it would invert the glass */
    COMMAND(PAGE_ADDRESS(0, 5));
    DATA(0x01);
    DATA(0x02);

    assert_shows(expected);
}

Test(ssd1301, modify_returns, BUS_CASE("EEh puts the column back to where E0h found it"))
{
    struct picture *expected = pattern_filled(DOT_DARK);
    picture_set(expected, 40, 18, DOT_LIT);
    picture_set(expected, 41, 17, DOT_LIT);
    rig_start();
    COMMAND(PAGE_ADDRESS(2, 40), 0xE0);
    DATA(0x01, 0x02);
    COMMAND(0xEE);
    DATA(0x04);

    assert_shows(expected);
}

Test(ssd1301, drive_settings,
     BUS_CASE("Frame rate, currents, precharge, the icon line and NOP leave the picture alone"))
{
    const struct picture *noise = start_with_noise();
    COMMAND(0xAA, 0x43, 0xAB, 0xA1, 0xD8, 0x05, 0xD9, 0x23, 0xDA, 0x10, 0xE3);
    COMMAND(PAGE_ADDRESS(8, 0));
    DATA(0x00);
    COMMAND(0xD1);

    assert_shows(noise);
}

Test(ssd1301, software_reset, BUS_CASE("After E2h and a new set-up, the chip draws again"))
{
    const struct picture *noise = pattern_noise(2);
    rig_start();
    COMMAND(0xE2, 0xA8, rig_module()->height - 1, 0xA0 | case_setting("upright_mirrored"),
            case_setting("upright_reversed") ? 0xC8 : 0xC0, 0xAF);
    rig_draw_frame(noise);

    assert_shows(noise);
}
