/* Every limit of every profile, from both sides. */
#include <inttypes.h>

#include "tests/support/intervals.h"

#define PERIOD_NS 10

struct trial {
    const char *module;
    enum bus bus;
    const char *setting;
    size_t limit_index;
};

static enum verdict verdict_at(struct trial trial, int64_t length_ns)
{
    struct wave *wave = wave_new(trial.module, trial.bus, trial.setting);
    const struct limit *limit = &wave->setup.module->limits[trial.limit_index];
    interval_maker make = interval_maker_for(limit->measure, trial.bus);
    cr_assert(make, "%s: no waveform tests %s", trial.module, limit->symbol);
    if (make) {
        make(wave, length_ns);
    }
    return wave_judge(wave)->timings[trial.limit_index].verdict;
}

static void expect_verdict(struct trial trial, const struct limit *limit, int64_t length_ns,
                           enum verdict wanted)
{
    enum verdict verdict = verdict_at(trial, length_ns);
    cr_expect_eq(verdict, wanted, "%s %s %s: %s at %" PRId64 " ns is %s, not %s", trial.module,
                 bus_name(trial.bus), trial.setting ? trial.setting : "", limit->symbol, length_ns,
                 verdict_name(verdict), verdict_name(wanted));
}

/* Data that changes before the latching edge, or after it, is another byte: no analyzer can tell.
 */
static bool can_be_seen(const struct limit *limit, int64_t length_ns)
{
    bool of_data = limit->measure == MEASURE_DATA_HOLD || limit->measure == MEASURE_DATA_SETUP ||
                   limit->measure == MEASURE_LATCH_ADDRESS_HOLD ||
                   limit->measure == MEASURE_LATCH_ADDRESS_SETUP;
    return !of_data || length_ns > 0;
}

static void try_limit(struct trial trial, const struct limit *limit)
{
    bool is_min = limit->min_ps != NO_TIME;
    int64_t limit_ns = (is_min ? limit->min_ps : limit->max_ps) / PS_PER_NS;
    int64_t below_ns = limit_ns / PERIOD_NS * PERIOD_NS;
    int64_t above_ns = (limit_ns + PERIOD_NS - 1) / PERIOD_NS * PERIOD_NS;
    if (measure_kind(limit->measure)->zero_passes && limit_ns == 0) {
        expect_verdict(trial, limit, 0, VERDICT_PASS); /* less is a START or STOP: see i2c.c */
        return;
    }
    if (can_be_seen(limit, below_ns - PERIOD_NS)) {
        expect_verdict(trial, limit, below_ns - PERIOD_NS, is_min ? VERDICT_FAIL : VERDICT_PASS);
    }
    expect_verdict(trial, limit, below_ns ? below_ns : above_ns, VERDICT_INCONCLUSIVE);
    expect_verdict(trial, limit, above_ns, VERDICT_INCONCLUSIVE);
    expect_verdict(trial, limit, above_ns + PERIOD_NS, is_min ? VERDICT_PASS : VERDICT_FAIL);
}

static size_t try_limits(struct trial trial)
{
    const struct module_spec *module =
        wave_new(trial.module, trial.bus, trial.setting)->setup.module;
    size_t tried = 0;
    for (trial.limit_index = 0; trial.limit_index < module->limit_count; trial.limit_index++) {
        const struct limit *limit = &module->limits[trial.limit_index];
        bool has_limit = limit->min_ps != NO_TIME || limit->max_ps != NO_TIME;
        /* What a model measures depends on commands, and is tested with its controller. */
        if (has_limit && limit->measure != MEASURE_NONE && limit->measure < MEASURE_RESET_TO_VCC) {
            try_limit(trial, limit);
            tried++;
        }
    }
    return tried;
}

Test(limits, one_sample_inside_passes_and_one_outside_fails)
{
    g_auto(GStrv) ids = profile_installed_ids();
    size_t tried = 0;
    for (size_t i = 0; ids[i]; i++) {
        g_autoptr(profile_t) profile = profile_load(ids[i], NULL);
        for (size_t k = 0; k < profile->bus_count; k++) {
            tried += try_limits((struct trial){ids[i], profile->buses[k].bus});
        }
    }
    cr_assert_geq(tried, 35);
}

Test(limits, hold_at_the_other_supply_voltages)
{
    for (enum bus bus = BUS_SPI; bus <= BUS_6800; bus++) {
        cr_assert_geq(try_limits((struct trial){"pcog12864p", bus, "vdd=3.3"}), 11);
        cr_assert_geq(try_limits((struct trial){"pcog12864p", bus, "vdd=1.8"}), 11);
    }
}

Test(limits, hold_in_both_modes_of_i2c)
{
    cr_assert_eq(try_limits((struct trial){"tm128160-sub", BUS_I2C, "i2c_khz=100"}), 11);
    cr_assert_eq(try_limits((struct trial){"tm128160-sub", BUS_I2C, "i2c_khz=400"}), 11);
}

Test(limits, the_supply_selects_the_table_at_or_below_it)
{
    static const struct {
        const char *setting;
        int64_t cycle_ns;
    } rows[] = {{"vdd=3.3", 240}, {"vdd=3.29", 400}, {"vdd=2.7", 400}, {"vdd=2.69", 640}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct wave *wave = wave_new("pcog12864p", BUS_8080, rows[i].setting);
        cr_assert_eq(module_min_ps(wave->setup.module, MEASURE_CYCLE),
                     rows[i].cycle_ns * PS_PER_NS);
    }
}

Test(limits, one_bad_strobe_among_thousands_is_found_with_its_time)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    int64_t bad_at_ns = 0;
    wave_set(wave, LINE(CS), false, 1000);
    for (int i = 0; i < 5000; i++) {
        wave->shape.strobe_ns = i == 3217 ? 210 : 230;
        wave_byte(wave, TRANSFER_WRITE, false, 0xE3);
        bad_at_ns = i == 3217 ? wave->strobe_start_ns : bad_at_ns;
    }

    const struct result *result = wave_judge(wave);

    const struct timing *strobe = result_timing(result, "tCCLW");
    assert_verdict(result, VERDICT_FAIL);
    cr_assert_eq(strobe->count, 5000);
    cr_assert_eq(strobe->worst.length_ps, 210 * PS_PER_NS);
    cr_assert_eq(strobe->worst.at_ps, bad_at_ns * PS_PER_NS);
}

static const struct result *judge_cycle(int64_t cycle_ns, int64_t skew_ns, enum decision decision)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave->setup.resolution.skew_ps = skew_ns * PS_PER_NS;
    wave->setup.decision = decision;
    interval_maker_for(MEASURE_CYCLE, BUS_SPI)(wave, cycle_ns);
    wave_write(wave, false, BYTES(0xA6));
    return wave_judge(wave);
}

static enum verdict cycle_verdict(int64_t cycle_ns, int64_t skew_ns, enum decision decision)
{
    return result_timing(judge_cycle(cycle_ns, skew_ns, decision), "tSCYC")->verdict;
}

Test(limits, skew_widens_the_doubt)
{
    cr_assert_eq(cycle_verdict(80, 10, DECISION_GUARDED), VERDICT_FAIL);
    cr_assert_eq(cycle_verdict(90, 10, DECISION_GUARDED), VERDICT_INCONCLUSIVE);
    cr_assert_eq(cycle_verdict(110, 10, DECISION_GUARDED), VERDICT_INCONCLUSIVE);
    cr_assert_eq(cycle_verdict(120, 10, DECISION_GUARDED), VERDICT_PASS);
}

static enum verdict verdict_at_24_msps(int64_t length_ps)
{
    struct limit limit = {"tAH8", "", MEASURE_ADDRESS_HOLD, 0, NO_TIME, NO_TIME};
    struct measures measures = {0};
    measures.of[limit.measure].count = 1;
    measures.of[limit.measure].shortest.length_ps = length_ps;
    return timing_judge(&limit, &measures, (struct resolution){41667, 0}, DECISION_GUARDED).verdict;
}

Test(limits, one_sample_settles_a_limit_however_its_length_was_rounded)
{
    cr_assert_eq(verdict_at_24_msps(41666), VERDICT_PASS);
    cr_assert_eq(verdict_at_24_msps(41665), VERDICT_INCONCLUSIVE);
    cr_assert_eq(verdict_at_24_msps(-41665), VERDICT_INCONCLUSIVE);
    cr_assert_eq(verdict_at_24_msps(-41666), VERDICT_FAIL);
}

Test(limits, the_simple_decision_has_no_doubt)
{
    cr_assert_eq(cycle_verdict(90, 10, DECISION_SIMPLE), VERDICT_FAIL);
    cr_assert_eq(cycle_verdict(100, 10, DECISION_SIMPLE), VERDICT_PASS);
}

Test(limits, doubt_names_the_rate_that_would_settle_it)
{
    const struct result *result = judge_cycle(100, 0, DECISION_GUARDED);

    assert_verdict(result, VERDICT_INCONCLUSIVE);
    assert_contains(result->reasons.items[0].text, "sample at 1 GS/s");
}
