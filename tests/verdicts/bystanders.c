/* What is not the module's business fails nothing, and is mentioned. */
#include "tests/verdicts/script.h"

#define SOUND "start picture on"

/* Pins that twitch at random, each change within a few samples of the last. */
static void add_noise(struct script *script, uint32_t seed, signal_set more_lines)
{
    struct wave *wave = script->wave;
    signal_set lines = (bus_signals(script->bus) & wave->setup.probed) | more_lines;
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (int i = 0; i < 300; i++) {
        wave_set(wave, lines & g_rand_int(random), g_rand_boolean(random),
                 INT64_C(10) * g_rand_int_range(random, 1, 30));
    }
    wave_set(wave, lines & wave->start_levels, true, 0);
    wave_set(wave, lines & ~wave->start_levels, false, 10000);
}

/* On I2C noise seldom hits the address, so a byte for the module breaks off as well. */
static struct script *twitch(struct script *script, uint32_t seed)
{
    add_noise(script, seed, 0);
    if (script->bus == BUS_I2C) {
        wave_i2c_start(script->wave);
        wave_i2c_byte(script->wave, 0x78, true);
        wave_i2c_clock(script->wave, true);
        wave_i2c_clock(script->wave, true);
        wave_i2c_stop(script->wave);
    }
    return script;
}

Test(bystanders, noise_counts_for_nothing_before_a_reset_but_fails_after_it)
{
    FOR_EACH_SCRIPT (plain, NULL) {
        for (uint32_t seed = 1; seed <= 4; seed++) {
            struct script *before = play(twitch(script_like(plain, NULL), seed), SOUND);
            const struct result *result = expect_answer(before, VERDICT_PASS, "before the reset");
            expect_that(before, result->findings.count == 0);
        }
        expect_answer(play(twitch(play(plain, "reset"), 1), "set-up picture on"), VERDICT_FAIL,
                      NULL);
    }
}

Test(bystanders, reset_itself_may_start_low_and_twitch_and_cs_may_be_tied_low)
{
    FOR_EACH_SCRIPT (plain, NULL) {
        for (uint32_t seed = 0; seed < 64; seed++) {
            struct script *script = script_like(plain, NULL);
            struct wave *wave = script->wave;
            wave->start_levels &= ~(seed & 1 ? LINE(RES) : 0);
            wave->stuck_low = seed & 2 && !script->narrowed.controller->bistable ? LINE(CS) : 0;
            wave_set(play(script, "+2")->wave, LINE(RES), (seed & 9) != 9, NS_PER_MS);
            add_noise(script, seed, seed & 4 ? LINE(RES) : 0);
            expect_answer(play(script, SOUND), VERDICT_PASS, NULL);
        }
    }
}

Test(bystanders, a_bench_drops_no_noise)
{
    FOR_EACH_SCRIPT (script, NULL) {
        script->wave->setup.whole = true;
        expect_answer(play(twitch(script, 1), SOUND), VERDICT_FAIL, NULL);
    }
}

Test(bystanders, a_reset_excuses_nothing_once_the_chip_has_shown_a_picture)
{
    FOR_EACH_SCRIPT (script, NULL) {
        expect_answer(play(twitch(play(script, SOUND), 1), SOUND), VERDICT_FAIL, NULL);
    }
}

Test(bystanders, a_glitch_on_reset_is_no_proper_reset)
{
    FOR_EACH_SCRIPT (script, NULL) {
        wave_set(twitch(script, 1)->wave, LINE(RES), false, 10);
        wave_set(script->wave, LINE(RES), true, 2 * NS_PER_MS);
        expect_answer(play(script, "set-up picture on"), VERDICT_FAIL, NULL);
    }
}

/* Too fast for every module, and with a byte that none would accept. */
static struct script *hurry(struct script *script, bool for_module)
{
    struct wave *wave = script->wave;
    struct wave_shape ample = wave->shape;
    bool i2c = script->bus == BUS_I2C;
    wave->shape = i2c ? (struct wave_shape){500, 500, 400} : (struct wave_shape){20, 20, 10, 10};
    wave_set(wave, LINE(CS), !for_module, 2000);
    if (i2c) {
        wave_i2c_transfer(wave, true, BYTES(for_module ? 0x78 : 0xA0, 0x00, 0xFF));
    }
    for (int i = 0; i < 3 && !i2c; i++) {
        wave_byte(wave, TRANSFER_WRITE, script->narrowed.controller->command_dc, 0x3F);
    }
    wave->shape = ample;
    wave_set(wave, LINE(CS), true, 10000);
    return script;
}

Test(bystanders, other_devices_may_be_faster)
{
    FOR_EACH_SCRIPT (script, NULL) {
        play(hurry(play(script, "start"), false), "picture on");
        const struct result *result =
            expect_answer(hurry(script, false), VERDICT_PASS, "other devices' traffic");
        expect_that(script, result->findings.count == 0);
        expect_that(script, result->writes ==
                                wave_judge(play(script_like(script, NULL), SOUND)->wave)->writes);

        expect_answer(play(hurry(script, true), "picture on"), VERDICT_FAIL, NULL);
    }
}

Test(bystanders, on_i2c_another_device_may_be_absent_or_break_off)
{
    FOR_EACH_SCRIPT (script, "ssd1301") {
        struct wave *wave = play(script, SOUND)->wave;
        wave_i2c_transfer(wave, false, BYTES(0xA0, 0x00));
        wave_i2c_start(wave);
        wave_i2c_byte(wave, 0xD0, true);
        wave_i2c_clock(wave, true);
        wave_i2c_clock(wave, false);
        wave_i2c_stop(wave);
        expect_answer(script, VERDICT_PASS, "transfers to other addresses: 2");

        wave_i2c_transfer(wave, false, BYTES(0x78, 0x00));
        expect_answer(script, VERDICT_FAIL, "no-acknowledge");
    }
}

Test(bystanders, a_neighbour_does_not_keep_the_bus_from_resting)
{
    FOR_EACH_SCRIPT (script, NULL) {
        play(hurry(play(script, "start picture +600"), false), "+600");
        expect_answer(script, VERDICT_FAIL, "glass-dark");
    }
}

static struct script *with_spike(const struct script *plain, signal_set line, int64_t length_ns)
{
    struct script *script = play(script_like(plain, NULL), SOUND);
    struct wave *wave = script->wave;
    wave_i2c_start(wave);
    wave_i2c_byte(wave, 0x78, true);
    wave_i2c_byte(wave, 0x00, true);
    for (int bit = 7; bit >= 0; bit--) {
        wave_i2c_clock(wave, 0xA6 >> bit & 1);
        if (bit == 2) {
            wave_set_at(wave, wave->strobe_end_ns + 1000, line, false);
            wave_set_at(wave, wave->strobe_end_ns + 1000 + length_ns, line, true);
        }
    }
    wave_i2c_clock(wave, false);
    wave_i2c_stop(wave);
    return script;
}

Test(bystanders, spikes_count_only_beyond_tsp)
{
    static const signal_set lines[] = {LINE(SCL), LINE(SDA)};
    FOR_EACH_SCRIPT (plain, "ssd1301") {
        for (size_t i = 0; i < COUNT_OF(lines); i++) {
            expect_answer(with_spike(plain, lines[i], 50), VERDICT_PASS, "spikes within tSP");
            expect_answer(with_spike(plain, lines[i], 60), VERDICT_FAIL, "partial-byte");

            struct script *blurred = with_spike(plain, lines[i], 80);
            blurred->wave->setup.resolution.sample_period_ps = 40 * PS_PER_NS;
            expect_answer(blurred, VERDICT_INCONCLUSIVE, "too close to tSP");
        }
    }
}

Test(bystanders, sda_floating_up_before_an_acknowledge_is_no_spike)
{
    FOR_EACH_SCRIPT (script, "ssd1301") {
        struct wave *wave = play(script, SOUND)->wave;
        wave->setup.resolution.sample_period_ps = 80 * PS_PER_NS;
        wave_i2c_start(wave);
        wave_i2c_byte(wave, 0x78, true);
        wave_set_at(wave, wave->strobe_start_ns + 300, LINE(SDA), true);
        wave_set_at(wave, wave->strobe_start_ns + 380, LINE(SDA), false);
        wave_i2c_stop(wave);

        expect_that(script, expect_answer(script, VERDICT_PASS, NULL)->remarks.count == 0);
    }
}

static void expect_coarse_and_fine(struct script *script)
{
    struct wave *wave = play(script, SOUND)->wave;
    wave->setup.resolution.sample_period_ps = 2300 * PS_PER_NS;
    const struct result *result = expect_answer(script, VERDICT_INCONCLUSIVE, "too coarse");
    expect_that(script, result->findings.count == 0 && result->glass.state == GLASS_UNKNOWN);

    wave->setup.resolution.sample_period_ps = 100 * PS_PER_NS;
    expect_answer(script, VERDICT_PASS, NULL);
}

Test(bystanders, a_coarse_capture_is_inconclusive_and_shows_no_findings)
{
    FOR_EACH_SCRIPT (script, NULL) {
        expect_coarse_and_fine(script);
    }
}

Test(bystanders, so_is_one_with_cs_tied_low)
{
    FOR_EACH_SCRIPT (script, "st7565p t6963c ssd1353 hd66766") {
        script->wave->stuck_low = LINE(CS);
        expect_coarse_and_fine(script);

        struct script *unprobed = script_like(script, NULL);
        unprobed->wave->setup.probed &= ~LINE(CS);
        expect_coarse_and_fine(unprobed);
    }
}
