/* A capture too coarse for its clock is inconclusive, and never a list of false findings. */
#include "tests/support/wave.h"

/* Legal traffic, whose clock phases all have this length. */
static const struct result *judge_at(enum bus bus, int64_t phase_ns, int64_t sample_period_ns)
{
    struct wave *wave = wave_new("pcog12864p", bus, NULL);
    wave->shape = (struct wave_shape){phase_ns, phase_ns, phase_ns, phase_ns / 2, 30};
    wave->setup.resolution.sample_period_ps = sample_period_ns * PS_PER_NS;
    for (int i = 0; i < 20; i++) {
        wave_write(wave, false, BYTES(0xA2, 0x40, 0xC8, 0xAE));
    }
    return wave_judge(wave);
}

static void assert_too_coarse(const struct result *result, const char *rate)
{
    assert_verdict(result, VERDICT_INCONCLUSIVE);
    assert_no_findings(result);
    assert_contains(result->reasons.items[0].text, "too coarse");
    assert_contains(result->reasons.items[0].text, rate);
    cr_assert_not(result->decoded);
}

Test(undersampling, lost_spi_clocks_give_the_rate_that_is_needed)
{
    assert_too_coarse(judge_at(BUS_SPI, 110, 125), "80 MS/s");
}

Test(undersampling, single_sample_phases_with_whole_bytes_are_decoded)
{
    const struct result *result = judge_at(BUS_SPI, 130, 125);

    cr_assert(result->decoded);
    cr_assert_eq(result->writes, 80);
    assert_no_findings(result);
}

Test(undersampling, a_lost_parallel_strobe_leaves_no_trace_so_one_sample_is_too_few)
{
    assert_too_coarse(judge_at(BUS_8080, 400, 400), "MS/s");
    assert_verdict(judge_at(BUS_8080, 2000, 400), VERDICT_PASS);
    cr_assert(judge_at(BUS_8080, 800, 400)->decoded);
}

Test(undersampling, a_glitch_that_the_analyzer_can_prove_illegal_still_fails)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave_write(wave, false, BYTES(0xAE));
    wave_set_at(wave, wave->strobe_end_ns + 500, LINE(SCK), false);
    wave_set_at(wave, wave->strobe_end_ns + 510, LINE(SCK), true);

    const struct result *result = wave_judge(wave);

    cr_assert_eq(result_timing(result, "tSLW")->verdict, VERDICT_FAIL);
    assert_finding(result, "partial-byte", SEVERITY_ERROR);
}
