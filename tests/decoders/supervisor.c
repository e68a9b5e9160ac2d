/* Reset and the logic supply. */
#include "tests/support/wave.h"

static struct wave *unpowered(void)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave->start_levels &= ~LINE(VDD_EN);
    return wave;
}

static const struct result *judge_with_a_setting(struct wave *wave)
{
    wave_write(wave, false, BYTES(0xA6));
    return wave_judge(wave);
}

static const struct result *reset_for(int64_t low_ns, int64_t until_strobe_ns)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave_set(wave, LINE(RES) | LINE(CS), false, low_ns);
    wave_set(wave, LINE(RES), true, until_strobe_ns);
    wave_byte(wave, TRANSFER_WRITE, false, 0xA6);
    return wave_judge(wave);
}

Test(supervisor, reset_has_a_width_and_a_recovery_time)
{
    assert_verdict(reset_for(2010, 2010), VERDICT_PASS);
    assert_finding(reset_for(1990, 2010), "reset-too-short", SEVERITY_ERROR);
    assert_finding(reset_for(2010, 1990), "traffic-after-reset", SEVERITY_ERROR);
}

Test(supervisor, a_reset_that_began_before_the_capture_is_not_too_short)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave->start_levels &= ~LINE(RES);
    wave_set_at(wave, 100, LINE(RES), true);

    const struct result *result = judge_with_a_setting(wave);

    assert_verdict(result, VERDICT_PASS);
    cr_assert_eq(result_timing(result, "tRW")->verdict, VERDICT_NOT_MEASURED);
}

Test(supervisor, traffic_under_reset_is_an_error_and_has_no_effect)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave_set(wave, LINE(RES), false, 5000);

    const struct result *result = judge_with_a_setting(wave);

    assert_finding(result, "traffic-during-reset", SEVERITY_ERROR);
    cr_assert_eq(result->writes, 0);
}

Test(supervisor, the_supply_comes_first_and_then_a_reset)
{
    assert_finding(judge_with_a_setting(unpowered()), "traffic-unpowered", SEVERITY_ERROR);

    struct wave *without_reset = unpowered();
    wave_set(without_reset, LINE(VDD_EN), true, 5000);
    wave_write(without_reset, false, BYTES(0xE2));
    assert_finding(wave_judge(without_reset), "no-reset", SEVERITY_ERROR);

    struct wave *in_order = unpowered();
    wave_set(in_order, LINE(VDD_EN), true, 5000);
    wave_reset(in_order);
    assert_no_findings(judge_with_a_setting(in_order));
}

Test(supervisor, without_a_probe_on_reset_it_says_what_went_unjudged)
{
    struct wave *wave = unpowered();
    wave->setup.probed &= ~LINE(RES);
    wave_set(wave, LINE(VDD_EN), true, 5000);

    const struct result *result = judge_with_a_setting(wave);

    assert_verdict(result, VERDICT_PASS);
    assert_contains(result->unjudged.items[1].text, "res has no probe");
}

Test(supervisor, a_capture_without_traffic_is_no_pass)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave_reset(wave);

    assert_verdict(wave_judge(wave), VERDICT_INCONCLUSIVE);
}

static const struct result *with_pull_ups_high_for(int64_t time_ns, const char *setting)
{
    struct wave *wave = wave_new("tm128160-sub", BUS_I2C, setting);
    wave_set(wave, LINE(RES), false, 20000);
    wave_set(wave, LINE(VDD_EN), false, time_ns);
    wave_set(wave, LINE(SDA) | LINE(SCL), false, 20000);
    return wave_judge(wave);
}

Test(supervisor, pull_ups_may_follow_the_rail_as_it_decays)
{
    assert_no_findings(with_pull_ups_high_for(5000000, NULL));
    assert_finding(with_pull_ups_high_for(5000030, NULL), "driven-unpowered", SEVERITY_ERROR);
    assert_finding(with_pull_ups_high_for(1000, "rail_decay_us=0"), "driven-unpowered",
                   SEVERITY_ERROR);
}

Test(supervisor, a_decay_excuses_no_line_that_rises_or_stays_up)
{
    struct wave *rises = wave_new("tm128160-sub", BUS_I2C, NULL);
    wave_set(rises, LINE(RES) | LINE(SCL), false, 20000);
    wave_set(rises, LINE(VDD_EN), false, 20000);
    wave_set(rises, LINE(SCL), true, 20000);
    assert_finding(wave_judge(rises), "driven-unpowered", SEVERITY_ERROR);

    struct wave *stays = wave_new("tm128160-sub", BUS_I2C, NULL);
    wave_set(stays, LINE(RES), false, 20000);
    wave_set(stays, LINE(VDD_EN), false, 6000000);
    assert_finding(wave_judge(stays), "driven-unpowered", SEVERITY_ERROR);
}
