#include "tests/controllers/ssd1603_wave.h"

static const struct result *judge_update_after(const char *hex)
{
    struct wave *wave = ready_lcd("busy_tolerance_percent=90");
    commands(wave, hex);
    update_for(wave, 200 * MS);
    return wave_judge(wave);
}

Test(ssd1603_picture, the_glass_changes_only_on_an_update_and_outlasts_the_supply)
{
    struct wave *wave = ready_lcd(NULL);
    assert_column(wave_judge(wave), 0, 0, "??");

    update(wave);
    commands(wave, "00 A5");
    send(wave, true, "02");
    commands(wave, "2A");
    wave_reset(wave);
    wave_set(wave, bus_signals(BUS_SPI) | LINE(RES) | LINE(VDD_EN), false, MS);

    assert_column(wave_judge(wave), 0, 0, "#.......?");
    assert_clean_and_sure(wave_judge(wave));
}

Test(ssd1603_picture, each_mode_shows_the_same_ram_in_its_own_way)
{
    static const struct {
        const char *commands;
        int y;
        const char *dots;
        bool only_clears;
    } rows[] = {
        {"A7", 0, ".#######?"},
        {"A5", 6, "####"},
        {"A1", 0, "#."},
        {"7E", 0, "??#."},
        {"D3 3D", 0, "???#."},
        {"C8", 55, "?.......#"},
        {"97 00", 6, "####", true},
        {"97 00 32 60", 6, "....", true},
        {"93 00 94 00 A8 04 C8", 0, "...#?"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct result *result = judge_update_after(rows[i].commands);
        assert_column(result, 0, rows[i].y, rows[i].dots);
        assert_no_findings(result);
        assert_verdict(result, rows[i].only_clears ? VERDICT_INCONCLUSIVE : VERDICT_PASS);
        cr_assert_null(result->picture_doubt);
    }
}

Test(ssd1603_picture, without_the_pump_nothing_changes)
{
    assert_column(judge_update_after("2A"), 0, 0, "??");
}

Test(ssd1603_picture, what_the_sheet_leaves_open_makes_it_unverified)
{
    assert_contains(judge_update_after("95 00 96 00")->picture_doubt, "not cleared");
    assert_contains(judge_update_after("97 00 32 00")->picture_doubt, "cleared to");
    assert_contains(judge_update_after("A8 10")->picture_doubt, "partial update");
    assert_contains(judge_update_after("A9 01 2A")->picture_doubt, "A9h");
    assert_contains(judge_update_after("80 00 " ROOM_DURATIONS " 3E 3E")->picture_doubt, "voltage");
    assert_contains(judge_update_after("E2 80 00 " ROOM_DURATIONS " 40 40")->picture_doubt, "E2h");
}

Test(ssd1603_picture, a_sound_update_ends_the_doubt)
{
    struct wave *wave = ready_lcd(NULL);
    commands(wave, "95 00 96 00");
    update(wave);
    cr_assert_not_null(wave_judge(wave)->picture_doubt);
    commands(wave, "95 01 96 01");
    update(wave);

    cr_assert_null(wave_judge(wave)->picture_doubt);
}

Test(ssd1603_picture, mirroring_acts_on_what_is_written_next)
{
    struct wave *wave = ready_lcd(NULL);
    commands(wave, "A1 04");
    send(wave, true, "02");
    commands(wave, "A0");
    update(wave);

    assert_column(wave_judge(wave), 0, 0, "#.");
    assert_column(wave_judge(wave), 127, 0, ".#");
    assert_clean_and_sure(wave_judge(wave));
}

static const struct result *judge_writing(const char *address, const char *bytes)
{
    struct wave *wave = ready_lcd(NULL);
    commands(wave, address);
    send(wave, true, bytes);
    update(wave);
    return wave_judge(wave);
}

Test(ssd1603_picture, data_must_end_with_the_page_or_the_column)
{
    const struct result *down = judge_writing("AD 01 B6 05", "80 01");
    const struct result *too_far_down = judge_writing("AD 01 B6 05", "80 01 02");
    const struct result *too_far_right = judge_writing("18 03", "01 02");

    assert_column(down, 5, 54, ".##.");
    assert_clean_and_sure(down);
    assert_clean_and_sure(judge_writing("18 03", "01"));
    assert_finding(too_far_down, "past-last-page", SEVERITY_WARNING);
    assert_finding(too_far_right, "past-last-column", SEVERITY_WARNING);
    cr_assert(too_far_down->picture_doubt && too_far_right->picture_doubt);
}

Test(ssd1603_picture, a_capture_that_starts_late_is_shown_but_unverified)
{
    struct wave *wave = wave_new("g1206zdtrnfg", BUS_SPI, NULL);
    commands(wave, "B0 10 00");
    send(wave, true, "05");
    update_for(wave, 100 * MS);

    const struct result *result = wave_judge(wave);

    assert_no_findings(result);
    assert_column(result, 0, 0, "#.#.");
    cr_assert_not_null(result->picture_doubt);
}
