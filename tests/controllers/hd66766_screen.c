/* Windows, modes and the picture, and the habits of real drivers there. */
#include "tests/controllers/hd66766_host.h"
#include "tests/support/command.h"

/* A window of columns 10 to 12 and rows 20 and 21. */
static struct wave *with_small_window(void)
{
    struct wave *wave = hd66766_showing(NULL);
    hd66766_set(wave, 0x16, 0x0C0A);
    hd66766_set(wave, 0x17, 0x1514);
    return wave;
}

/* Its six dots row by row, each as its colour's digit, or '?' if unwritten. */
static const char *small_window(const struct result *result)
{
    char *digits = keep(g_strnfill(6, '?'), g_free);
    for (int i = 0; i < 6; i++) {
        int colour = hd66766_colour(result, 10 + i % 3, 20 + i / 3);
        digits[i] = colour == UNKNOWN ? '?' : (char)('0' + colour);
    }
    return digits;
}

Test(hd66766_screen, each_entry_mode_walks_the_window_its_own_way)
{
    static const struct {
        int entry;
        int address;
        const char *order;
    } rows[] = {{0x30, 0x140A, "123456"}, {0x38, 0x140A, "135246"}, {0x20, 0x140C, "321654"},
                {0x28, 0x140C, "531642"}, {0x10, 0x150A, "456123"}, {0x18, 0x150A, "246135"},
                {0x00, 0x150C, "654321"}, {0x08, 0x150C, "642531"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wave *wave = with_small_window();
        hd66766_set(wave, 0x05, rows[i].entry);
        hd66766_pixels(wave, rows[i].address, 1, 6);

        const struct result *result = wave_judge(wave);

        assert_no_findings(result);
        assert_trusted(result);
        cr_assert_str_eq(small_window(result), rows[i].order);
    }
}

Test(hd66766_screen, past_the_last_corner_it_starts_again_with_a_warning)
{
    struct wave *wave = with_small_window();
    hd66766_pixels(wave, 0x140A, 1, 8);

    cr_assert_eq(assert_finding(wave_judge(wave), "window-wrap", SEVERITY_WARNING)->count, 1);
    cr_assert_str_eq(small_window(wave_judge(wave)), "783456");
}

Test(hd66766_screen, counting_an_inclusive_window_as_exclusive_shows_in_the_picture)
{
    struct wave *wave = with_small_window();
    hd66766_pixels(wave, 0x140A, 1, (12 - 10) * (21 - 20));

    assert_no_findings(wave_judge(wave));
    cr_assert_str_eq(small_window(wave_judge(wave)), "12????");
}

Test(hd66766_screen, clearing_without_the_full_window_leaves_the_rest_alone)
{
    struct wave *wave = hd66766_showing(NULL);
    hd66766_pixels(wave, 0x140D, 0x7777, 1);
    hd66766_set(wave, 0x16, 0x0C0A);
    hd66766_pixels(wave, 0x140A, 0, 6);

    cr_assert_eq(hd66766_colour(wave_judge(wave), 13, 20), 0x7777);
}

Test(hd66766_screen, the_window_and_the_counter_are_judged_as_a_pixel_comes)
{
    static const struct {
        int columns, rows, address;
        const char *rule;
        enum severity severity;
    } rows[] = {{0x8383, 0xAFAF, 0xAF83, NULL},
                {0x8400, 0xAF00, 0x0000, "window-range"},
                {0x8300, 0xB000, 0x0000, "window-range"},
                {0x0405, 0xAF00, 0x0005, "window-range", SEVERITY_ERROR},
                {0x0605, 0x0807, 0x0704, "address-outside-window"},
                {0x0605, 0x0807, 0x0906, "address-outside-window"},
                {0x8300, 0xAF00, 0xFFFF, "address-outside-window"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_set(wave, 0x21, rows[i].address); /* before the window, as working drivers do */
        hd66766_set(wave, 0x16, rows[i].columns);
        hd66766_set(wave, 0x17, rows[i].rows);
        hd66766_word(wave, false, 0x22);
        assert_no_findings(wave_judge(wave));

        hd66766_set(wave, 0x22, 0x0000);

        assert_finding_if(wave, rows[i].rule, rows[i].rule, rows[i].severity);
        cr_assert_eq(wave_judge(wave)->picture_doubt != NULL, rows[i].rule != NULL);
    }
}

Test(hd66766_screen, the_write_mask_keeps_bits_and_a_half_written_dot_is_unwritten)
{
    struct wave *wave = hd66766_showing(NULL);
    hd66766_pixels(wave, 0, 0xAAAA, 1);
    hd66766_set(wave, 0x20, 0xFF00);
    hd66766_pixels(wave, 0, 0x5555, 2);

    cr_assert_eq(hd66766_colour(wave_judge(wave), 0, 0), 0xAA55);
    cr_assert_eq(hd66766_colour(wave_judge(wave), 1, 0), UNKNOWN);
    assert_trusted(wave_judge(wave));
}

Test(hd66766_screen, logic_operations_are_drawn_but_unverified)
{
    static const int results[] = {0x0F0F, 0x0FFF, 0x000F, 0x0FF0, 0x0F0F, 0x00FF};
    for (size_t operation = 0; operation < COUNT_OF(results); operation++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_pixels(wave, 0, 0x00FF, 1);
        hd66766_set(wave, 0x06, 0x00FF);
        hd66766_set(wave, 0x05, 0x0030 | (int)operation);
        hd66766_pixels(wave, 0, 0x0F0F, 1);

        cr_assert_eq(hd66766_colour(wave_judge(wave), 0, 0), results[operation]);
        cr_assert_eq(wave_judge(wave)->picture_doubt != NULL, operation > 0);
    }
}

Test(hd66766_screen, a_software_reset_leaves_no_register_known)
{
    struct wave *wave = hd66766_showing(NULL);
    hd66766_set(wave, 0x02, 0x0400);
    cr_assert_eq(wave_judge(wave)->glass.state, GLASS_DARK);

    hd66766_set(wave, 0x03, 0x5F78);
    hd66766_set(wave, 0x07, 0x0003);
    hd66766_pixels(wave, 0, 0, 1);

    assert_no_findings(wave_judge(wave));
    assert_contains(wave_judge(wave)->picture_doubt, "reset value");
}

Test(hd66766_screen, what_no_source_confirms_leaves_the_picture_unverified)
{
    static const struct {
        int index, value;
        const char *doubt;
    } rows[] = {{0x05, 0x0230, "HWM"},       {0x05, 0x8030, "SPR"},
                {0x07, 0x0203, "scrolling"}, {0x07, 0x0103, "split"},
                {0x07, 0x000B, "B/W"},       {0x07, 0x0002, "01 or 10"},
                {0x01, 0x0113, "SGS"},       {0x14, 0x9E00, "part of the glass"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_pixels(wave, 0x0010, 0, 1);
        hd66766_set(wave, rows[i].index, rows[i].value);
        hd66766_pixels(wave, 0, 0, 1);

        assert_no_findings(wave_judge(wave));
        assert_contains(wave_judge(wave)->picture_doubt, rows[i].doubt);
    }
}

Test(hd66766_screen, a_whole_new_frame_ends_a_doubt_about_ram)
{
    struct wave *wave = hd66766_showing(NULL);
    hd66766_set(wave, 0x22, 0x0000);
    assert_contains(wave_judge(wave)->picture_doubt, "no address");

    hd66766_pixels(wave, 0, 0, 0);
    wave_write(wave, true, keep(g_malloc0(2 * 128 * 160), g_free), 2 * 128 * 160);
    const struct result *result = wave_judge(wave);

    assert_trusted(result);
    cr_assert(result->frames.items[result->frames.count - 1].full);
}

Test(hd66766_screen, the_display_and_power_controls_blank_or_invert_the_glass)
{
    static const int rows[][3] = {{0x07, 0x0007, 0xEDCB}, {0x07, 0x0000, 0},
                                  {0x03, 0x5F7A, 0},      {0x03, 0x5F79, 0},
                                  {0x03, 0x5F70, 0},      {0x03, 0x5F74, 0x1234}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_pixels(wave, 0, 0x1234, 1);
        hd66766_set(wave, rows[i][0], rows[i][1]);

        cr_assert_eq(hd66766_colour(wave_judge(wave), 0, 0), rows[i][2]);
        assert_trusted(wave_judge(wave));
        assert_finding_if(wave, rows[i][1] == 0x5F70, "amplifiers-off", SEVERITY_WARNING);
    }
}

Test(hd66766_screen, turned_round_the_glass_shows_columns_04h_to_83h)
{
    for (int rows = 160; rows <= 176; rows += 16) {
        struct wave *wave = hd66766_showing(text_of("reversed_rows=%d", rows));
        hd66766_set(wave, 0x01, 0x0300 | (rows / 8 - 1));
        hd66766_set(wave, 0x14, (rows - 1) << 8);
        hd66766_set(wave, 0x16, 0x8304);
        hd66766_pixels(wave, (rows - 160) << 8 | 0x04, 1, 129);

        const struct result *result = wave_judge(wave);

        assert_verdict(result, VERDICT_PASS);
        assert_trusted(result);
        cr_assert_eq(hd66766_colour(result, 127, 159), 1);
        cr_assert_eq(hd66766_colour(result, 0, 159), 128);
        cr_assert_eq(hd66766_colour(result, 127, 158), 129);
    }
}

Test(hd66766_screen, the_drive_of_a_lit_display_is_judged_with_warnings)
{
    static const struct {
        int index, value;
        const char *rule;
    } rows[] = {{0x01, 0x0012, "lcd-duty"},
                {0x01, 0x0014, "lcd-duty"},
                {0x01, 0x0016, "duty-range"},
                {0x14, 0xA000, "screen-range"},
                {0x14, 0x1011, "screen-range"},
                {0x15, 0xFF00, NULL},
                {0x15, 0x5010, NULL},
                {0x30, 0x0102, "palette-order"},
                {0x30, 0x0202, NULL}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_set(wave, rows[i].index, rows[i].value);

        assert_finding_if(wave, rows[i].rule, rows[i].rule, SEVERITY_WARNING);
        assert_verdict(wave_judge(wave), VERDICT_PASS);
    }
}

Test(hd66766_screen, the_second_screen_counts_once_the_split_is_on)
{
    for (int last_row = 0x9F; last_row <= 0xA0; last_row++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_set(wave, 0x15, last_row << 8);
        hd66766_set(wave, 0x07, 0x0103);

        assert_finding_if(wave, last_row == 0xA0, "screen-range", SEVERITY_WARNING);
    }
}

Test(hd66766_screen, a_palette_must_rise_across_its_registers)
{
    static const int rows[][3] = {{0x0100, 0x0101, 0}, {0x0200, 0x0301, 1}, {0x0000, 0x0000, 1}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_set(wave, 0x30, rows[i][0]);
        hd66766_set(wave, 0x3F, rows[i][1]);

        assert_finding_if(wave, rows[i][2], "palette-order", SEVERITY_WARNING);
        cr_assert_eq(wave_judge(wave)->picture_doubt != NULL, rows[i][2]);
    }
}

Test(hd66766_screen, standby_stops_the_oscillator_and_sleep_does_not)
{
    for (int standby = 0; standby < 2; standby++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_set(wave, 0x03, standby ? 0x0001 : 0x0002);
        hd66766_set(wave, 0x03, 0x5F78);

        assert_finding_if(wave, standby, "oscillator-not-started", SEVERITY_WARNING);
    }
}

Test(hd66766_screen, pixels_written_in_sleep_are_in_doubt)
{
    struct wave *wave = hd66766_showing(NULL);
    hd66766_set(wave, 0x03, 0x0002);
    hd66766_pixels(wave, 0, 0, 1);
    hd66766_set(wave, 0x03, 0x5F78);

    assert_finding(wave_judge(wave), "ram-while-asleep", SEVERITY_WARNING);
    assert_contains(wave_judge(wave)->picture_doubt, "sleep");
}

/* R03h in one write and R0Ch after it, R14h one row too far, the display on early, no palette. */
Test(hd66766_screen, a_working_drivers_start_up_passes_with_or_without_a_reset)
{
    static const int registers[][2] = {
        {0x01, 0x0013}, {0x02, 0x0000}, {0x03, 0x5F78}, {0x0C, 0x0003}, {0x04, 0x062C},
        {0x05, 0x0030}, {0x06, 0x0000}, {0x07, 0x0003}, {0x0B, 0x0100}, {0x11, 0x0000},
        {0x14, 0xA000}, {0x15, 0x0000}, {0x16, 0x7F00}, {0x17, 0x9F00}, {0x20, 0x0000}};
    for (int inherited = 0; inherited < 2; inherited++) {
        struct wave *wave =
            inherited ? wave_new("tm128160-main", BUS_8080, NULL) : hd66766_wave(NULL);
        if (!inherited) {
            hd66766_set(wave, 0x00, 0x0001);
            wave->now_ns += 50000000;
        }
        for (size_t i = 0; i < COUNT_OF(registers); i++) {
            hd66766_set(wave, registers[i][0], registers[i][1]);
        }
        hd66766_pixels(wave, 0, 0xFFFE, 2);

        const struct result *result = wave_judge(wave);

        assert_verdict(result, VERDICT_PASS);
        assert_trusted(result);
        cr_assert_eq(hd66766_colour(result, 1, 0), 0xFFFF);
    }
}

Test(hd66766_screen, the_reference_driver_follows_glass_that_is_mounted_the_other_way)
{
    assert_status(panelrig("run", "tm128160-main", "--case", "read/ram", "--set", "first_column=1",
                           "--set", "upright_mirrored=true", "--set", "upright_reversed=true",
                           "--set", "reversed_rows=176"),
                  EXIT_PASS);
}

Test(hd66766_screen, glass_that_does_not_fit_ram_is_refused)
{
    assert_refused(panelrig("run", "tm128160-main", "--set", "first_column=5"), "at most 132");
    assert_refused(panelrig("run", "tm128160-main", "--set", "reversed_rows=159"), "height");
}
