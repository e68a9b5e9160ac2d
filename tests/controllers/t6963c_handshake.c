/* Status, pace and reset, and the habits of real drivers there. */
#include "tests/controllers/rule_check.h"
#include "tests/controllers/t6963c_host.h"

/* Two bytes under one CE, latched this far apart, with no status between them. */
static struct wave *blind_pair(const char *setting, bool first_is_command, int64_t spacing_ns)
{
    struct wave *wave = t6963c_wave(setting);
    wave->shape = (struct wave_shape){500, spacing_ns - 500, 500, 200, 30};
    wave_set(wave, LINE(CS), false, 1000);
    wave_byte(wave, TRANSFER_WRITE, first_is_command, 0x80);
    wave_byte(wave, TRANSFER_WRITE, false, 0x00);
    wave->now_ns += 100000;
    wave_byte(wave, TRANSFER_WRITE, true, 0x90);
    return wave;
}

Test(t6963c_handshake, without_a_status_the_spacing_is_held_to_16_fastest_clocks)
{
    static const enum verdict verdicts[] = {VERDICT_FAIL, VERDICT_INCONCLUSIVE, VERDICT_PASS};
    for (int i = 0; i < 3; i++) {
        const struct result *data = wave_judge(blind_pair(NULL, false, 2890 + 10 * i));
        const struct result *command = wave_judge(blind_pair(NULL, true, 2890 + 10 * i));

        assert_verdict(data, verdicts[i]);
        cr_assert_eq(result_timing(data, "tBYTE")->verdict, verdicts[i]);
        cr_assert_eq(result_timing(data, "tCMD")->verdict, VERDICT_NOT_MEASURED);
        cr_assert_eq(result_timing(command, "tCMD")->verdict, verdicts[i]);
    }
}

Test(t6963c_handshake, under_16_of_the_modules_own_clocks_is_an_error_and_under_32_a_warning)
{
    for (int clocks = 16; clocks <= 32; clocks += 16) {
        const struct result *soon =
            wave_judge(blind_pair("oscillator_khz=4000", clocks == 32, 250 * clocks - 10));
        const struct result *in_time =
            wave_judge(blind_pair("oscillator_khz=4000", clocks == 32, 250 * clocks));

        assert_finding(soon, "sent-too-soon", clocks == 16 ? SEVERITY_ERROR : SEVERITY_WARNING);
        assert_verdict(soon, clocks == 16 ? VERDICT_FAIL : VERDICT_PASS);
        cr_assert(!findings_find(&in_time->findings, "sent-too-soon"));
    }
}

Test(t6963c_handshake, a_ready_status_settles_the_pace)
{
    struct wave *wave = t6963c_wave(NULL);
    wave->shape = (struct wave_shape){200, 200, 200, 100, 30};
    wave_set(wave, LINE(CS), false, 1000);
    for (int i = 0; i < 3; i++) {
        wave_byte(wave, TRANSFER_READ, true, 0x03);
        wave_byte(wave, TRANSFER_WRITE, true, 0x80);
    }

    const struct result *result = wave_judge(wave);

    assert_no_findings(result);
    assert_verdict(result, VERDICT_PASS);
}

Test(t6963c_handshake, never_reading_the_status_is_one_warning)
{
    for (int rd_probed = 0; rd_probed < 2; rd_probed++) {
        struct wave *wave = t6963c_wave(NULL);
        wave->setup.probed &= rd_probed ? ~0U : ~LINE(RD);
        wave_write(wave, false, BYTES(0x00, 0x00));
        wave_write(wave, true, BYTES(0x24));
        wave_write(wave, true, BYTES(0x80));

        const struct result *result = wave_judge(wave);

        assert_finding(result, "status-not-read", SEVERITY_WARNING);
        cr_assert_eq(result->findings.count, 1);
        assert_verdict(result, VERDICT_PASS);
    }
}

Test(t6963c_handshake, a_driver_that_polls_may_not_skip_it_below_80h)
{
    for (int opcode = 0x43; opcode <= 0x80; opcode += 0x80 - 0x43) {
        struct wave *wave = t6963c_wave(NULL);
        t6963c_set(wave, (uint8_t)opcode, 40);
        wave->now_ns += 1000000;
        wave_write(wave, true, BYTES(0x90));

        assert_finding(wave_judge(wave), opcode < 0x80 ? "stall-not-polled" : "status-not-read",
                       SEVERITY_WARNING);
    }
}

Test(t6963c_handshake, each_mode_has_its_own_ready_bits)
{
    static const struct {
        uint8_t entered_by;
        uint8_t status;
        bool then_command;
        bool ready;
    } rows[] = {
        {0x80, 0x03, true, true},   {0x80, 0x01, true, false},  {0x80, 0x02, false, false},
        {0x80, 0x0C, false, false}, {0xB0, 0x08, false, true},  {0xB0, 0x07, false, false},
        {0xB0, 0x08, true, true},   {0xB0, 0x03, true, true},   {0xB0, 0x05, true, false},
        {0xB1, 0x04, false, true},  {0xB1, 0x0B, false, false}, {0xB1, 0x04, true, true},
        {0xB1, 0x03, true, true},   {0xB1, 0x0A, true, false},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wave *wave = t6963c_wave(NULL);
        t6963c_command(wave, rows[i].entered_by);
        t6963c_status(wave, rows[i].status);
        bool reading = rows[i].entered_by == 0xB1 && !rows[i].then_command;
        (reading ? wave_read : wave_write)(wave, rows[i].then_command, BYTES(0xB2));

        assert_finding_if(wave, !rows[i].ready, "sent-while-busy", SEVERITY_ERROR);
    }
}

Test(t6963c_handshake, giving_up_after_100_busy_polls_is_an_error)
{
    for (int gives_up = 0; gives_up < 2; gives_up++) {
        struct wave *wave = t6963c_wave(NULL);
        t6963c_command(wave, 0x80);
        for (int i = 0; i < 100; i++) {
            t6963c_status(wave, gives_up || i < 99 ? 0x20 : 0x23);
        }
        wave_write(wave, true, BYTES(0x90));

        assert_finding_if(wave, gives_up, "sent-while-busy", SEVERITY_ERROR);
    }
}

Test(t6963c_handshake, a_busy_status_is_stale_after_100_us)
{
    for (int stale = 0; stale < 2; stale++) {
        struct wave *wave = t6963c_wave(NULL);
        wave_set(wave, LINE(CS), false, 1000);
        wave_byte(wave, TRANSFER_READ, true, 0x20);
        wave->now_ns = wave->strobe_start_ns + (stale ? 100000 : 99990);
        wave_byte(wave, TRANSFER_WRITE, true, 0x90);

        assert_finding(wave_judge(wave), stale ? "busy-not-rechecked" : "sent-while-busy",
                       stale ? SEVERITY_WARNING : SEVERITY_ERROR);
    }
}

Test(t6963c_handshake, a_blind_150_us_status_strobe_passes_whatever_it_shows)
{
    static const uint8_t statuses[] = {0x00, 0x23};
    for (size_t i = 0; i < sizeof statuses; i++) {
        struct wave *wave = t6963c_wave(NULL);
        struct wave_shape usual = wave->shape;
        t6963c_command(wave, 0x80);
        wave->shape.strobe_ns = 150000;
        wave->shape.access_ns = 5000; /* the chip turns ready under the strobe */
        t6963c_status(wave, statuses[i]);
        wave->shape = usual;
        wave_write(wave, true, BYTES(0x90));

        assert_verdict(wave_judge(wave), VERDICT_PASS);
    }
}

Test(t6963c_handshake, a_status_that_turns_ready_under_the_strobe_is_no_slow_access)
{
    for (int ready_before = 0; ready_before < 2; ready_before++) {
        struct wave *wave = t6963c_wave(NULL);
        t6963c_command(wave, 0x80);
        t6963c_status(wave, ready_before ? 0x23 : 0x20);
        wave->shape.access_ns = 200;
        t6963c_status(wave, 0xA3);

        assert_verdict(wave_judge(wave), ready_before ? VERDICT_FAIL : VERDICT_PASS);
    }
}

Test(t6963c_handshake, a_read_that_ends_before_the_access_time_is_a_warning)
{
    for (int64_t strobe_ns = 140; strobe_ns <= 150; strobe_ns += 10) {
        struct wave *wave = t6963c_wave(NULL);
        wave->shape.strobe_ns = strobe_ns;
        t6963c_status(wave, 0x23);

        assert_finding_if(wave, strobe_ns < 150, "timing-advice", SEVERITY_WARNING);
    }
}

Test(t6963c_handshake, ce_and_wr_may_switch_at_the_same_instant)
{
    struct wave *wave = t6963c_wave(NULL);
    t6963c_status(wave, 0x23);
    wave_byte(wave, TRANSFER_WRITE, true, 0x80);
    wave_set_at(wave, wave->strobe_start_ns, LINE(CS), false);
    wave_set_at(wave, wave->strobe_end_ns, LINE(CS), true);

    const struct result *result = wave_judge(wave);

    cr_assert_eq(result->writes, 1);
    assert_no_findings(result);
    assert_verdict(result, VERDICT_PASS);
}

Test(t6963c_handshake, a_fast_host_with_no_gaps_fails_the_pace_and_the_data_hold)
{
    struct wave *wave = t6963c_wave(NULL);
    wave->shape = (struct wave_shape){100, 100, 180, 100, 30};
    wave_write(wave, false, BYTES(0x55, 0xAA));

    const struct result *result = wave_judge(wave);

    cr_assert_eq(result_timing(result, "tBYTE")->verdict, VERDICT_FAIL);
    cr_assert_eq(result_timing(result, "tDH")->verdict, VERDICT_FAIL);
}

Test(t6963c_handshake, ce_driven_active_high_leaves_the_glass_dark)
{
    struct wave *wave = t6963c_wave(NULL);
    wave_byte(wave, TRANSFER_WRITE, true, 0x98);

    const struct result *result = wave_judge(wave);

    cr_assert_eq(result->writes, 0);
    assert_dots(result, 0, "......");
    assert_verdict(result, VERDICT_INCONCLUSIVE);
}

Test(t6963c_handshake, the_reset_after_power_up_must_last_1_ms)
{
    for (int64_t reset_ns = 999990; reset_ns <= 1000000; reset_ns += 10) {
        struct wave *wave = t6963c_powered_wave(reset_ns);
        t6963c_command(wave, 0x80);

        assert_finding_if(wave, reset_ns < 1000000, "reset-too-short", SEVERITY_ERROR);
    }
}

Test(t6963c_handshake, a_later_reset_may_be_short)
{
    struct wave *wave = t6963c_powered_wave(2000000);
    t6963c_command(wave, 0x80);
    wave_set(wave, LINE(RES), false, 2000);
    wave_set(wave, LINE(RES), true, 10000);
    t6963c_command(wave, 0x80);

    assert_verdict(wave_judge(wave), VERDICT_PASS);
}

Test(t6963c_handshake, a_driver_with_no_reset_pin_passes)
{
    for (int res_probed = 0; res_probed < 2; res_probed++) {
        struct wave *wave = t6963c_powered_wave(0);
        wave->setup.probed &= res_probed ? ~0U : ~LINE(RES);
        t6963c_command(wave, 0x80);

        assert_finding_if(wave, res_probed, "power-up-reset-missing", SEVERITY_WARNING);
        assert_verdict(wave_judge(wave), VERDICT_PASS);
    }
}

/* How long after a command, latched at this time, the virtual module first answers ready. */
static int64_t busy_ns(uint8_t opcode, int64_t latched_ns)
{
    struct wave *wave = wave_new("htm240128a", BUS_8080, "oscillator_khz=5000");
    wave_set(wave, LINE(CS), false, 0);
    wave->now_ns = latched_ns - wave->shape.strobe_ns;
    wave_byte(wave, TRANSFER_WRITE, true, opcode);
    const GArray *edges = wave_edges(wave);
    struct analysis *analysis = keep(analysis_new(&wave->setup), (GDestroyNotify)analysis_free);
    analysis_feed(analysis, &g_array_index(edges, struct edge, 0), edges->len);

    int64_t waited_ns = 0;
    while (!(wave->setup.module->controller->answer(analysis_model(analysis), true,
                                                    (latched_ns + waited_ns) * PS_PER_NS) &
             0x03)) {
        waited_ns += 100;
    }
    return waited_ns;
}

Test(t6963c_handshake, the_virtual_module_is_busy_after_a_byte_and_stalls_at_a_line_end)
{
    const int64_t line_ns = 128000;
    cr_assert_eq(busy_ns(0xC1, line_ns + 10000), 3200);
    cr_assert_eq(busy_ns(0x80, line_ns - 10000), 6400);
    cr_assert_eq(busy_ns(0x24, line_ns + 10000), 3200);
    cr_assert_eq(busy_ns(0x24, line_ns - 10000), 10000 + 3200);
    cr_assert_eq(busy_ns(0xE8, line_ns + 10000), line_ns - 10000 + 3200);
}
