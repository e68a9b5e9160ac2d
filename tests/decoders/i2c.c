#include "tests/support/command.h"
#include "tests/support/i2c_wave.h"

static struct wave *i2c_wave(const char *setting)
{
    return wave_new("tm128160-sub", BUS_I2C, setting);
}

static void add_event(void *context, const struct transfer *transfer)
{
    static const char letters[] = {[TRANSFER_WRITE] = 'w',
                                   [TRANSFER_READ] = 'r',
                                   [TRANSFER_START] = 'S',
                                   [TRANSFER_ADDRESS] = 'a',
                                   [TRANSFER_STOP] = 'P'};
    GString *text = context;
    g_string_append_printf(text, "%s%c", text->len ? " " : "", letters[transfer->op]);
    if (transfer->op != TRANSFER_START && transfer->op != TRANSFER_STOP) {
        g_string_append_printf(text, "%02X%c", transfer->byte, transfer->ack ? '+' : '-');
    }
}

static const struct result *assert_events(struct wave *wave, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);
    wave->setup.observer = (struct observer){.on_transfer = add_event, .context = text};
    const struct result *result = wave_judge(wave);
    cr_assert_str_eq(text->str, expected, "heard '%s'", text->str);
    return result;
}

static enum verdict verdict_of(const struct result *result, const char *symbol)
{
    return result_timing(result, symbol)->verdict;
}

Test(i2c, writes_reads_and_a_repeated_start_are_told_apart)
{
    struct wave *wave = i2c_wave(NULL);
    wave_i2c_start(wave);
    wave_i2c_byte(wave, 0x78, true);
    wave_i2c_byte(wave, 0x00, true);
    wave_i2c_byte(wave, 0xA6, true);
    wave_i2c_restart(wave);
    wave_i2c_byte(wave, 0x79, true);
    wave_i2c_byte(wave, 0xA5, true);
    wave_i2c_byte(wave, 0x5A, false);
    wave_i2c_stop(wave);

    const struct result *result = assert_events(wave, "S a78+ w00+ wA6+ S a79+ rA5+ r5A- P");

    assert_verdict(result, VERDICT_PASS);
    cr_assert_eq(result_timing(result, "tSU;STA")->count, 1);
    cr_assert_eq(result_timing(result, "tHD;STA")->count, 2);
    cr_assert_eq(verdict_of(result, "tBUF"), VERDICT_NOT_MEASURED);
}

Test(i2c, decoding_goes_on_without_acknowledges)
{
    struct wave *wave = i2c_wave("acknowledges=false");
    wave_i2c_transfer(wave, false, BYTES(0x78, 0x00, 0xA6));

    assert_verdict(assert_events(wave, "S a78- w00- wA6- P"), VERDICT_PASS);
}

Test(i2c, data_that_changes_with_the_falling_clock_is_legal)
{
    struct wave *wave = i2c_wave(NULL);
    wave->shape.data_setup_ns = wave->shape.strobe_ns;
    wave_i2c_transfer(wave, true, BYTES(0x78, 0x00, 0x55));

    const struct result *result = assert_events(wave, "S a78+ w00+ w55+ P");

    assert_verdict(result, VERDICT_PASS);
    cr_assert_eq(result_timing(result, "tHD;DAT")->worst.length_ps, 0);
}

Test(i2c, data_that_changes_a_sample_before_the_falling_clock_breaks_the_byte)
{
    struct wave *wave = i2c_wave(NULL);
    wave->shape.data_setup_ns = wave->shape.strobe_ns + 10;
    wave_i2c_transfer(wave, true, BYTES(0x78, 0x00, 0x55));

    assert_verdict(wave_judge(wave), VERDICT_FAIL);
}

Test(i2c, data_that_changes_with_the_rising_clock_has_no_setup_time)
{
    struct wave *wave = i2c_wave(NULL);
    wave->shape.data_setup_ns = 0;
    wave_i2c_transfer(wave, true, BYTES(0x78, 0x00, 0x55));

    cr_assert_eq(verdict_of(assert_events(wave, "S a78+ w00+ w55+ P"), "tSU;DAT"), VERDICT_FAIL);
}

Test(i2c, a_start_with_no_hold_time_or_with_a_spike_is_left_out_but_not_overlooked)
{
    for (int spike = 0; spike <= 1; spike++) {
        struct wave *wave = i2c_wave(NULL);
        wave_i2c_transfer(wave, true, BYTES(0x78));
        wave_set(wave, LINE(SDA) | LINE(SCL), false, 100); /* beyond tSP */
        wave_set(wave, LINE(SCL), spike, 1000);
        wave_i2c_byte(wave, 0x78, true);
        wave_i2c_stop(wave);
        wave_i2c_transfer(wave, true, BYTES(0x78, 0x00));

        const struct result *result = assert_events(wave, "S a78+ P S a78+ w00+ P");

        cr_assert_eq(verdict_of(result, "tHD;STA"), VERDICT_FAIL);
        assert_finding(result, "unclear-start", SEVERITY_WARNING);
    }
}

Test(i2c, a_byte_that_a_start_or_stop_cuts_short_is_an_error)
{
    for (int clocks = 0; clocks <= 7; clocks++) {
        struct wave *wave = i2c_wave(NULL);
        wave_i2c_start(wave);
        wave_i2c_byte(wave, 0x78, true);
        wave_i2c_byte(wave, 0x00, true);
        for (int i = 0; i < clocks; i++) {
            wave_i2c_clock(wave, true);
        }
        (clocks % 2 ? wave_i2c_stop : wave_i2c_restart)(wave);

        if (clocks == 0) {
            assert_no_findings(wave_judge(wave));
        } else {
            assert_contains(
                assert_finding(wave_judge(wave), "partial-byte", SEVERITY_ERROR)->message,
                text_of("after %d of", clocks));
        }
    }
}

Test(i2c, a_capture_may_begin_and_end_inside_a_transfer)
{
    struct wave *wave = i2c_wave(NULL);
    wave_i2c_clock(wave, false);
    wave_i2c_byte(wave, 0xF5, true);
    wave_i2c_stop(wave);
    wave_i2c_start(wave);
    wave_i2c_byte(wave, 0x78, true);
    wave_i2c_byte(wave, 0x00, true);
    wave_i2c_byte(wave, 0xA6, true);
    wave_i2c_clock(wave, true);
    wave_i2c_clock(wave, false);

    assert_verdict(assert_events(wave, "S a78+ w00+ wA6+"), VERDICT_PASS);
}

Test(i2c, lines_that_follow_an_unprobed_supply_break_no_limit)
{
    for (int lag_ns = 0; lag_ns <= 20; lag_ns += 20) {
        struct wave *wave = i2c_wave(NULL);
        wave->setup.probed = LINE(SDA) | LINE(SCL);
        wave_i2c_transfer(wave, true, BYTES(0x78, 0x00, 0xAE));
        wave_set(wave, LINE(SDA), false, lag_ns);
        wave_set(wave, LINE(SCL), false, 100000);
        wave_set(wave, LINE(SCL), true, lag_ns);
        wave_set(wave, LINE(SDA), true, 100000);
        wave_i2c_transfer(wave, true, BYTES(0x78, 0x00, 0xAF));

        assert_verdict(wave_judge(wave), VERDICT_PASS);
    }
}

static const struct result *judge_late_data(int64_t low_ns)
{
    struct wave *wave = i2c_wave(NULL);
    wave->shape.strobe_ns = low_ns;
    wave->shape.data_setup_ns = 200;
    wave_i2c_transfer(wave, true, BYTES(0x78, 0x00, 0x55));
    return wave_judge(wave);
}

/* 1900 ns is the Fast-mode period less the shortest high phase. */
Test(i2c, the_valid_time_binds_only_a_clock_that_is_not_stretched)
{
    cr_assert_eq(verdict_of(judge_late_data(1900), "tVD;DAT"), VERDICT_FAIL);
    cr_assert_eq(verdict_of(judge_late_data(1910), "tVD;DAT"), VERDICT_NOT_MEASURED);
    assert_verdict(judge_late_data(1910), VERDICT_PASS);
}

/* The Pico SDK at 100 kHz: 60 % low, 40 % high, and SDA held for just over 300 ns. */
Test(i2c, a_high_phase_right_on_the_standard_limit_does_not_fail)
{
    static const int64_t periods_ns[] = {10, 42, 250};
    for (size_t i = 0; i < 2 * COUNT_OF(periods_ns); i++) {
        struct wave *wave = i2c_wave(i % 2 ? "i2c_khz=100" : NULL);
        wave->setup.resolution.sample_period_ps = periods_ns[i / 2] * PS_PER_NS;
        wave->shape = (struct wave_shape){.strobe_ns = 6000, .gap_ns = 4000, .data_setup_ns = 5696};
        wave_i2c_transfer(wave, true, BYTES(0x78, 0x00, 0xAE, 0x55));

        assert_verdict(wave_judge(wave), i % 2 ? VERDICT_INCONCLUSIVE : VERDICT_PASS);
    }
}

Test(i2c, a_real_recording_gives_the_same_bytes_as_in_sigrok)
{
    const char *capture = reference_capture("ssd1306-i2c.sr");
    struct ran sigrok = run_program(
        WORDS("sigrok-cli", "-i", capture, "-P", "i2c:scl=SCL:sda=SDA", "-A", "i2c=data-write"));

    struct ran decoded = panelrig("decode", capture, "--bus", "i2c");

    g_autoptr(GString) ours = g_string_new(NULL);
    size_t count = 0;
    const char *end = decoded.out + strlen(decoded.out);
    for (const char *line = decoded.out; line < end; line++) {
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        const char *word = memchr(line, 'w', (size_t)(line_end - line));
        if (word) {
            g_string_append_printf(ours, "i2c-1: Data write: %c%c\n", word[8], word[9]);
            count++;
        }
        line = line_end;
    }
    cr_assert_eq(count, 96958);
    cr_assert(strcmp(ours->str, sigrok.out) == 0, "%.200s%s", sigrok.out, sigrok.err);
}

Test(i2c, that_recording_fails_as_an_ssd1301_for_its_commands)
{
    struct ran ran = panelrig("check", reference_capture("ssd1306-i2c.sr"), "--module",
                              "tm128160-sub", "--json");

    assert_status(ran, EXIT_FAIL);
    json_object *finding = json_find(json_of(ran.out), "findings", "rule", "forbidden-opcode");
    cr_assert_null(json_find(json_of(ran.out), "findings", "rule", "no-acknowledge"),
                   "its scan of the bus is no fault");
    cr_assert_str_eq(json_text(finding, "severity"), "error");
}
