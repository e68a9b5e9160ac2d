#include "tests/controllers/ssd1603_wave.h"

/* 1294 ms, less and plus the tolerance of 20 %. */
#define SHORTEST_MS 1036
#define LONGEST_MS 1552

static const struct result *judge_busy_for(int64_t busy_ms, const char *hex)
{
    struct wave *wave = ready_lcd(NULL);
    commands(wave, hex);
    update_for(wave, busy_ms * MS);
    commands(wave, "2A");
    return wave_judge(wave);
}

Test(ssd1603_busy, its_length_is_measured_and_has_no_limit)
{
    const struct timing *refresh = result_timing(judge_busy_for(1300, "E3"), "tREFRESH");

    cr_assert_eq(refresh->verdict, VERDICT_NO_LIMIT);
    cr_assert_eq(refresh->worst.length_ps, 1300 * PS_PER_MS);
}

Test(ssd1603_busy, a_length_far_from_the_sum_of_the_phases_warns)
{
    assert_finding(judge_busy_for(SHORTEST_MS - 1, "E3"), "busy-length", SEVERITY_WARNING);
    assert_clean_and_sure(judge_busy_for(SHORTEST_MS, "E3"));
    assert_clean_and_sure(judge_busy_for(LONGEST_MS, "E3"));
    assert_finding(judge_busy_for(LONGEST_MS + 1, "E3"), "busy-length", SEVERITY_WARNING);
}

Test(ssd1603_busy, the_sum_counts_repeats_rows_and_the_delay)
{
    static const char *const rows[][2] = {
        {"95 06", "1.794 s"}, {"97 02", "2.446 s"}, {"A8 20", "718 ms"}, {"AA 08", "1.302 s"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct result *result = judge_busy_for(1, rows[i][0]);
        assert_contains(assert_finding(result, "busy-length", SEVERITY_ERROR)->message, rows[i][1]);
    }
}

Test(ssd1603_busy, traffic_must_wait_for_it_to_fall)
{
    for (int late = 0; late <= 1; late++) {
        struct wave *wave = ready_lcd(NULL);
        begin_update(wave);
        wave->now_ns += ROOM_UPDATE_MS * MS;
        commands(wave, "2A");
        wave_set_at(wave, wave->strobe_end_ns + (late ? 10 : -10), LINE(BUSY), false);

        const struct result *result = wave_judge(wave);

        if (late) {
            assert_finding(result, "traffic-while-busy", SEVERITY_ERROR);
            assert_contains(result->picture_doubt, "disturbed");
        } else {
            assert_clean_and_sure(result);
        }
    }
}

Test(ssd1603_busy, reset_and_the_supply_must_wait_too)
{
    static const signal_set pins[] = {LINE(RES), LINE(VDD_EN), LINE(VDD_EN) | LINE(BUSY)};
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        struct wave *wave = ready_lcd(NULL);
        begin_update(wave);
        wave->now_ns += 500 * MS;
        wave_set(wave, pins[i], false, MS);

        assert_finding(wave_judge(wave), "update-interrupted", SEVERITY_ERROR);
        assert_contains(wave_judge(wave)->picture_doubt, "cut short");
    }
}

Test(ssd1603_busy, edges_that_share_a_sample_with_it_are_in_time)
{
    struct wave *wave = ready_lcd(NULL);
    commands(wave, "31");
    wave_set_at(wave, wave->strobe_end_ns, LINE(BUSY), true);
    wave->now_ns += ROOM_UPDATE_MS * MS;
    wave_set(wave, LINE(BUSY) | LINE(RES), false, MS);

    assert_clean_and_sure(wave_judge(wave));
}

static const struct result *judge_blind_wait(int64_t wait_ms, bool probed)
{
    struct wave *wave = ready_lcd(NULL);
    wave->setup.probed &= probed ? ~0U : ~LINE(BUSY);
    commands(wave, "31");
    wave->now_ns += wait_ms * MS;
    commands(wave, "2A");
    return wave_judge(wave);
}

Test(ssd1603_busy, without_a_probe_a_short_wait_warns_and_leaves_the_glass_unknown)
{
    const struct result *early = judge_blind_wait(SHORTEST_MS - 1, false);

    assert_finding(early, "update-not-awaited", SEVERITY_WARNING);
    assert_verdict(early, VERDICT_INCONCLUSIVE);
    assert_clean_and_sure(judge_blind_wait(SHORTEST_MS, false));
}

Test(ssd1603_busy, a_module_that_never_raises_it_fails)
{
    const struct result *too_soon_to_tell = judge_blind_wait(SHORTEST_MS - 1, true);

    assert_finding(judge_blind_wait(SHORTEST_MS, true), "no-busy", SEVERITY_ERROR);
    cr_assert_null(findings_first_error(&too_soon_to_tell->findings));
    cr_assert_not_null(too_soon_to_tell->picture_doubt);
}

Test(ssd1603_busy, a_capture_that_ends_during_an_update_is_unverified)
{
    struct wave *wave = ready_lcd(NULL);
    begin_update(wave);
    assert_no_findings(wave_judge(wave));
    assert_contains(wave_judge(wave)->picture_doubt, "ends before");

    wave->now_ns += (LONGEST_MS + 1) * MS;
    assert_finding(wave_judge(wave), "busy-length", SEVERITY_WARNING);
}
