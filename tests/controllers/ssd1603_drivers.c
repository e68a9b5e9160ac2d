/* The habits of Kent Displays' sample code and of nvlcd, with this module's durations. */
#include "tests/controllers/ssd1603_wave.h"

/* D/C changes after CS has fallen. */
static void send_as_kent(struct wave *wave, bool dc, const char *hex)
{
    wave->shape.address_setup_ns = 500;
    send(wave, dc, hex);
}

static void update_as_kent(struct wave *wave, const char *phases_and_rows, int busy_ms,
                           int64_t preset_busy_ns)
{
    send_as_kent(wave, false, "A3 18 F6 40 AE 00 A2 02 80 00 " ROOM_DURATIONS " 40 40");
    send_as_kent(wave, false, "93 00 94 00 95 00 96 00 97 00");
    update_for(wave, preset_busy_ns);
    send_as_kent(wave, false, "A3 1A E9 84 2F");
    wave->now_ns += 240 * MS;
    send_as_kent(wave, false, text_of("32 32 %s AA 08 C0", phases_and_rows));
    update_for(wave, busy_ms * MS);
    send_as_kent(wave, false, "2A E9 04 F6 00 A3 00 AB 00");
}

Test(ssd1603_drivers, kents_whole_sequence_breaks_no_rule)
{
    for (int64_t preset_busy_ns = 0; preset_busy_ns <= MS; preset_busy_ns += MS) {
        struct wave *wave = lcd_after_reset(NULL);
        send_as_kent(wave, false, "A0 B0 10 00");
        send_as_kent(wave, true, "81");
        send_as_kent(wave, false, "E3");
        update_as_kent(wave, "93 01 94 01 95 01 96 01 97 01 A8 40 D3 00 40", 1302, preset_busy_ns);

        const struct result *result = wave_judge(wave);

        assert_clean_and_sure(result);
        assert_column(result, 0, 0, "#......#?");
        cr_assert_eq(result_timing(result, "tREFRESH")->count, 1);
    }
}

Test(ssd1603_drivers, the_update_that_presets_the_supply_leaves_the_glass_alone)
{
    struct wave *wave = lcd_after_reset(NULL);
    send(wave, true, "FF");
    commands(wave, "93 00 94 00 95 00 96 00 97 00 31 A3 1A");

    assert_no_findings(wave_judge(wave));
    assert_contains(wave_judge(wave)->glass.cause, "no update");
    assert_column(wave_judge(wave), 0, 0, "?");
}

/* An offset of 31h moves 38 rows down by 15: a picture of 34, and four rows beyond it. */
Test(ssd1603_drivers, a_partial_update_keeps_the_other_rows)
{
    struct wave *wave = ready_lcd(NULL);
    commands(wave, "A5");
    update(wave);
    wave_reset(wave);
    for (int page = 0; page < 5; page++) {
        commands(wave, text_of("B%d 00", page));
        send(wave, true, "02");
    }
    update_as_kent(wave, "95 01 96 01 97 01 A8 26 D3 31 40", 804, 0);

    const struct result *result = wave_judge(wave);

    assert_clean_and_sure(result);
    assert_column(result, 0, 13, "##.#..");
    assert_column(result, 0, 47, ".#....##");
}

Test(ssd1603_drivers, nvlcds_uninitialised_durations_and_voltages_show)
{
    struct wave *wave = ready_lcd(NULL);
    commands(wave, "80 00 00 1F 03 1D 00 7E 00");
    update(wave);

    const struct result *result = wave_judge(wave);

    cr_assert_eq(assert_finding(result, "phase-duration", SEVERITY_ERROR)->count, 5);
    assert_finding(result, "voltage-unverified", SEVERITY_WARNING);
}
