#include "tests/support/wave.h"

#define START_UP 0xA2, 0xA0, 0xC8, 0x25, 0x81, 45, 0x2F, 0xAF

static struct wave *after_reset(const char *setting)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, setting);
    wave_reset(wave);
    return wave;
}

static struct wave *sent(const uint8_t *commands, size_t count)
{
    struct wave *wave = after_reset(NULL);
    wave_write(wave, false, commands, count);
    return wave;
}

static const struct result *with_data(struct wave *wave, const uint8_t *bytes, size_t count)
{
    wave_write(wave, true, bytes, count);
    return wave_judge(wave);
}

#define judged(...) wave_judge(sent(BYTES(__VA_ARGS__)))

static bool is_lit(const struct result *result, int x, int y)
{
    return picture_get(result->picture, x, y).red == 255;
}

Test(st7565p, every_opcode_is_legal_unknown_or_forbidden_as_the_table_says)
{
    for (int opcode = 0; opcode < 256; opcode++) {
        bool forbidden = opcode >= 0xF0 && opcode != 0xF8;
        bool unknown = (opcode >= 0x30 && opcode <= 0x3F) || opcode == 0x80 ||
                       (opcode >= 0x82 && opcode <= 0x9F) || (opcode >= 0xA8 && opcode <= 0xAB) ||
                       (opcode >= 0xD0 && opcode <= 0xDF) || opcode == 0xE1 ||
                       (opcode >= 0xE4 && opcode <= 0xED) || opcode == 0xEF;
        const struct findings *findings = &judged(opcode, 0x00)->findings;
        cr_expect_eq(!!findings_find(findings, "forbidden-opcode"), forbidden, "%02X", opcode);
        cr_expect_eq(!!findings_find(findings, "unknown-opcode"), unknown, "%02X", opcode);
    }
}

Test(st7565p, parameters_have_ranges)
{
    assert_no_findings(judged(0xB8, 0x81, 0x3F, 0xF8, 0x01, 0xF8, 0x03, 0xAD, 0x03));
    assert_finding(judged(0xB9), "parameter-range", SEVERITY_ERROR);
    assert_finding(judged(0xF8, 0x02), "parameter-range", SEVERITY_ERROR);
    assert_finding(judged(0x81, 0x40), "ignored-bits", SEVERITY_WARNING);
    assert_finding(with_data(sent(BYTES(0x81)), BYTES(45)), "missing-parameter", SEVERITY_ERROR);
}

Test(st7565p, the_column_ends_at_131)
{
    assert_no_findings(with_data(sent(BYTES(0x18, 0x02)), BYTES(1, 2)));
    assert_finding(with_data(sent(BYTES(0x18, 0x02)), BYTES(1, 2, 3)), "column-overrun",
                   SEVERITY_ERROR);
    assert_finding(with_data(sent(BYTES(0x18, 0x04)), BYTES(1)), "column-range", SEVERITY_ERROR);
}

Test(st7565p, the_drive_is_held_against_the_glass)
{
    assert_no_findings(judged(START_UP, 0x81, 43));
    assert_no_findings(judged(START_UP, 0x81, 48, 0xF8, 0x00));
    assert_finding(judged(START_UP, 0x81, 42), "lcd-voltage", SEVERITY_WARNING);
    assert_finding(judged(START_UP, 0x81, 49), "lcd-voltage", SEVERITY_WARNING);
    assert_finding(judged(START_UP, 0xA3), "lcd-bias", SEVERITY_WARNING);
    assert_finding(judged(START_UP, 0xF8, 0x01), "booster-ratio", SEVERITY_WARNING);
    assert_finding(judged(START_UP, 0x2E), "power-circuits-off", SEVERITY_WARNING);
}

static const struct result *switched_off_after(uint8_t last_command)
{
    struct wave *wave = sent(BYTES(START_UP, last_command));
    wave_set(wave, LINE(VDD_EN), false, 1000);
    return wave_judge(wave);
}

Test(st7565p, the_display_should_be_off_before_the_supply)
{
    assert_no_findings(switched_off_after(0xAE));
    assert_finding(switched_off_after(0xE3), "stop-order", SEVERITY_WARNING);
}

Test(st7565p, reads_come_through_a_latch)
{
    struct wave *wave = sent(BYTES(START_UP));
    wave_write(wave, true, BYTES(0x11, 0x22));
    wave_write(wave, false, BYTES(0x00));
    wave_read(wave, true, BYTES(0xFF, 0x11));
    wave_read(wave, false, BYTES(0x40));
    assert_no_findings(wave_judge(wave));

    wave_read(wave, true, BYTES(0x23));
    assert_finding(wave_judge(wave), "read-mismatch", SEVERITY_WARNING);
}

static const struct result *with_e_low_for(int64_t gap_ns)
{
    struct wave *wave = wave_new("pcog12864p", BUS_6800, NULL);
    wave->shape.gap_ns = gap_ns;
    wave_write(wave, false, BYTES(0xA6, 0xA6));
    return wave_judge(wave);
}

Test(st7565p, the_disputed_6800_gap_only_warns)
{
    assert_no_findings(with_e_low_for(220));
    assert_finding(with_e_low_for(210), "timing-advice", SEVERITY_WARNING);
    assert_verdict(with_e_low_for(190), VERDICT_PASS);
}

Test(st7565p, what_public_drivers_do_is_no_error)
{
    const struct result *results[] = {
        with_data(sent(BYTES(START_UP, 0xE0, 0xB1, 0x05, 0x10, 0xE0)), BYTES(1)),
        judged(0x2C, 0x2E, 0x2F, 0x25, 0x81, 45, 0xAF),
        judged(START_UP, 0x81, 0xAA),
        judged(START_UP, 0xAC, 0x00),
        with_data(sent(BYTES(START_UP, 0x18, 0x03, 0x0F, 0x10)), BYTES(1)),
        judged(START_UP, 0xAE, 0xA5, 0xA4, 0xAF),
        with_data(sent(BYTES(START_UP, 0xB8)), BYTES(0xFF, 0xFF)),
    };
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        assert_verdict(results[i], VERDICT_PASS);
    }
    cr_assert(is_lit(results[0], 5, 8), "addresses act during read-modify-write");
    assert_finding(results[1], "start-order", SEVERITY_WARNING);
}

Test(st7565p, cs_may_be_low_for_good_and_the_clock_may_idle_low)
{
    struct wave *wave = wave_new("pcog12864p", BUS_SPI, NULL);
    wave->start_levels &= ~(LINE(CS) | LINE(SCK));
    wave_reset(wave);
    wave_byte(wave, TRANSFER_WRITE, false, 0x2F);
    wave_byte(wave, TRANSFER_WRITE, false, 0xA5);
    wave_byte(wave, TRANSFER_WRITE, false, 0xAF);
    wave_set(wave, LINE(SCK), false, 1000);

    const struct result *result = wave_judge(wave);

    assert_verdict(result, VERDICT_PASS);
    cr_assert(is_lit(result, 0, 0));
}

Test(st7565p, the_faults_of_public_drivers_show)
{
    assert_finding(judged(0x10, 0x81, 45, 0x2F, 0xAF), "ratio-never-set", SEVERITY_WARNING);
    assert_finding(judged(START_UP, 0x81, 200), "ignored-bits", SEVERITY_WARNING);

    const struct result *offset = with_data(sent(BYTES(START_UP, 0x04)), BYTES(0x01));
    cr_assert(is_lit(offset, 4, 0) && picture_get(offset->picture, 0, 0).alpha == 0);
    cr_assert(is_lit(with_data(sent(BYTES(START_UP, 0x60)), BYTES(0x01)), 0, 32));
}

static const struct result *one_dot_against(struct wave *wave, struct dot dot, int x)
{
    struct picture *expected = keep(picture_new(128, 64), (GDestroyNotify)picture_free);
    picture_set(expected, x, 0, dot);
    wave->setup.expected = expected;
    return with_data(wave, BYTES(0x01));
}

Test(st7565p, a_picture_passes_only_when_every_expected_dot_is_known_and_right)
{
    assert_verdict(one_dot_against(sent(BYTES(START_UP)), DOT_LIT, 0), VERDICT_PASS);
    assert_verdict(one_dot_against(sent(BYTES(START_UP, 0x2E)), DOT_LIT, 0), VERDICT_FAIL);
    assert_verdict(one_dot_against(sent(BYTES(START_UP)), DOT_DARK, 0), VERDICT_FAIL);
    assert_verdict(one_dot_against(sent(BYTES(START_UP)), DOT_DARK, 1), VERDICT_FAIL);
    assert_verdict(one_dot_against(sent(BYTES(START_UP)), DOT_UNWRITTEN, 0), VERDICT_INCONCLUSIVE);

    struct wave *mid_stream = wave_new("pcog12864p", BUS_8080, NULL);
    wave_write(mid_stream, false, BYTES(0xB0, 0x10, 0x00));
    assert_verdict(one_dot_against(mid_stream, DOT_LIT, 0), VERDICT_INCONCLUSIVE);
}
