/* The SSD1353's rules on commands and data, each from both sides. */
#include "tests/controllers/ssd1353_wave.h"

struct boundary {
    size_t size;
    uint8_t inside[11];
    uint8_t outside[11];
};

static void try_boundaries(const struct boundary *rows, size_t count, const char *rule_id,
                           enum severity severity)
{
    for (size_t i = 0; i < count; i++) {
        struct wave *inside = oled_lit();
        oled_send(inside, rows[i].inside, rows[i].size);
        assert_no_findings(wave_judge(inside));
        struct wave *outside = oled_lit();
        oled_send(outside, rows[i].outside, rows[i].size);
        const struct result *result = wave_judge(outside);
        cr_assert_eq(result->findings.count, 1, "row %zu of %s", i, rule_id);
        assert_finding(result, rule_id, severity);
    }
}

Test(ssd1353_rules, a_parameter_out_of_range_is_an_error)
{
    static const struct boundary rows[] = {
        {3, {0x15, 0, 159}, {0x15, 0, 160}},
        {3, {0x15, 159, 159}, {0x15, 160, 159}},
        {3, {0x75, 0, 131}, {0x75, 0, 132}},
        {3, {0x75, 131, 131}, {0x75, 132, 131}},
        {2, {0xA1, 131}, {0xA1, 132}},
        {2, {0xA2, 131}, {0xA2, 132}},
        {3, {0xA3, 8, 120}, {0xA3, 8, 121}},
        {2, {0xA8, 15}, {0xA8, 14}},
        {2, {0xA8, 131}, {0xA8, 132}},
        {2, {0xB1, 0x21}, {0xB1, 0x20}},
        {2, {0xB1, 0x2F}, {0xB1, 0x1F}},
        {8, {0x21, 159, 0, 0, 0}, {0x21, 160, 0, 0, 0}},
        {8, {0x21, 0, 0, 0, 131}, {0x21, 0, 0, 0, 132}},
        {11, {0x22, 0, 0, 159, 131}, {0x22, 0, 0, 160, 131}},
        {11, {0x22, 5, 5, 5, 5}, {0x22, 6, 5, 5, 5}},
        {7, {0x23, 0, 0, 0, 0, 159, 131}, {0x23, 0, 0, 0, 0, 159, 132}},
        {5, {0x24, 0, 0, 159, 131}, {0x24, 0, 0, 159, 132}},
        {5, {0x25, 0, 0, 159, 131}, {0x25, 0, 0, 160, 131}},
        {6, {0x27, 131}, {0x27, 160}},
        {6, {0x27, 1, 2, 130}, {0x27, 1, 2, 131}},
        {6, {0x27, 0, 0, 0, 131}, {0x27, 0, 0, 0, 132}},
    };
    try_boundaries(rows, COUNT_OF(rows), "parameter-range", SEVERITY_ERROR);
}

Test(ssd1353_rules, bits_that_should_be_zero_warn)
{
    static const struct boundary rows[] = {
        {2, {0x8A, 0x03}, {0x8A, 0x04}},
        {2, {0xBB, 0x3E}, {0xBB, 0x3F}},
        {2, {0xBB, 0x3E}, {0xBB, 0x40}},
        {2, {0xBE, 0x3C}, {0xBE, 0x3E}},
        {2, {0x26, 0xF1}, {0x26, 0x02}},
        {6, {0xAB, 0, 255, 255, 255, 31}, {0xAB, 1, 255, 255, 255, 31}},
        {6, {0xAB, 0, 255, 255, 255, 31}, {0xAB, 0, 255, 255, 255, 32}},
    };
    try_boundaries(rows, COUNT_OF(rows), "ignored-bits", SEVERITY_WARNING);
}

Test(ssd1353_rules, a_window_that_runs_backwards_warns_until_it_is_used)
{
    static const struct boundary rows[] = {
        {3, {0x15, 7, 7}, {0x15, 8, 7}},
        {3, {0x75, 7, 7}, {0x75, 8, 7}},
        {7, {0x23, 7, 7, 7, 7, 50, 50}, {0x23, 8, 7, 7, 7, 50, 50}},
        {5, {0x24, 7, 7, 7, 7}, {0x24, 7, 8, 7, 7}},
        {5, {0x25, 7, 7, 7, 7}, {0x25, 8, 7, 7, 7}},
    };
    try_boundaries(rows, 2, "window-reversed", SEVERITY_WARNING);
    try_boundaries(rows + 2, COUNT_OF(rows) - 2, "window-reversed", SEVERITY_ERROR);
}

Test(ssd1353_rules, a_copy_over_its_source_or_the_edge_warns)
{
    static const struct boundary rows[] = {
        {7, {0x23, 10, 10, 19, 19, 20, 10}, {0x23, 10, 10, 19, 19, 19, 10}},
        {7, {0x23, 10, 10, 19, 19, 10, 0}, {0x23, 10, 10, 19, 19, 10, 1}},
        {7, {0x23, 10, 10, 19, 19, 10, 10}, {0x23, 10, 10, 19, 19, 11, 10}},
        {7, {0x23, 0, 0, 9, 9, 150, 0}, {0x23, 0, 0, 9, 9, 151, 0}},
        {7, {0x23, 0, 0, 9, 9, 0, 122}, {0x23, 0, 0, 9, 9, 0, 123}},
    };
    try_boundaries(rows, COUNT_OF(rows), "copy-undefined", SEVERITY_WARNING);
}

Test(ssd1353_rules, a_column_step_that_only_ram_allows_warns)
{
    static const struct boundary rows[] = {{6, {0x27, 131}, {0x27, 132}},
                                           {6, {0x27, 131}, {0x27, 159}}};
    try_boundaries(rows, COUNT_OF(rows), "scroll-step", SEVERITY_WARNING);
}

Test(ssd1353_rules, another_lock_code_warns)
{
    static const struct boundary rows[] = {{2, {0xFD, 0x12}, {0xFD, 0xB1}},
                                           {2, {0xFD, 0x16}, {0xFD, 0x04}}};
    try_boundaries(rows, COUNT_OF(rows), "lock-code", SEVERITY_WARNING);
}

Test(ssd1353_rules, an_opcode_outside_the_table_is_an_error)
{
    static const struct boundary rows[] = {{1, {0xAE}, {0xAD}}, {1, {0xE3}, {0xE4}}};
    try_boundaries(rows, COUNT_OF(rows), "unknown-opcode", SEVERITY_ERROR);
}

Test(ssd1353_rules, an_otp_write_is_an_error)
{
    static const struct boundary rows[] = {{3, {0x15, 0, 0}, {0xC0, 0, 0}}};
    try_boundaries(rows, COUNT_OF(rows), "forbidden-opcode", SEVERITY_ERROR);
}

Test(ssd1353_rules, parameters_sent_with_dc_low_are_missing)
{
    struct wave *wave = oled_lit();
    wave_write(wave, false, BYTES(0x81, 0xE3));

    assert_finding(wave_judge(wave), "missing-parameter", SEVERITY_ERROR);
}

/* Rises by one up to `level`, which gets `gamma`, and by one from there. */
static struct wave *with_grey_table(int level, int gamma)
{
    uint8_t bytes[64] = {0xB8};
    for (int i = 1; i <= 63; i++) {
        bytes[i] = (uint8_t)(i < level ? i : gamma + i - level);
    }
    struct wave *wave = oled_lit();
    oled_send(wave, bytes, sizeof bytes);
    return wave;
}

Test(ssd1353_rules, the_grey_table_rises_from_above_zero)
{
    oled_clean(with_grey_table(1, 1));
    oled_warned(with_grey_table(1, 0), "grey-table-order");
    oled_warned(with_grey_table(63, 62), "grey-table-order");
}

Test(ssd1353_rules, the_grey_table_keeps_to_the_bits_of_each_level)
{
    static const int caps[][2] = {{7, 15}, {15, 31}, {31, 63}};
    for (size_t i = 0; i < COUNT_OF(caps); i++) {
        oled_clean(with_grey_table(caps[i][0], caps[i][1]));
        oled_warned(with_grey_table(caps[i][0], caps[i][1] + 1), "grey-table-cap");
    }
    oled_clean(with_grey_table(63, 127));
    assert_finding(wave_judge(with_grey_table(63, 128)), "parameter-range", SEVERITY_ERROR);
}

Test(ssd1353_rules, dim_mode_wants_its_setting_first)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0xAC);
    oled_warned(wave, "dim-not-set-up");

    wave = oled_lit();
    SEND(wave, 0xAB, 0, 9, 9, 9, 9);
    SEND(wave, 0xAC);
    cr_assert_eq(oled_count(oled_clean(wave), RGB_DARK), 160 * 128);
}

Test(ssd1353_rules, a_locked_chip_takes_neither_commands_nor_pixels)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0xFD, 0x16);
    SEND(wave, 0xE3);
    oled_clean(wave);

    SEND(wave, 0xA7);
    SEND(wave, 0x5C);
    DATA(wave, RED);
    const struct result *result = wave_judge(wave);
    cr_assert_eq(assert_finding(result, "command-while-locked", SEVERITY_ERROR)->count, 4);
    cr_assert_eq(oled_count(result, RGB_DARK), 160 * 128);
}

Test(ssd1353_rules, unlocking_and_the_reset_pin_both_open_the_chip)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0xFD, 0x16);
    SEND(wave, 0xFD, 0x12);
    SEND(wave, 0xA5);
    assert_rgb(oled_clean(wave), 0, 0, RGB_WHITE);

    SEND(wave, 0xFD, 0x16);
    wave_reset(wave);
    oled_set_up(wave);
    assert_rgb(oled_clean(wave), 0, 0, RGB_DARK);
}

Test(ssd1353_rules, pixels_after_a_window_need_5ch)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0x15, 0, 9);
    SEND(wave, 0x75, 0, 9);
    DATA(wave, RED);

    const struct result *result = wave_judge(wave);

    assert_finding(result, "data-without-write", SEVERITY_ERROR);
    assert_rgb(result, 0, 0, RGB_DARK);
}

Test(ssd1353_rules, any_command_ends_the_stream_and_5ch_resumes_it)
{
    struct wave *wave = oled_lit();
    oled_window(wave, 0, 0, 9, 9);
    DATA(wave, RED);
    SEND(wave, 0xE3);
    SEND(wave, 0x5C);
    DATA(wave, GREEN);
    assert_rgb(oled_clean(wave), 1, 0, RGB_GREEN);

    SEND(wave, 0xE3);
    DATA(wave, BLUE);
    const struct result *result = wave_judge(wave);
    assert_finding(result, "data-without-write", SEVERITY_ERROR);
    assert_rgb(result, 2, 0, RGB_DARK);
}

Test(ssd1353_rules, an_unfinished_pixel_fails_and_is_in_doubt_until_rewritten)
{
    struct wave *wave = oled_lit();
    oled_window(wave, 0, 0, 9, 9);
    DATA(wave, RED, 0xF8);
    SEND(wave, 0xE3);
    assert_finding(wave_judge(wave), "partial-pixel", SEVERITY_ERROR);
    assert_contains(wave_judge(wave)->picture_doubt, "unfinished");

    oled_red_dot(wave, 1, 0);
    cr_assert_null(wave_judge(wave)->picture_doubt);
}

Test(ssd1353_rules, pixels_in_the_16_bit_format_fail_and_leave_the_picture_unverified)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0xA0, 0xF4);
    oled_red_dot(wave, 0, 0);

    assert_finding(wave_judge(wave), "depth-undefined", SEVERITY_ERROR);
    assert_contains(wave_judge(wave)->picture_doubt, "format");
}

static struct wave *reading_two_pixels(enum bus bus, const char *setting)
{
    struct wave *wave = oled_lit_on(bus, setting);
    oled_window(wave, 4, 4, 5, 4);
    DATA(wave, RED, 0x12, 0x34);
    SEND(wave, 0x5D);
    return wave;
}

Test(ssd1353_rules, a_read_gives_a_dummy_and_then_ram)
{
    struct wave *wave = reading_two_pixels(BUS_8080, NULL);
    wave_read(wave, true, BYTES(0x99, RED));
    wave_read(wave, false, BYTES(0x5A));
    wave_read(wave, true, BYTES(0x12, 0x34, RED));
    oled_clean(wave);

    wave_read(wave, true, BYTES(0x13));
    oled_warned(wave, "read-mismatch");
}

Test(ssd1353_rules, the_layout_of_reads_is_a_setting)
{
    struct wave *wave = reading_two_pixels(BUS_8080, "reads_three_bytes=true");
    wave_read(wave, true, BYTES(0x99, 0xFF, 0, 0, 4, 17, 41));
    oled_clean(wave);

    wave_read(wave, true, BYTES(62));
    oled_warned(wave, "read-mismatch");
}

Test(ssd1353_rules, after_a_read_the_pointer_is_unknown_until_addressed)
{
    struct wave *wave = reading_two_pixels(BUS_8080, NULL);
    wave_read(wave, true, BYTES(0x99, RED));
    oled_red_dot(wave, 0, 0);
    oled_clean(wave);

    SEND(wave, 0x5D);
    wave_read(wave, true, BYTES(0x99, RED));
    SEND(wave, 0x5C);
    DATA(wave, RED);
    assert_contains(wave_judge(wave)->picture_doubt, "place");
}

Test(ssd1353_rules, reads_need_5dh_and_writes_5ch)
{
    struct wave *wave = reading_two_pixels(BUS_8080, NULL);
    DATA(wave, RED);
    assert_finding(wave_judge(wave), "data-without-write", SEVERITY_ERROR);

    wave = reading_two_pixels(BUS_8080, NULL);
    SEND(wave, 0xE3);
    wave_read(wave, true, BYTES(0x99));
    assert_finding(wave_judge(wave), "read-without-command", SEVERITY_ERROR);
}

static struct wave *wrong_read_with_strobe(int64_t strobe_ns)
{
    struct wave *wave = reading_two_pixels(BUS_6800, NULL);
    wave->shape.strobe_ns = strobe_ns;
    wave_read(wave, true, BYTES(0x99, 0x01));
    return wave;
}

Test(ssd1353_rules, a_6800_read_inside_the_access_time_is_legal_but_not_trusted)
{
    oled_warned(wrong_read_with_strobe(130), "read-too-early");
    oled_clean(wrong_read_with_strobe(140));
    oled_warned(wrong_read_with_strobe(150), "read-mismatch");
}
