/* The 8080 and 6800 decoders. */
#include "tests/support/heard.h"

static const enum bus buses[] = {BUS_8080, BUS_6800};

static int64_t worst_ns(const struct wave *wave, const char *symbol)
{
    return result_timing(wave_judge(wave), symbol)->worst.length_ps / PS_PER_NS;
}

Test(parallel, writes_and_reads_come_in_order_with_their_dc_level)
{
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        struct wave *wave = wave_new("pcog12864p", buses[i], NULL);
        wave_write(wave, false, BYTES(0x81, 0x2D));
        wave_read(wave, false, BYTES(0x60));
        wave_write(wave, true, BYTES(0x01, 0x01));

        assert_heard(wave, "c81 c2D r60 d01 d01");
    }
}

Test(parallel, strobes_for_another_chip_are_passed_over)
{
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        struct wave *wave = wave_new("pcog12864p", buses[i], NULL);
        wave_byte(wave, TRANSFER_WRITE, false, 0xFF);
        wave_write(wave, false, BYTES(0xAE));

        assert_heard(wave, "cAE");
    }
}

Test(parallel, without_a_probe_cs_is_taken_as_tied_low)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave->setup.probed &= ~(LINE(CS) | LINE(RD));
    wave_byte(wave, TRANSFER_WRITE, false, 0xAE);

    assert_heard(wave, "cAE");
    assert_contains(wave_judge(wave)->unjudged.items[1].text, "cs has no probe");
}

Test(parallel, cs_may_be_the_strobe)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave_set(wave, 0xAE, true, 1000);
    wave_set(wave, LINE(WR), false, 1000);
    wave_set(wave, LINE(CS), false, 300);
    wave_set(wave, LINE(CS), true, 1000);
    wave_set(wave, 0xFF, true, 1000);
    wave_set(wave, LINE(WR), true, 1000);

    assert_heard(wave, "cAE");
    cr_assert_eq(worst_ns(wave, "tCCLW"), 300);
}

Test(parallel, data_that_changes_with_the_latching_edge_has_no_hold_time)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave_write(wave, false, BYTES(0xAE));
    wave_set_at(wave, wave->strobe_end_ns, DATA_LINES, false);

    assert_heard(wave, "cAE");
    cr_assert_eq(worst_ns(wave, "tDH8"), 0);
    assert_verdict(wave_judge(wave), VERDICT_INCONCLUSIVE);
}

Test(parallel, dc_changing_inside_a_strobe_is_a_negative_time)
{
    struct wave *early = wave_new("pcog12864p", BUS_8080, NULL);
    wave_write(early, false, BYTES(0xAE));
    wave_set_at(early, early->strobe_start_ns + 100, LINE(DC), true);
    struct wave *late = wave_new("pcog12864p", BUS_8080, NULL);
    wave_write(late, false, BYTES(0xAE));
    wave_set_at(late, late->strobe_end_ns - 200, LINE(DC), true);

    cr_assert_eq(worst_ns(early, "tAW8"), -100);
    cr_assert_eq(worst_ns(late, "tAH8"), -200);
    assert_verdict(wave_judge(early), VERDICT_FAIL);
    assert_verdict(wave_judge(late), VERDICT_FAIL);
}

Test(parallel, both_strobes_low_is_an_error_and_no_transfer)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave_set(wave, 0xAE, true, 1000);
    wave_set(wave, LINE(CS), false, 1000);
    wave_set(wave, LINE(WR) | LINE(RD), false, 1000);
    wave_set(wave, LINE(WR) | LINE(RD), true, 1000);

    assert_heard(wave, "");
    assert_finding(wave_judge(wave), "read-write-overlap", SEVERITY_ERROR);
}

Test(parallel, strobes_that_the_capture_cuts_are_not_measured)
{
    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave->start_levels &= ~(LINE(CS) | LINE(WR));
    wave_set_at(wave, 20, LINE(WR), true);
    wave_byte(wave, TRANSFER_WRITE, false, 0xAE);
    wave_set(wave, LINE(WR), false, 0);

    assert_heard(wave, "cAE");
    assert_verdict(wave_judge(wave), VERDICT_PASS);
}

static const struct result *with_strobe_stuck(enum bus bus, int data_changes)
{
    struct wave *wave = wave_new("pcog12864p", bus, NULL);
    wave_set(wave, DATA_LINES, false, 1000);
    wave_set(wave, LINE(DC), true, 1000);
    wave_set(wave, bus == BUS_8080 ? LINE(WR) : LINE(E), bus == BUS_6800, 1000);
    wave_set(wave, LINE(CS), false, 1000);
    for (int i = 0; i < data_changes; i++) {
        wave_set(wave, DATA_LINES, i % 2 == 0, 1000);
    }
    wave_set(wave, LINE(CS), true, 1000);
    return wave_judge(wave);
}

Test(parallel, many_bytes_under_one_pulse_of_cs_are_a_stuck_strobe)
{
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        assert_no_findings(with_strobe_stuck(buses[i], 31));
        assert_finding(with_strobe_stuck(buses[i], 32), "stuck-strobe", SEVERITY_ERROR);
    }
}

Test(parallel, a_chip_that_is_only_ever_read_does_not_pass)
{
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        struct wave *wave = wave_new("pcog12864p", buses[i], NULL);
        wave_reset(wave);
        wave_read(wave, true, BYTES(0x55, 0xAA));
        assert_verdict(wave_judge(wave), VERDICT_INCONCLUSIVE);
        assert_contains(wave_judge(wave)->reasons.items[0].text, "only ever read");

        wave_write(wave, false, BYTES(0xA2));
        assert_verdict(wave_judge(wave), VERDICT_PASS);
    }
}
