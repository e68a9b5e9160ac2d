/* The SPI decoder, and how it finds where bytes begin. */
#include "tests/support/heard.h"

static struct wave *spi_wave(void)
{
    return wave_new("pcog12864p", BUS_SPI, NULL);
}

/* CS is tied low, and the capture begins with the last clocks of a byte. */
static struct wave *wave_from_mid_byte(int clocks)
{
    struct wave *wave = spi_wave();
    wave->setup.probed &= ~LINE(CS);
    wave_spi_bits(wave, 0xFF, clocks);
    return wave;
}

static void send(struct wave *wave, bool dc, const uint8_t *bytes, size_t count, int64_t pause_ns)
{
    for (size_t i = 0; i < count; i++) {
        wave->now_ns += pause_ns;
        wave_byte(wave, TRANSFER_WRITE, dc, bytes[i]);
    }
}

Test(spi, bytes_come_top_bit_first_with_their_dc_level)
{
    struct wave *wave = spi_wave();
    wave_write(wave, false, BYTES(0x81, 0x2D));
    wave_write(wave, true, BYTES(0x01));

    assert_heard(wave, "c81 c2D d01");
}

Test(spi, clocks_for_another_chip_are_passed_over)
{
    struct wave *wave = spi_wave();
    wave_spi_bits(wave, 0x55, 5);
    wave_write(wave, false, BYTES(0xAE));
    wave_byte(wave, TRANSFER_WRITE, false, 0xFF);

    assert_heard(wave, "cAE");
    assert_no_findings(wave_judge(wave));
}

Test(spi, dc_counts_at_the_eighth_clock)
{
    struct wave *wave = spi_wave();
    wave_set(wave, LINE(CS), false, 1000);
    wave_spi_bits(wave, 0xAE, 7);
    wave_set(wave, LINE(DC), true, 1000);
    wave_spi_bits(wave, 0x00, 1);

    assert_heard(wave, "dAE");
}

Test(spi, a_byte_that_cs_cuts_short_is_dropped_and_reported)
{
    struct wave *wave = spi_wave();
    wave_set(wave, LINE(CS), false, 1000);
    wave_spi_bits(wave, 0xFF, 7);
    wave_set(wave, LINE(CS), true, 1000);
    wave_write(wave, false, BYTES(0xAE));

    assert_heard(wave, "cAE");
    assert_contains(assert_finding(wave_judge(wave), "partial-byte", SEVERITY_ERROR)->message,
                    "after 7 of");
}

Test(spi, cs_pulsing_between_two_clocks_is_a_release_too_early)
{
    for (int pause_ns = 6000; pause_ns <= 6010; pause_ns += 10) {
        struct wave *wave = spi_wave();
        wave_set(wave, LINE(CS), false, 1000);
        wave_spi_bits(wave, 0xFF, 6);
        wave_set(wave, LINE(CS), true, 50);
        wave_set(wave, LINE(CS), false, pause_ns - 50);
        wave_spi_bits(wave, 0xFF, 8);

        bool found = findings_find(&wave_judge(wave)->findings, "select-released-early");

        cr_expect_eq(found, pause_ns == 6000, "after %d ns", pause_ns);
    }
}

Test(spi, cs_rising_under_a_running_clock_is_named_as_such)
{
    for (int clocks = 0; clocks < 8; clocks++) {
        for (int pause_ns = 6000; pause_ns <= 6010; pause_ns += 10) {
            struct wave *wave = spi_wave();
            wave_set(wave, LINE(CS), false, 1000);
            wave_spi_bits(wave, 0xFF, clocks);
            wave_set(wave, LINE(CS), true, pause_ns);
            wave_spi_bits(wave, 0xFF, 8 - clocks);

            bool found = findings_find(&wave_judge(wave)->findings, "select-released-early");

            cr_expect_eq(found, pause_ns == 6000, "after %d clocks and %d ns", clocks, pause_ns);
        }
    }
}

static const struct finding *finding_for_clocks_after_a_byte(int64_t pause_ns, int clocks)
{
    struct wave *wave = spi_wave();
    wave_set(wave, LINE(CS), false, 1000);
    wave_spi_bits(wave, 0xE3, 8);
    wave_spi_bits(wave, 0xE3, 8);
    wave_set(wave, LINE(CS), true, pause_ns);
    wave_spi_bits(wave, 0xFF, clocks);
    wave_write(wave, false, BYTES(0xE3));
    return findings_find(&wave_judge(wave)->findings, "select-released-early");
}

Test(spi, clocks_that_keep_their_rhythm_after_a_whole_byte_only_warn)
{
    const struct finding *finding = finding_for_clocks_after_a_byte(1000, 2);

    cr_assert(finding && finding->rule->severity == SEVERITY_WARNING);
    cr_assert_null(finding_for_clocks_after_a_byte(1010, 2));
    cr_assert_null(finding_for_clocks_after_a_byte(100, 1));
    cr_assert_null(finding_for_clocks_after_a_byte(100, 0));
}

Test(spi, a_capture_may_start_and_end_inside_a_byte)
{
    struct wave *wave = spi_wave();
    wave->start_levels &= ~LINE(CS);
    wave_spi_bits(wave, 0xFF, 3);
    wave_write(wave, false, BYTES(0xAE, 0xA2));
    wave_set(wave, LINE(CS), false, 1000);
    wave_byte(wave, TRANSFER_WRITE, false, 0xA0);
    wave_spi_bits(wave, 0xFF, 5);

    assert_heard(wave, "cAE cA2 cA0");
    assert_no_findings(wave_judge(wave));
}

Test(spi, without_cs_a_reset_shows_where_bytes_begin)
{
    struct wave *wave = spi_wave();
    wave->setup.probed &= ~LINE(CS);
    wave_reset(wave);
    send(wave, false, BYTES(0xAE, 0xA2), 0);

    assert_heard(wave, "cAE cA2");
    assert_verdict(wave_judge(wave), VERDICT_PASS);
}

Test(spi, without_cs_changes_of_dc_show_where_bytes_begin)
{
    for (int clocks = 0; clocks < 8; clocks++) {
        struct wave *wave = wave_from_mid_byte(clocks);
        send(wave, false, BYTES(0xB0, 0x10), 0);
        send(wave, true, BYTES(0x5A), 0);
        send(wave, false, BYTES(0xB1), 0);

        assert_heard(wave, "cB0 c10 d5A cB1");
    }
}

Test(spi, without_cs_pauses_show_where_bytes_begin)
{
    for (int clocks = 0; clocks < 8; clocks++) {
        struct wave *wave = wave_from_mid_byte(clocks);
        send(wave, false, BYTES(0xB0, 0x10, 0x00, 0xAE), 5000);

        assert_heard(wave, "cB0 c10 c00 cAE");
    }
}

Test(spi, with_nothing_to_show_where_bytes_begin_no_opcode_is_made_up)
{
    struct wave *wave = wave_from_mid_byte(3);
    send(wave, false, BYTES(0xAF, 0xAF, 0xAF, 0xAF), 0);

    const struct result *result = wave_judge(wave);

    assert_heard(wave, "");
    assert_no_findings(result);
    assert_verdict(result, VERDICT_INCONCLUSIVE);
    assert_contains(result->reasons.items[0].text, "where the first bytes begin");
}

Test(spi, one_stall_inside_a_byte_is_not_taken_for_its_start)
{
    struct wave *wave = wave_from_mid_byte(3);
    send(wave, false, BYTES(0xAF, 0xAF), 0);
    wave_spi_bits(wave, 0xA0, 3);
    wave->now_ns += 50000;
    wave_spi_bits(wave, 0x78, 5);
    send(wave, false, BYTES(0xAF, 0xAF), 0);

    assert_heard(wave, "");
}

Test(spi, without_cs_a_quiet_start_shows_where_bytes_begin)
{
    struct wave *wave = wave_from_mid_byte(0);
    wave->now_ns += 100000;
    send(wave, false, BYTES(0xAE), 0);

    assert_heard(wave, "cAE");
}
