/* The ST7565P's commands, each judged by what it does to the glass or to a read. */
#include "cases/generic/shared_steps.h"

#define COMMAND(...) rig_write(false, BYTES(__VA_ARGS__))

STEP_CASE(st7565p, inverse, start_with_noise, COMMAND(0xA7), pattern_inverted(drawn),
          "A7h inverts the glass")

STEP_CASE(st7565p, all_points_on, start_with_noise, COMMAND(0xA7, 0xA5), pattern_filled(DOT_LIT),
          "A5h lights every dot, and outranks A7h")

STEP_CASE(st7565p, start_line, start_with_noise, COMMAND(0x40 | 21), pattern_rolled(drawn, 0, 21),
          "The start line rolls the picture", .applies = shows_all_lines)

STEP_CASE(st7565p, common_direction, start_with_noise,
          COMMAND(case_setting("upright_reversed") ? 0xC0 : 0xC8), pattern_flipped(drawn),
          "The other COM direction turns the picture over", .applies = shows_all_lines)

Test(st7565p, segment_direction, BUS_CASE("The other ADC direction mirrors what is written next"))
{
    struct picture *expected = pattern_filled(DOT_DARK);
    int column = PAGE_SEGMENTS - page_column_of(0) - rig_module()->width;
    picture_set(expected, expected->width - 1, 0, DOT_LIT);
    rig_start();
    COMMAND(case_setting("upright_mirrored") ? 0xA0 : 0xA1, 0xB0, 0x10 | column >> 4,
            column & 0x0F);
    rig_write(true, BYTES(0x01));

    assert_shows(expected);
}

Test(st7565p, software_reset, BUS_CASE("E2h clears the start line, and keeps RAM"))
{
    const struct picture *noise = start_with_noise();
    COMMAND(0x40 | 9, 0xE2);
    COMMAND(case_setting("upright_reversed") ? 0xC8 : 0xC0, 0x20 | case_setting("resistor_ratio"),
            0x81, case_setting("volume"));

    assert_shows(noise);
}

Test(st7565p, indicator, BUS_CASE("The static indicator and NOP leave the picture alone"))
{
    const struct picture *noise = start_with_noise();
    COMMAND(0xAD, 0x03, 0xE3, 0xAC, 0xE3);
    rig_expect_picture(noise);

    const struct rig_capture *capture = rig_capture();

    assert_picture_matches(capture);
    int place = transcript_find(capture->transcript, 0xAD, 0);
    cr_assert(place >= 0, "ADh was not decoded");
    cr_assert_eq(transcript_entry(capture->transcript, (size_t)place)->call.parameters[0], 0x03);
}

Test(st7565p, modify_returns, BUS_CASE("EEh puts the column back to where E0h found it"))
{
    struct picture *expected = pattern_filled(DOT_DARK);
    picture_set(expected, 10, 2, DOT_LIT);
    picture_set(expected, 11, 1, DOT_LIT);
    rig_start();
    COMMAND(PAGE_ADDRESS(0, 10));
    COMMAND(0xE0);
    rig_write(true, BYTES(0x01, 0x02));
    COMMAND(0xEE);
    rig_write(true, BYTES(0x04));

    assert_shows(expected);
}

Test(st7565p, modify_reads,
     BUS_CASE("In read-modify-write, reads leave the column alone", .applies = bus_can_read))
{
    rig_start();
    COMMAND(PAGE_ADDRESS(1, 20));
    rig_write(true, BYTES(0x5A, 0xC3));
    COMMAND(PAGE_ADDRESS(1, 20));
    COMMAND(0xE0);
    size_t first = rig_read(true, 3);
    rig_write(true, BYTES(0xFF));
    size_t second = rig_read(true, 2);
    COMMAND(0xEE);

    const uint8_t *output = rig_capture()->output;

    cr_assert_eq(output[first + 2], 0x5A, "a repeated read moved on");
    cr_assert_eq(output[second + 1], 0xC3, "a write did not move on");
}

Test(st7565p, status,
     BUS_CASE("The status follows ADC and display on/off", .applies = bus_can_read))
{
    rig_start();
    COMMAND(0xA1);
    size_t mirrored_and_on = rig_read(false, 1);
    COMMAND(0xA0, 0xAE);
    size_t normal_and_off = rig_read(false, 1);

    const uint8_t *output = rig_capture()->output;

    cr_assert_eq(output[mirrored_and_on], 0x00, "read %02Xh", output[mirrored_and_on]);
    cr_assert_eq(output[normal_and_off], 0x60, "read %02Xh", output[normal_and_off]);
}
