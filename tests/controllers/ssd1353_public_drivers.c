/*
 * Habits of public SSD1353 drivers, rebuilt as waveforms. Those that work must give no error, and
 * the real faults among them must show. AFh before DISPOFF is in ssd1353_power.c.
 */
#include "tests/controllers/ssd1353_wave.h"

Test(ssd1353_habits, cs_may_rise_anywhere_between_bytes)
{
    for (enum bus bus = BUS_SPI; bus <= BUS_6800; bus++) {
        struct wave *wave = oled_lit_on(bus, NULL);
        SEND(wave, 0x15, 7);
        DATA(wave, 9);
        SEND(wave, 0x5C);
        DATA(wave, RED, 0x07);
        DATA(wave, 0xE0);
        DATA(wave, BLUE);

        const struct result *result = oled_clean(wave);

        assert_rgb(result, 8, 0, RGB_GREEN);
        assert_rgb(result, 9, 0, RGB_BLUE);
    }
}

static void strobe_with_cs(struct wave *wave, bool dc, uint8_t byte)
{
    wave_set(wave, LINE(DC), dc, 200);
    wave_set(wave, LINE(CS), false, 100);
    wave_set(wave, byte, true, 0);
    wave_set(wave, DATA_LINES & ~byte, false, 100);
    wave_set(wave, LINE(CS), true, 100);
}

Test(ssd1353_habits, cs_may_be_the_only_strobe_with_data_changing_under_it)
{
    for (enum bus bus = BUS_8080; bus <= BUS_6800; bus++) {
        struct wave *wave = oled_lit_on(bus, NULL);
        wave_set(wave, bus == BUS_8080 ? LINE(WR) : LINE(E), bus == BUS_6800, 200);
        strobe_with_cs(wave, false, 0x5C);
        strobe_with_cs(wave, true, 0x07);
        strobe_with_cs(wave, true, 0xE0);

        const struct result *result = oled_clean(wave);

        assert_rgb(result, 0, 0, RGB_GREEN);
        cr_assert_eq(result_timing(result, bus == BUS_8080 ? "tPWLW" : "PWCSL")->worst.length_ps,
                     200 * PS_PER_NS);
    }
}

Test(ssd1353_habits, drawing_commands_work_back_to_back_at_the_16_bit_depth)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0xA0, 0xF4);
    SEND(wave, 0x26, 0x01);
    SEND(wave, 0x22, 0, 0, 159, 127, 0, 0, 63, 0, 0, 63);
    wave->now_ns += 2000000;
    SEND(wave, 0x21, 5, 6, 5, 6, 63, 0, 0);
    SEND(wave, 0x21, 0, 9, 9, 9, 0, 63, 0);

    const struct result *result = oled_clean(wave);

    assert_rgb(result, 5, 6, RGB_RED);
    cr_assert_eq(oled_count(result, RGB_GREEN), 10);
    cr_assert_eq(oled_count(result, RGB_BLUE), 160 * 128 - 11);
}

Test(ssd1353_habits, e2h_may_come_before_unlocking)
{
    struct wave *wave = wave_new(OLED, BUS_8080, NULL);
    wave_reset(wave);
    SEND(wave, 0xE2);
    SEND(wave, 0xFD, 0x12);
    oled_set_up(wave);
    oled_clean(wave);

    SEND(wave, 0xFD, 0x16);
    SEND(wave, 0xE2);
    SEND(wave, 0xFD, 0x12);
    cr_assert_null(oled_warned(wave, "reset-while-locked")->picture_doubt);
}

Test(ssd1353_habits, a_nop_may_close_a_partly_filled_window)
{
    struct wave *wave = oled_lit();
    for (int row = 0; row < 2; row++) {
        oled_window(wave, 0, row, 159, 127);
        DATA(wave, RED, RED);
        SEND(wave, 0xE3);
    }

    cr_assert_eq(oled_count(oled_clean(wave), RGB_RED), 4);
}

Test(ssd1353_habits, vcomh_with_low_bits_set_only_warns)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0xBE, 0x2F);

    assert_contains(oled_warned(wave, "ignored-bits")->findings.items[0].message, "acts as 2Ch");
}

Test(ssd1353_habits, at_132_rows_a_reversed_scan_shows_rows_4_to_131)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0xA8, 131);
    oled_red_dot(wave, 0, 4);
    oled_red_dot(wave, 1, 131);

    const struct result *result = oled_clean(wave);

    assert_rgb(result, 0, 0, RGB_RED);
    assert_rgb(result, 1, 127, RGB_RED);
}

Test(ssd1353_faults, a_grey_table_of_64_values_from_0_with_repeats_warns)
{
    uint8_t bytes[1 + 64] = {0xB8};
    for (uint8_t i = 0; i < 64; i++) {
        bytes[1 + i] = i / 2 * 2;
    }
    struct wave *wave = oled_lit();
    oled_send(wave, bytes, sizeof bytes);

    const struct result *result = wave_judge(wave);

    assert_finding(result, "grey-table-order", SEVERITY_WARNING);
    cr_assert_eq(assert_finding(result, "stray-data", SEVERITY_WARNING)->count, 1);
    assert_verdict(result, VERDICT_PASS);
}

Test(ssd1353_faults, a_grey_table_that_climbs_to_180_fails)
{
    uint8_t bytes[1 + 63] = {0xB8};
    for (int level = 1; level <= 63; level++) {
        bytes[level] = (uint8_t)(180 * level / 63);
    }
    struct wave *wave = oled_lit();
    oled_send(wave, bytes, sizeof bytes);

    assert_finding(wave_judge(wave), "parameter-range", SEVERITY_ERROR);
}

Test(ssd1353_faults, a_reset_pulse_of_5_us_fails)
{
    struct wave *wave = wave_new(OLED, BUS_8080, NULL);
    wave_set(wave, LINE(RES), false, 5000);
    wave_set(wave, LINE(RES), true, 5000);
    oled_set_up(wave);

    const struct result *result = wave_judge(wave);

    assert_finding(result, "reset-too-short", SEVERITY_ERROR);
    cr_assert_eq(result_timing(result, "t1")->verdict, VERDICT_FAIL);
}

Test(ssd1353_faults, a_serial_clock_of_10_or_20_mhz_fails)
{
    for (int64_t cycle_ns = 50; cycle_ns <= 100; cycle_ns += 50) {
        struct wave *wave = oled_lit_on(BUS_SPI, NULL);
        wave->shape.strobe_ns = wave->shape.gap_ns = wave->shape.data_setup_ns = cycle_ns / 2;
        oled_red_dot(wave, 1, 1);

        const struct result *result = wave_judge(wave);

        assert_verdict(result, VERDICT_FAIL);
        cr_assert_eq(result_timing(result, "tcycle")->verdict, VERDICT_FAIL);
        cr_assert_eq(result_timing(result, "tcycle")->worst.length_ps, cycle_ns * PS_PER_NS);
    }
}

Test(ssd1353_faults, stray_bytes_after_commands_warn_and_reach_no_pixel)
{
    static const uint8_t opcodes[] = {0xAE, 0xB9, 0xA6, 0xA4, 0xAF};
    uint8_t stray[128];
    memset(stray, 0xFF, sizeof stray);
    struct wave *wave = oled_lit();
    for (size_t i = 0; i < COUNT_OF(opcodes); i++) {
        SEND(wave, opcodes[i]);
        wave_write(wave, true, stray, sizeof stray);
    }

    const struct result *result = oled_warned(wave, "stray-data");

    cr_assert_eq(result->findings.items[0].count, 5 * 128);
    cr_assert_eq(oled_count(result, RGB_DARK), 160 * 128);
}

static enum picture_state state_against(struct wave *wave, struct dot first_dot)
{
    struct picture *expected = keep(picture_new(160, 128), (GDestroyNotify)picture_free);
    picture_set(expected, 0, 0, first_dot);
    wave->setup.expected = expected;
    return wave_judge(wave)->picture_state;
}

Test(ssd1353_faults, pixels_with_the_low_byte_first_give_a_wrong_picture)
{
    const struct dot red = {255, 0, 0, 255};
    struct wave *wave = oled_lit();
    oled_red_dot(wave, 0, 0);
    cr_assert_eq(state_against(wave, red), PICTURE_MATCHES);

    DATA(wave, 0x00, 0xF8);
    cr_assert_eq(state_against(wave, red), PICTURE_WRONG);
}

Test(ssd1353_faults, a_line_with_colour_b_twice_gives_a_wrong_picture)
{
    const struct dot green = {0, 255, 0, 255};
    struct wave *wave = oled_lit();
    SEND(wave, 0x21, 0, 0, 9, 0, 0, 63, 0);
    cr_assert_eq(state_against(wave, green), PICTURE_MATCHES);

    SEND(wave, 0x21, 0, 0, 9, 0, 0, 63, 63);
    cr_assert_eq(state_against(wave, green), PICTURE_WRONG);
}
