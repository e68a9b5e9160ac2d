/* The wiring faults and omissions, on a short start-up that is made to measure. */
#include "host/jobs/selftest/sweep.h"

#include "tests/support/wave.h"

static struct recording *recording_of_a_start_up(void)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave->start_levels &= ~LINE(VDD_EN);
    wave_set(wave, LINE(VDD_EN), true, 1000);
    wave_reset(wave);
    wave_write(wave, false, BYTES(0xA2, 0xC8, 0x25, 0x81, 0x2D, 0x2F, 0xAF));
    wave_write(wave, true, BYTES(0x0F, 0x33, 0x55));
    wave_write(wave, false, BYTES(0xB1, 0xA6));
    struct recording *recording = keep(g_new0(struct recording, 1), g_free);
    *recording = (struct recording){(GArray *)wave_edges(wave), (wave->now_ns + 1000) * PS_PER_NS,
                                    wave->setup};
    recording->setup.whole = true;
    return recording;
}

static const struct swept_fault *assert_fate(const GArray *faults, const char *name, enum fate fate)
{
    for (guint i = 0; i < faults->len; i++) {
        const struct swept_fault *fault = &g_array_index(faults, struct swept_fault, i);
        if (g_str_has_prefix(fault->name, name)) {
            cr_assert_eq(fault->fate, fate, "%s: %s", name, fate_name(fault->fate));
            return fault;
        }
    }
    cr_assert_fail("'%s' was not tried", name);
    return NULL;
}

Test(sweep, each_command_of_the_start_up_goes_with_its_parameters_and_so_do_later_settings)
{
    g_autoptr(GArray) faults = sweep_run(recording_of_a_start_up(), 1U << FAMILY_OMISSIONS);

    cr_assert_eq(faults->len, 7);
    assert_fate(faults, "no A2h", FATE_HARMLESS);
    assert_fate(faults, "no C8h", FATE_OTHER_PICTURE);
    assert_contains(assert_fate(faults, "no 81h 2D", FATE_WARNED)->why, "before the volume");
    assert_fate(faults, "no 2Fh", FATE_FAILED);
    assert_fate(faults, "no AFh", FATE_FAILED);
    assert_fate(faults, "no A6h", FATE_HARMLESS);
}

Test(sweep, each_signal_is_stuck_both_ways_and_inverted)
{
    g_autoptr(GArray) faults = sweep_run(recording_of_a_start_up(), 1U << FAMILY_WIRING);

    assert_fate(faults, "cs stuck low", FATE_HARMLESS);
    assert_fate(faults, "cs stuck high", FATE_INCONCLUSIVE);
    assert_contains(assert_fate(faults, "res inverted", FATE_FAILED)->why, "reset");
    for (guint i = 0; i < faults->len; i++) {
        const struct swept_fault *fault = &g_array_index(faults, struct swept_fault, i);
        cr_expect_neq(fault->fate, FATE_DARK_PASS, "%s: %s", fault->name, fault->why);
    }
}

Test(sweep, a_judge_that_lets_a_dark_glass_pass_is_found_out)
{
    struct recording *recording = recording_of_a_start_up();
    const struct waiver blindness = {.rule = "glass-dark", .reason = "to spoil the judge"};
    recording->setup.policy = (struct policy){.waivers = &blindness, .waiver_count = 1};

    g_autoptr(GArray) faults = sweep_run(recording, 1U << FAMILY_OMISSIONS);

    assert_contains(assert_fate(faults, "no AFh", FATE_DARK_PASS)->why, "the display is off");
    cr_assert_eq(sweep_count(faults, FAMILY_OMISSIONS, FATE_DARK_PASS), 2);
}
