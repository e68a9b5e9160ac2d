/* The picture, at both font widths, and the layout behind it. */
#include "tests/controllers/rule_check.h"
#include "tests/controllers/t6963c_host.h"
#include "tests/support/command.h"

Test(t6963c_screen, the_font_width_applies_to_graphics)
{
    for (int width = 6; width <= 8; width += 2) {
        struct wave *wave = t6963c_showing(text_of("font_width=%d", width), 0x80, 0x98);
        t6963c_put(wave, 40, BYTES(0xC1, 0xA0));

        assert_dots(wave_judge(wave), 1, width == 6 ? ".....##.....?" : "##.....##.#.....?");
        assert_trusted(wave_judge(wave));
    }
}

/* Two characters from RAM, whose top rows are 3Ch and 30h, over graphics or attributes. */
static struct wave *two_characters(uint8_t mode, uint8_t display, uint8_t graphic)
{
    struct wave *wave = t6963c_showing(NULL, mode, display);
    t6963c_put(wave, 0, BYTES(graphic, 0x00));
    t6963c_put(wave, TEXT_HOME, BYTES(0x80, 0xFF));
    t6963c_put(wave, GLYPH_HOME + 0x80 * 8, BYTES(0x3C));
    t6963c_put(wave, GLYPH_HOME + 0xFF * 8, BYTES(0x30));
    return wave;
}

Test(t6963c_screen, layers_combine_as_the_mode_says)
{
    static const struct {
        uint8_t mode, display, graphic;
        const char *dots;
        const char *doubt;
    } rows[] = {
        {0x80, 0x90, 0x0F, "............."},       {0x80, 0x94, 0x0F, "####..##....?"},
        {0x80, 0x98, 0x0F, "..####......?"},       {0x80, 0x9C, 0x0F, "########....?"},
        {0x81, 0x9C, 0x0F, "##..####....?"},       {0x83, 0x9C, 0x0F, "..##........?"},
        {0x83, 0x98, 0x0F, "..####", "one layer"}, {0x84, 0x9C, 0xF0, "####..##....?"},
        {0x84, 0x9C, 0x05, "....####....?"},       {0x84, 0x9C, 0x03, "......##....?"},
        {0x84, 0x9C, 0x0D, "....##", "blinks"},    {0x84, 0x9C, 0x01, "####..", "not defined"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct result *result =
            wave_judge(two_characters(rows[i].mode, rows[i].display, rows[i].graphic));

        assert_no_findings(result);
        assert_dots(result, 0, rows[i].dots);
        if (rows[i].doubt) {
            assert_contains(result->picture_doubt, rows[i].doubt);
        } else {
            assert_trusted(result);
        }
    }
}

Test(t6963c_screen, attributes_need_both_layers_and_equal_areas)
{
    assert_finding(wave_judge(two_characters(0x84, 0x94, 0x00)), "attribute-layer-off",
                   SEVERITY_WARNING);

    struct wave *wave = two_characters(0x84, 0x9C, 0x00);
    t6963c_set(wave, 0x43, 41);

    assert_contains(wave_judge(wave)->picture_doubt, "areas differ");
}

Test(t6963c_screen, rom_characters_are_ascii_less_20h_and_approximate)
{
    struct wave *wave = t6963c_showing(NULL, 0x80, 0x94);
    t6963c_put(wave, TEXT_HOME + 40, BYTES(0x00));
    assert_trusted(wave_judge(wave));

    t6963c_put(wave, TEXT_HOME + 41, BYTES('T' - 0x20, 'L' - 0x20));
    const struct result *result = wave_judge(wave);

    assert_dots(result, 8, ".......#####.#....");
    assert_dots(result, 14, ".........#...#####");
    assert_dots(result, 15, "..................");
    assert_contains(result->picture_doubt, "approximate");
}

Test(t6963c_screen, with_88h_low_codes_come_from_the_page_that_the_offset_names)
{
    struct wave *wave = t6963c_showing("font_width=8", 0x88, 0x94);
    t6963c_set(wave, 0x22, 1);
    t6963c_put(wave, TEXT_HOME, BYTES(0x21));
    t6963c_put(wave, 0x0800 + 0x21 * 8 + 7, BYTES(0xA5));

    assert_dots(wave_judge(wave), 6, "????????");
    assert_dots(wave_judge(wave), 7, "#.#..#.#");
    assert_trusted(wave_judge(wave));
}

static const struct result *with_cursor(uint8_t display, uint8_t bottom_row, int height)
{
    struct wave *wave = t6963c_showing(NULL, 0x80, display);
    for (int y = 13; y < 16; y++) {
        t6963c_put(wave, 40 * y, BYTES(0x00, y == 15 ? bottom_row : 0x00, 0x00));
    }
    if (height) {
        t6963c_set(wave, 0x21, 0x0101);
        t6963c_command(wave, (uint8_t)(0xA0 + height - 1));
    }
    return wave_judge(wave);
}

Test(t6963c_screen, the_cursor_grows_from_the_bottom_and_is_sure_only_over_dark_dots)
{
    const struct result *steady = with_cursor(0x9A, 0x00, 2);

    assert_dots(steady, 13, ".............");
    assert_dots(steady, 14, "......######.");
    assert_dots(steady, 15, "......######.");
    assert_trusted(steady);
    assert_contains(with_cursor(0x9B, 0x00, 2)->picture_doubt, "blinks");
    assert_contains(with_cursor(0x9A, 0x01, 2)->picture_doubt, "lit dots");
    assert_contains(with_cursor(0x9A, 0x00, 0)->picture_doubt, "its place");
}

Test(t6963c_screen, a_driver_that_never_sets_the_cursor_is_fine_with_it_off)
{
    assert_no_findings(with_cursor(0x98, 0x00, 0));
    assert_trusted(with_cursor(0x98, 0x00, 0));
}

Test(t6963c_screen, overlap_is_a_warning_and_only_between_layers_that_are_on)
{
    static const struct {
        int text_home;
        uint8_t mode, display;
        bool overlaps;
    } rows[] = {{0x1400, 0x80, 0x9C, false}, {0x13FF, 0x80, 0x9C, true},
                {0x1000, 0x80, 0x9C, true},  {0x0000, 0x80, 0x98, false},
                {0x0280, 0x84, 0x9C, false}, {0x027F, 0x84, 0x9C, true}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wave *wave = t6963c_showing(NULL, rows[i].mode, rows[i].display);
        t6963c_set(wave, 0x40, rows[i].text_home);

        assert_finding_if(wave, rows[i].overlaps, "areas-overlap", SEVERITY_WARNING);
    }
}

Test(t6963c_screen, in_the_module_sheets_example_text_shows_as_graphics_too)
{
    struct wave *wave = t6963c_showing(NULL, 0x80, 0x9C);
    t6963c_set(wave, 0x40, 0x1000);
    t6963c_put(wave, 0x1000, BYTES(0x34));
    t6963c_put(wave, 0x1000 + 102 / 8 * 40 + 16, BYTES(0x00));

    const struct result *result = wave_judge(wave);

    assert_verdict(result, VERDICT_PASS);
    cr_assert_str_eq(t6963c_dots(result, 102, 102) + 96, "##.#..");
}

Test(t6963c_screen, a_narrow_area_repeats_the_next_row_and_a_wide_one_hides_bytes)
{
    for (int area = 39; area <= 41; area++) {
        struct wave *wave = t6963c_showing("font_width=6", 0x80, 0x98);
        t6963c_set(wave, 0x43, area);
        t6963c_put(wave, area, BYTES(0x21));

        assert_finding_if(wave, area < 40, "area-too-narrow", SEVERITY_ERROR);
        assert_dots(wave_judge(wave), 1, "#....#");
        cr_assert_str_eq(t6963c_dots(wave_judge(wave), 0, 240) + 234,
                         area < 40 ? "#....#" : "??????");
    }
}

Test(t6963c_screen, u8g2_with_fs_high_gives_a_wrong_picture)
{
    struct ran ran = panelrig("check", reference_capture("u8g2-t6963c-8080.sr"), "--module",
                              "htm240128a", "--expect", reference_capture("u8g2-t6963c-8080.png"));

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.out, "the picture is wrong");
    assert_contains(ran.out, "area-too-narrow");
}

Test(t6963c_screen, the_reference_driver_draws_and_reads_at_font_width_8)
{
    assert_status(panelrig("run", "htm240128a", "--case", "read/ram", "--set", "font_width=8"),
                  EXIT_PASS);

    cr_assert_str_eq(stored("SELECT count(*) FROM findings"), "0");
    cr_assert_str_eq(stored("SELECT max(bytes) FROM frames"), "3840");
}

Test(t6963c_screen, the_reference_driver_waits_for_a_slow_module)
{
    struct ran ran = panelrig("run", "htm240128a", "--case", "reset/init", "--set", "font_width=8",
                              "--set", "oscillator_khz=1000");

    assert_status(ran, EXIT_PASS);
    cr_assert_str_eq(stored("SELECT count(*) FROM findings"), "0");
    cr_assert_str_eq(stored("SELECT efficiency < 2.9 / 16 FROM frames"), "1");
}
