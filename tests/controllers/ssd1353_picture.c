/* What the SSD1353's model puts on the glass, and when it will not vouch for it. */
#include "tests/controllers/ssd1353_wave.h"

Test(ssd1353_picture, red_comes_first_and_row_0_is_on_top_on_every_bus)
{
    for (enum bus bus = BUS_SPI; bus <= BUS_6800; bus++) {
        struct wave *wave = oled_lit_on(bus, NULL);
        oled_window(wave, 158, 0, 159, 1);
        DATA(wave, RED, GREEN, BLUE);

        const struct result *result = oled_clean(wave);

        assert_rgb(result, 158, 0, RGB_RED);
        assert_rgb(result, 159, 0, RGB_GREEN);
        assert_rgb(result, 158, 1, RGB_BLUE);
        cr_assert_eq(oled_count(result, RGB_DARK), 160 * 128 - 3);
    }
}

Test(ssd1353_picture, each_address_command_moves_only_its_own_pointer)
{
    struct wave *wave = oled_lit();
    oled_window(wave, 10, 20, 11, 29);
    DATA(wave, RED, RED, RED);
    SEND(wave, 0x15, 50, 60);
    SEND(wave, 0x5C);
    DATA(wave, GREEN);

    assert_rgb(oled_clean(wave), 50, 21, RGB_GREEN);
}

Test(ssd1353_picture, missing_low_bits_copy_the_top_bit)
{
    struct wave *wave = oled_lit();
    oled_window(wave, 0, 0, 9, 0);
    DATA(wave, 0x80, 0x2F);
    SEND(wave, 0xA0, 0x34);
    SEND(wave, 0x5C);
    DATA(wave, 0x8E);
    SEND(wave, 0xA0, 0xB4);
    SEND(wave, 0x5C);
    DATA(wave, 0xC1, 0x42, 0x83);

    const struct result *result = oled_clean(wave);

    assert_rgb(result, 0, 0, oled_rgb_of_levels(33, 1, 30));
    assert_rgb(result, 1, 0, oled_rgb_of_levels(39, 24, 47));
    assert_rgb(result, 2, 0, oled_rgb_of_levels(1, 2, 3));
}

Test(ssd1353_picture, remapping_moves_a_dot)
{
    static const struct {
        uint8_t remap;
        int x, y;
        long rgb;
    } rows[] = {{0x74, 3, 10, RGB_RED}, {0x76, 156, 10, RGB_RED}, {0x70, 3, 10, RGB_BLUE},
                {0x7C, 3, 11, RGB_RED}, {0x64, 3, 117, RGB_RED},  {0x54, 3, 24, RGB_RED},
                {0x44, 3, 107, RGB_RED}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wave *wave = oled_lit();
        SEND(wave, 0xA0, rows[i].remap);
        oled_red_dot(wave, 3, 10);

        assert_rgb(oled_clean(wave), rows[i].x, rows[i].y, rows[i].rgb);
    }
}

Test(ssd1353_picture, mirroring_or_swapping_what_is_already_in_ram_is_unverified)
{
    static const uint8_t remaps[] = {0x76, 0x70};
    for (size_t i = 0; i < COUNT_OF(remaps); i++) {
        struct wave *wave = oled_lit();
        oled_red_dot(wave, 3, 10);
        SEND(wave, 0xA0, remaps[i]);
        assert_contains(wave_judge(wave)->picture_doubt, "A0h");

        SEND(wave, 0xA0, 0x74);
        assert_rgb(oled_clean(wave), 3, 10, RGB_RED);
    }
}

Test(ssd1353_picture, the_start_line_shows_rows_that_the_offset_leaves_dark)
{
    struct wave *wave = oled_lit();
    oled_red_dot(wave, 0, 130);
    oled_red_dot(wave, 1, 2);
    SEND(wave, 0xA1, 10);
    assert_rgb(oled_clean(wave), 0, 120, RGB_RED);

    SEND(wave, 0xA1, 0);
    SEND(wave, 0xA2, 10);
    const struct result *result = oled_clean(wave);
    assert_rgb(result, 0, 120, RGB_DARK);
    assert_rgb(result, 1, 124, RGB_RED);
}

Test(ssd1353_picture, all_on_lights_only_the_lines_of_the_multiplex_ratio)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0xA8, 63);
    SEND(wave, 0xA5);

    const struct result *result = oled_clean(wave);

    assert_rgb(result, 0, 63, RGB_DARK);
    assert_rgb(result, 0, 64, RGB_WHITE);
    cr_assert_eq(oled_count(result, RGB_WHITE), 160 * 64);
}

Test(ssd1353_picture, a_reset_leaves_ram_unwritten_even_under_inversion)
{
    struct wave *wave = oled_lit();
    wave_reset(wave);
    assert_contains(wave_judge(wave)->glass.cause, "second reset");
    cr_assert_eq(oled_count(wave_judge(wave), RGB_DARK), 160 * 128);

    SEND(wave, 0xA7);
    SEND(wave, 0xAF);
    cr_assert_eq(oled_count(oled_clean(wave), RGB_UNWRITTEN), 160 * 128);
}

Test(ssd1353_picture, what_e2h_may_have_restored_is_unknown_until_set_again)
{
    struct wave *wave = oled_lit();
    oled_red_dot(wave, 3, 10);
    SEND(wave, 0xE2);
    assert_contains(wave_judge(wave)->picture_doubt, "remap");

    SEND(wave, 0xA0, 0x74);
    SEND(wave, 0xA8, 127);
    assert_contains(wave_judge(wave)->picture_doubt, "display mode");

    SEND(wave, 0xAF);
    assert_rgb(oled_clean(wave), 3, 10, RGB_RED);
}

Test(ssd1353_picture, a_contrast_of_zero_is_unverified)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0x83, 1);
    SEND(wave, 0xAB, 0, 9, 0, 9, 9);
    oled_clean(wave);

    SEND(wave, 0xAC);
    assert_contains(wave_judge(wave)->picture_doubt, "contrast");

    SEND(wave, 0xAF);
    SEND(wave, 0x83, 0);
    assert_contains(wave_judge(wave)->picture_doubt, "contrast");
}

Test(ssd1353_picture, pixels_in_a_backward_window_fail_and_are_unverified)
{
    struct wave *wave = oled_lit();
    oled_window(wave, 9, 0, 8, 0);
    DATA(wave, RED);

    assert_finding(wave_judge(wave), "window-reversed", SEVERITY_ERROR);
    assert_contains(wave_judge(wave)->picture_doubt, "place");
}

Test(ssd1353_picture, a_capture_from_mid_stream_has_no_findings_and_is_unverified)
{
    struct wave *wave = wave_new(OLED, BUS_8080, NULL);
    DATA(wave, 0x00, RED);
    oled_red_dot(wave, 3, 10);

    const struct result *result = wave_judge(wave);

    assert_no_findings(result);
    assert_rgb(result, 3, 10, RGB_RED);
    assert_contains(result->picture_doubt, "before the capture");
    oled_set_up(wave);
    oled_clean(wave);
}

Test(ssd1353_picture, a_slanted_line_is_drawn_but_unverified_until_painted_over)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0x21, 40, 20, 10, 30, 63, 0, 0);

    const struct result *result = wave_judge(wave);

    assert_rgb(result, 40, 20, RGB_RED);
    assert_rgb(result, 25, 25, RGB_RED);
    assert_rgb(result, 10, 30, RGB_RED);
    cr_assert_eq(oled_count(result, RGB_RED), 31);
    assert_contains(result->picture_doubt, "slanted");
    SEND(wave, 0x25, 10, 20, 40, 30);
    oled_clean(wave);
}

Test(ssd1353_picture, an_overlapping_copy_is_drawn_but_unverified)
{
    struct wave *wave = oled_lit();
    oled_window(wave, 0, 0, 2, 0);
    DATA(wave, RED, GREEN, BLUE);
    SEND(wave, 0x23, 0, 0, 2, 0, 1, 0);

    const struct result *result = oled_warned(wave, "copy-undefined");

    assert_rgb(result, 2, 0, RGB_GREEN);
    assert_rgb(result, 3, 0, RGB_BLUE);
    assert_contains(result->picture_doubt, "copy");
}

Test(ssd1353_picture, a_rectangle_with_unknown_fill_is_unverified)
{
    struct wave *wave = wave_new(OLED, BUS_8080, NULL);
    oled_set_up(wave);
    SEND(wave, 0x22, 0, 0, 1, 9, 63, 0, 0, 0, 63, 0);
    oled_clean(wave);

    SEND(wave, 0x22, 0, 0, 2, 9, 63, 0, 0, 0, 63, 0);
    assert_contains(wave_judge(wave)->picture_doubt, "26h");
}

/* 3 frames of 128 rows, each of 9 + 7 + 98 clocks at 1.6 MHz. */
#define SCROLL_STEP_NS INT64_C(27360000)

static struct wave *scrolling(int column_step, int row_step)
{
    struct wave *wave = oled_lit();
    oled_red_dot(wave, 3, 18);
    oled_red_dot(wave, 50, 5);
    SEND(wave, 0xA3, 10, 10);
    SEND(wave, 0x27, column_step, 10, 10, row_step, 0);
    SEND(wave, 0x2F);
    wave->now_ns += 3 * SCROLL_STEP_NS;
    return wave;
}

Test(ssd1353_picture, scrolling_moves_its_rows_at_the_typical_pace_and_is_unverified)
{
    const struct result *across = wave_judge(scrolling(2, 0));
    const struct result *down = wave_judge(scrolling(0, 1));

    assert_no_findings(across);
    assert_rgb(across, 157, 18, RGB_RED);
    assert_rgb(across, 50, 5, RGB_RED);
    assert_contains(across->picture_doubt, "scrolled");
    assert_rgb(down, 3, 11, RGB_RED);
    assert_rgb(down, 50, 5, RGB_RED);
    assert_contains(down->picture_doubt, "scrolled");
    oled_clean(scrolling(0, 0));
}

Test(ssd1353_picture, scrolled_rows_must_be_rewritten)
{
    struct wave *wave = scrolling(1, 1);
    SEND(wave, 0x2E);
    SEND(wave, 0x25, 0, 10, 159, 18);
    oled_warned(wave, "scroll-not-rewritten");

    SEND(wave, 0x25, 0, 19, 159, 19);
    SEND(wave, 0x2E);
    oled_clean(wave);
}

Test(ssd1353_picture, the_scroll_setup_may_change_only_while_stopped)
{
    struct wave *wave = scrolling(1, 0);
    SEND(wave, 0x27, 1, 10, 10, 0, 0);
    SEND(wave, 0x2E);
    SEND(wave, 0x27, 2, 10, 10, 0, 0);
    SEND(wave, 0x2F);
    assert_no_findings(wave_judge(wave));

    SEND(wave, 0x27, 3, 10, 10, 0, 0);
    assert_finding(wave_judge(wave), "scroll-changed", SEVERITY_ERROR);
}

Test(ssd1353_picture, scrolling_with_no_setup_warns)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0x2F);

    assert_contains(oled_warned(wave, "scroll-not-set-up")->picture_doubt, "scrolled");
}

Test(ssd1353_picture, only_vertical_scrolling_needs_start_line_0)
{
    struct wave *wave = oled_lit();
    SEND(wave, 0xA1, 1);
    SEND(wave, 0x27, 1, 0, 10, 0, 0);
    SEND(wave, 0x2F);
    assert_no_findings(wave_judge(wave));

    SEND(wave, 0x2E);
    SEND(wave, 0xA3, 0, 128);
    SEND(wave, 0x27, 0, 0, 10, 1, 0);
    SEND(wave, 0x2F);
    cr_assert_eq(assert_finding(wave_judge(wave), "scroll-start-line", SEVERITY_ERROR)->count, 2);
}

static bool is_full_frame(int first_row)
{
    static const uint8_t pixels[160 * 128];
    struct wave *wave = oled_lit();
    SEND(wave, 0xA0, 0x34);
    oled_window(wave, 0, first_row, 159, first_row + 127);
    wave_write(wave, true, pixels, sizeof pixels);
    const struct frames *frames = &oled_clean(wave)->frames;
    cr_assert_eq(frames->count, 1);
    cr_assert_eq(frames->items[0].bytes, sizeof pixels);
    return frames->items[0].full;
}

Test(ssd1353_picture, a_frame_is_full_when_it_covers_the_rows_on_the_glass)
{
    cr_assert(is_full_frame(0));
    cr_assert(!is_full_frame(1));
}
