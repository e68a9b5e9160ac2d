#include "tests/controllers/ssd1603_wave.h"
#include "tests/support/command.h"

/* 1Bh is no fact: the tests give it as the setting. */
static const struct band {
    double from;
    double below;
    const char *codes;
    int update_ms;
} bands[] = {
    {50, 70, "07 0A 15 0A 07", 514},     {10, 50, "0C 0A 15 0A 0C", 1294},
    {0, 10, "10 0A 16 0A 10", 2449},     {-5, 0, "12 0A 17 0A 12", 3474},
    {-10, -5, "14 0A 18 0A 14", 5474},   {-15, -10, "16 0A 19 0A 16", 10124},
    {-20, -15, "19 0A 1B 0A 19", 23474},
};

static const struct result *judge_at(double celsius, int code_700ms, const char *codes, int busy_ms)
{
    struct wave *wave = ready_lcd(
        text_of("temperature=%g code_700ms=%d busy_tolerance_percent=0", celsius, code_700ms));
    set_durations(wave, codes);
    update_for(wave, busy_ms * MS);
    return wave_judge(wave);
}

Test(ssd1603_temperature, each_band_takes_its_own_durations_and_no_others)
{
    for (const struct band *band = bands; band < bands + COUNT_OF(bands); band++) {
        assert_clean_and_sure(judge_at(band->from, 0x1B, band->codes, band->update_ms));
        assert_clean_and_sure(judge_at(band->below - 0.1, 0x1B, band->codes, band->update_ms));
        if (band > bands) {
            assert_finding(judge_at(band->below, 0x1B, band->codes, band->update_ms),
                           "phase-duration", SEVERITY_ERROR);
            assert_finding(judge_at(band->below - 0.1, 0x1B, band[-1].codes, band[-1].update_ms),
                           "phase-duration", SEVERITY_ERROR);
        }
    }
}

Test(ssd1603_temperature, each_phase_is_checked)
{
    static const char *const rows[][2] = {
        {"0B 0A 15 0A 0C", "view area clear had code 0Bh (14 ms)"},
        {"0C 0B 15 0A 0C", "idle 1"},
        {"0C 0A 16 0A 0C", "active area clear"},
        {"0C 0A 15 09 0C", "idle 2"},
        {"0C 0A 15 0A 0D", "25 C needs 18 ms"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct result *result = judge_at(25, 0, rows[i][0], ROOM_UPDATE_MS);
        assert_contains(assert_finding(result, "phase-duration", SEVERITY_ERROR)->message,
                        rows[i][1]);
    }
}

Test(ssd1603_temperature, the_unknown_code_is_asked_for_when_it_is_needed)
{
    const struct result *unknown = judge_at(-18, 0, "19 0A 1C 0A 19", 23474);

    assert_contains(assert_finding(unknown, "duration-code-unknown", SEVERITY_WARNING)->message,
                    "code_700ms");
    assert_contains(unknown->picture_doubt, "code_700ms");
    assert_verdict(unknown, VERDICT_PASS);
    assert_finding(judge_at(-18, 0x1B, "19 0A 1C 0A 19", 23474), "phase-duration", SEVERITY_ERROR);
    assert_finding(judge_at(-18, 0, "19 0A 1A 0A 19", 23274), "phase-duration", SEVERITY_ERROR);
}

Test(ssd1603_temperature, settings_outside_the_table_are_refused)
{
    static const char *const rows[][2] = {{"temperature=70", "no band"},
                                          {"temperature=-20.1", "no band"},
                                          {"code_700ms=26", "27 to 31"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_refused(panelrig("run", "g1206zdtrnfg", "--set", rows[i][0]), rows[i][1]);
    }
}

/* A slow analyzer keeps the long captures small. */
static struct ran run_at(double celsius, const char *setting)
{
    return panelrig("run", "g1206zdtrnfg", "--case", "frame/full", "--samplerate", "1000000",
                    "--set", text_of("temperature=%g", celsius), "--set", setting);
}

Test(ssd1603_temperature, the_reference_driver_follows_every_band)
{
    for (size_t i = 0; i < COUNT_OF(bands); i++) {
        assert_status(run_at(i % 2 ? bands[i].below - 0.5 : bands[i].from, "code_700ms=27"),
                      EXIT_PASS);
    }
}

Test(ssd1603_temperature, a_run_in_the_coldest_band_is_inconclusive_without_the_code)
{
    struct ran ran = run_at(-18, "code_700ms=0");

    assert_status(ran, EXIT_INCONCLUSIVE);
    assert_contains(ran.out, "code_700ms");
}
