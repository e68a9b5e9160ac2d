#include "tests/controllers/ssd1301_wave.h"

/* Column 0 holds two lit dots, in RAM lines 0 and 9. */
static const struct result *judge_after_drawing(const char *hex)
{
    struct wave *wave = lit_oled(NULL);
    data(wave, "01");
    commands(wave, "B1 00");
    data(wave, "02");
    commands(wave, hex);
    return wave_judge(wave);
}

Test(ssd1301_picture, each_mode_shows_the_same_ram_in_its_own_way)
{
    static const struct {
        const char *commands;
        int y;
        const char *dots;
    } rows[] = {
        {"E3", 0, "#........#......?"},
        {"A7", 0, ".########.######?"},
        {"A7 A5", 14, "####"},
        {"AE", 14, "...."},
        {"AE A5", 0, "...."},
        {"AE A5 A4 AF", 0, "#..."},
        {"42", 0, ".......#......?"},
        {"41 D3 02", 0, "......#......?"},
        {"7F", 0, "?#..."},
        {"CF", 28, ".#........#"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct result *result = judge_after_drawing(rows[i].commands);
        assert_column(result, 0, rows[i].y, rows[i].dots);
        assert_clean_and_sure(result);
    }
}

Test(ssd1301_picture, rows_beyond_the_ratio_are_dark)
{
    assert_column(judge_after_drawing("A8 03 A5"), 0, 0, "####..");
    assert_column(judge_after_drawing("A8 03 C8"), 0, 0, "...#..");
}

Test(ssd1301_picture, what_the_sheet_leaves_open_makes_it_unverified)
{
    assert_contains(judge_after_drawing("A1")->picture_doubt, "A1h");
    assert_contains(judge_after_drawing("AE A5 AF")->picture_doubt, "sleep");
    assert_contains(judge_after_drawing("E2 AF")->picture_doubt, "E2h");
    assert_clean_and_sure(judge_after_drawing("A1 A0"));
    assert_clean_and_sure(judge_after_drawing("E2 AF A8 26"));
}

Test(ssd1301_picture, mirroring_before_the_data_starts_from_the_last_segment)
{
    struct wave *wave = lit_oled(NULL);
    commands(wave, "A1 12 04");
    data(wave, "01 02");

    const struct result *result = wave_judge(wave);

    assert_clean_and_sure(result);
    assert_column(result, 95, 0, "#.");
    assert_column(result, 94, 0, ".#");
}

Test(ssd1301_picture, the_glass_may_be_wired_otherwise)
{
    struct wave *shifted = lit_oled("first_column=36");
    struct wave *reversed = lit_oled("upright_reversed=true");
    commands(shifted, "12 04");
    commands(reversed, "C8");
    data(shifted, "03");
    data(reversed, "03");

    assert_column(wave_judge(shifted), 0, 0, "##......?");
    assert_column(wave_judge(reversed), 0, 0, "##......?");
}

static void fill_page(struct wave *wave, int page, int columns)
{
    commands(wave, text_of("B%d 10 00", page));
    for (int column = 0; column < columns; column += 12) {
        data(wave, "FF FF FF FF FF FF FF FF FF FF FF FF");
    }
}

Test(ssd1301_picture, an_overrun_puts_its_page_in_doubt_until_that_is_written_again)
{
    struct wave *wave = lit_oled(NULL);
    fill_page(wave, 2, 132);
    fill_page(wave, 5, 144); /* which the glass does not show */
    cr_assert_null(wave_judge(wave)->picture_doubt);

    fill_page(wave, 2, 144);
    assert_contains(wave_judge(wave)->picture_doubt, "past the end");

    fill_page(wave, 2, 96);
    cr_assert_null(wave_judge(wave)->picture_doubt);
}

Test(ssd1301_picture, a_capture_that_starts_late_is_unverified)
{
    struct wave *wave = wave_new("tm128160-sub", BUS_I2C, NULL);
    fill_page(wave, 0, 12);

    const struct result *result = wave_judge(wave);

    assert_no_findings(result);
    assert_column(result, 11, 0, "########?");
    assert_contains(result->picture_doubt, "before the capture");
}

Test(ssd1301_picture, five_pages_are_one_full_frame)
{
    struct wave *wave = lit_oled(NULL);
    for (int page = 0; page < 5; page++) {
        cr_assert(page == 0 || !wave_judge(wave)->frames.items[0].full);
        fill_page(wave, page, 96);
    }

    const struct frames *frames = &wave_judge(wave)->frames;

    cr_assert(frames->count == 1 && frames->items[0].full && frames->items[0].bytes == 480);
}
