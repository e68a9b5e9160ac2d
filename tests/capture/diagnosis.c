/* The cause that is named for a capture which does not pass, on every controller and bus. */
#include "host/judge/diagnosis/diagnosis.h"

#include "host/judge/capture/channel_map.h"
#include "host/judge/check.h"
#include "tests/support/exports.h"
#include "tests/verdicts/script.h"

#define WORKING "start picture on"

/* Returns the causes, or "" for none. */
static const char *causes_on(const struct wave *wave, const struct recording *recording,
                             enum bus bus)
{
    struct capture *capture = open_capture(export_recording(recording, EXPORT_SAL_2), 0);
    struct analysis_setup setup = {&profile_bus(wave->profile, bus)->spec};
    struct channel_map map;
    g_autoptr(result_t) result = NULL;
    cr_assert(channel_map_build(capture, bus, NULL, &map, NULL) &&
              check_capture(capture, &map, setup, &result, NULL));
    enum verdict verdict = result->verdict;
    cr_assert(diagnose_capture(capture, &map, wave->profile, setup, result, NULL));
    cr_assert_eq(result->verdict, verdict);
    const char *causes = "";
    for (size_t i = 0; i < result->causes.count; i++) {
        causes = text_of("%s%s | ", causes, result->causes.items[i].text);
    }
    return causes;
}

static struct recording record(const struct wave *wave)
{
    return recording_of(wave, PS_PER_S / wave->setup.resolution.sample_period_ps);
}

static const char *causes_of(const struct wave *wave)
{
    struct recording recording = record(wave);
    return causes_on(wave, &recording, wave->setup.bus);
}

static void expect_cause(const struct script *script, const char *causes, const char *says)
{
    cr_expect(says ? strstr(causes, says) != NULL : !*causes,
              "%s on %s, '%s': wanted '%s', got '%s'", script->panel->controller,
              bus_name(script->bus), script->text->str, says ? says : "", causes);
}

Test(diagnosis, an_inverted_line_is_named_with_the_option_that_undoes_it)
{
    static const struct {
        signal_set line;
        const char *says;
    } cases[] = {{LINE(CS), "'cs=!cs'"},
                 {LINE(DC), "'dc=!dc'"},
                 {LINE(RES), "'res=!res'"},
                 {LINE(SCK), "mode 1 or 2"}};
    FOR_EACH_SCRIPT (script, NULL) {
        expect_cause(script, causes_of(play(script, WORKING)->wave), NULL);
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            script->wave->inverted = cases[i].line;
            if (script->wave->setup.probed & cases[i].line) {
                expect_cause(script, causes_of(script->wave), cases[i].says);
            }
        }
    }
}

static void swap_names(struct recording *recording, const char *a, const char *b)
{
    for (int i = 0; i < recording->channel_count; i++) {
        const char *name = recording->names[i];
        recording->names[i] = g_str_equal(name, a) ? b : g_str_equal(name, b) ? a : name;
    }
}

Test(diagnosis, swapped_probes_are_named)
{
    static const char *const pairs[BUS_COUNT][2][2] = {
        [BUS_SPI] = {{"sck", "mosi"}, {"cs", "dc"}},
        [BUS_8080] = {{"wr", "rd"}, {"d2", "d6"}},
        [BUS_6800] = {{"e", "rw"}, {"dc", "res"}},
        [BUS_I2C] = {{"sda", "scl"}, {"res", "sda"}}};
    FOR_EACH_SCRIPT (script, "st7565p ssd1301 ssd1603 t6963c") {
        play(script, WORKING);
        for (int i = 0; i < 2; i++) {
            const char *const *pair = pairs[script->bus][i];
            struct recording recording = record(script->wave);
            swap_names(&recording, pair[0], pair[1]);
            expect_cause(script, causes_on(script->wave, &recording, script->bus),
                         text_of("%s and %s are swapped", pair[0], pair[1]));
        }
    }
}

Test(diagnosis, a_reversed_or_rotated_data_bus_is_named)
{
    FOR_EACH_SCRIPT (script, NULL) {
        if (script->bus != BUS_8080) {
            continue;
        }
        struct recording reversed = record(play(script, WORKING)->wave);
        struct recording rotated = reversed;
        for (int bit = 0; bit < 8; bit++) {
            reversed.names[bit] = signal_name(SIGNAL_D7 - bit);
            rotated.names[bit] = signal_name(SIGNAL_D0 + (bit + 2) % 8);
        }
        expect_cause(script, causes_on(script->wave, &reversed, BUS_8080), "is reversed");
        expect_cause(script, causes_on(script->wave, &rotated, BUS_8080),
                     "rotated: bit 0 is on D2");
    }
}

Test(diagnosis, another_bus_is_named)
{
    FOR_EACH_SCRIPT (script, "st7565p ssd1353") {
        struct recording recording = record(play(script, WORKING)->wave);
        expect_cause(
            script,
            causes_on(script->wave, &recording, script->bus == BUS_8080 ? BUS_6800 : BUS_8080),
            text_of("--bus %s", bus_name(script->bus)));
    }
}

static const uint8_t start_up[] = {0xA2, 0xA0, 0xC8, 0x25, 0x81, 0x2D,
                                   0x2F, 0xAF, 0xB0, 0x10, 0x00};

static struct wave *spi_after_reset(void)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave_reset(wave);
    return wave;
}

static struct wave *started_spi(void)
{
    struct wave *wave = spi_after_reset();
    wave_write(wave, false, start_up, sizeof start_up);
    return wave;
}

Test(diagnosis, bytes_sent_backwards_or_with_a_ninth_bit_are_named)
{
    struct wave *backwards = spi_after_reset();
    struct wave *nine = spi_after_reset();
    nine->setup.probed &= ~LINE(DC);
    wave_set(backwards, LINE(CS) | LINE(DC), false, 1000);
    wave_set(nine, LINE(CS), false, 1000);
    for (size_t i = 0; i < sizeof start_up; i++) {
        for (int bit = 0; bit < 8; bit++) {
            wave_spi_bits(backwards, start_up[i] >> bit << 7, 1);
        }
        wave_spi_bits(nine, 0, 1);
        wave_spi_bits(nine, start_up[i], 8);
    }
    wave_set(nine, LINE(CS), true, 1000);

    assert_contains(causes_of(backwards), "LSB first. Read that way, the capture passes");
    assert_contains(causes_of(nine), "9-bit words with D/C first");
}

Test(diagnosis, a_fault_of_the_driver_is_not_blamed_on_the_wires)
{
    static const char *const faults[] = {"start picture +1100", "reset picture +1100",
                                         "start on FF picture FF", "start picture on 83 83 83 83",
                                         "start picture on 9B D5:80"};
    FOR_EACH_SCRIPT (each, "st7565p ssd1301 t6963c ssd1353") {
        for (size_t i = 0; i < COUNT_OF(faults) && each->bus != BUS_6800; i++) {
            struct script *script = play(script_like(each, NULL), faults[i]);
            expect_cause(script, causes_of(script->wave), NULL);
        }
    }
    struct wave *hasty = spi_after_reset();
    hasty->shape.data_setup_ns = 10;
    wave_write(hasty, false, start_up, sizeof start_up);
    cr_expect_eq(wave_judge(hasty)->verdict, VERDICT_FAIL);
    cr_expect_str_empty(causes_of(hasty));
}

Test(diagnosis, a_line_that_never_moves_is_named)
{
    struct wave *wave = started_spi();

    wave->stuck_high = LINE(CS);
    assert_contains(causes_of(wave), "CS never moves: it is high");
    wave->stuck_high = LINE(SCK);
    assert_contains(causes_of(wave), "sck is high throughout");
    wave->stuck_high = 0;
    wave->stuck_low = LINE(RES);
    assert_contains(causes_of(wave), "reset is low throughout");
    wave->stuck_low = ~(signal_set)0;
    assert_contains(causes_of(wave), "no line of the bus ever changes");
}

static const char *causes_with_pulse(signal_set line, bool level, int64_t width_ns)
{
    struct wave *wave = started_spi();
    wave_set(wave, LINE(CS), false, 1000);
    wave_spi_bits(wave, 0xB1, 3);
    wave_set(wave, line, level, width_ns);
    wave_set(wave, line, !level, 1000);
    wave_spi_bits(wave, 0xB1 << 3 & 0xFF, 5);
    wave_set(wave, LINE(CS), true, 1000);
    return causes_of(wave);
}

Test(diagnosis, a_pulse_of_one_sample_is_a_glitch_and_one_of_two_is_not)
{
    assert_contains(causes_with_pulse(LINE(SCK), false, 10), "sck has a glitch of one sample");
    assert_contains(causes_with_pulse(LINE(CS), true, 10), "cs has a glitch of one sample");
    assert_contains(causes_with_pulse(LINE(RES), false, 10), "res has a glitch of one sample");
    cr_assert_str_empty(causes_with_pulse(LINE(SCK), false, 20));
}

Test(diagnosis, dc_that_changes_inside_a_byte_is_named)
{
    struct wave *wave = started_spi();
    wave_write(wave, true, BYTES(0x01, 0xFF));
    wave_set_at(wave, wave->strobe_start_ns - 1500, LINE(DC), false);

    assert_contains(causes_of(wave), "D/C changes inside a byte");
}

/* The display is never switched on, and D/C has its level only round each eighth clock. */
Test(diagnosis, dc_that_is_valid_only_when_it_counts_is_not)
{
    struct wave *wave = spi_after_reset();
    for (int i = 0; i < 12; i++) {
        bool is_data = i >= 6;
        wave_write(wave, !is_data, &start_up[is_data ? 0 : i], 1);
        wave_set_at(wave, wave->strobe_start_ns, LINE(DC), is_data);
    }
    cr_assert_neq(wave_judge(wave)->verdict, VERDICT_PASS);
    cr_assert_str_empty(causes_of(wave));
}

Test(diagnosis, a_legal_driver_never_fails_because_the_analyzer_is_slow)
{
    FOR_EACH_SCRIPT (script, "st7565p ssd1301") {
        struct wave *wave = play(script, "start on picture")->wave;
        int64_t cycle_ns = wave->shape.strobe_ns + wave->shape.gap_ns;
        for (int64_t percent = 21; percent < 330; percent += 4) {
            wave->setup.resolution.sample_period_ps = cycle_ns * percent * 10 + 1000;
            const struct result *result = wave_judge(wave);
            cr_expect(result->verdict != VERDICT_FAIL, "%s at %d %% of a cycle: %s",
                      bus_name(script->bus), (int)percent,
                      result->reasons.count ? result->reasons.items[0].text : "");
        }
    }
}
