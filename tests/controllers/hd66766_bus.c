/* Words from bytes, registers, reads and timing. */
#include "tests/controllers/hd66766_host.h"
#include "tests/support/intervals.h"

Test(hd66766_bus, a_lost_strobe_shifts_the_pixels_and_is_an_error)
{
    for (size_t lost = 0; lost < 2; lost++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_pixels(wave, 0, 0, 0);
        wave_write(wave, true, (const uint8_t[]){0x12, 0x34, 0x56, 0x78} + lost, 4 - lost);
        hd66766_set(wave, 0x07, 0x0003);

        assert_finding_if(wave, lost, "half-word", SEVERITY_ERROR);
        cr_assert_eq(hd66766_colour(wave_judge(wave), 0, 0), lost ? 0x3456 : 0x1234);
    }
}

Test(hd66766_bus, an_index_or_a_read_of_one_byte_is_an_error)
{
    struct wave *short_index = hd66766_showing(NULL);
    wave_write(short_index, false, BYTES(0x04));
    hd66766_word(short_index, true, 0x0020);
    struct wave *short_read = hd66766_showing(NULL);
    wave_read(short_read, false, BYTES(0x10));
    hd66766_word(short_read, false, 0x04);

    assert_finding(wave_judge(short_index), "half-word", SEVERITY_ERROR);
    assert_contains(assert_finding(wave_judge(short_read), "half-word", SEVERITY_ERROR)->message,
                    "direction");
}

Test(hd66766_bus, a_capture_that_ends_inside_a_word_only_warns)
{
    struct wave *wave = hd66766_showing(NULL);
    hd66766_pixels(wave, 0, 0, 1);
    wave_write(wave, true, BYTES(0x12));

    assert_finding(wave_judge(wave), "unfinished-word", SEVERITY_WARNING);
    assert_verdict(wave_judge(wave), VERDICT_PASS);
}

Test(hd66766_bus, a_capture_may_begin_inside_a_word)
{
    for (int rs = 0; rs < 2; rs++) {
        struct wave *wave = wave_new("tm128160-main", BUS_8080, NULL);
        wave_write(wave, rs, BYTES(0x21));
        if (rs) {
            hd66766_word(wave, false, 0x21);
        }
        hd66766_word(wave, true, 0x0203);
        hd66766_set(wave, 0x22, 0xABCD);

        const struct result *result = wave_judge(wave);

        assert_no_findings(result);
        cr_assert_eq(hd66766_colour(result, 3, 2), 0xABCD);
        assert_contains(result->picture_doubt, "no reset value");
    }
}

Test(hd66766_bus, runs_of_zero_index_bytes_may_have_any_length)
{
    static const uint8_t zeros[7];
    for (size_t count = 1; count <= sizeof zeros; count++) {
        struct wave *wave = hd66766_showing(NULL);
        wave_write(wave, false, zeros, count);
        hd66766_pixels(wave, 0x0101, 0x4321, 1);

        assert_no_findings(wave_judge(wave));
        cr_assert_eq(hd66766_colour(wave_judge(wave), 1, 1), 0x4321);
    }
}

Test(hd66766_bus, a_single_zero_before_data_may_be_half_an_index)
{
    static const uint8_t zeros[3];
    for (size_t count = 1; count <= sizeof zeros; count++) {
        struct wave *wave = hd66766_wave(NULL);
        wave_write(wave, false, zeros, count);
        hd66766_word_read(wave, true, 0x0766);

        assert_finding_if(wave, count == 1, "lone-zero-index", SEVERITY_WARNING);
    }
}

Test(hd66766_bus, only_seven_bits_of_the_index_count_and_cs_may_rise_inside_a_word)
{
    struct wave *wave = hd66766_showing(NULL);
    hd66766_set(wave, 0x21, 0);
    hd66766_word(wave, false, 0xFFA2);
    wave_write(wave, true, BYTES(0xF8));
    wave_write(wave, true, BYTES(0x00));

    const struct result *result = wave_judge(wave);

    assert_no_findings(result);
    struct dot dot = picture_get(result->picture, 0, 0);
    cr_assert(dot.red == 255 && dot.green == 0 && dot.blue == 0);
}

Test(hd66766_bus, registers_outside_the_instruction_list_are_errors)
{
    for (int index = 1; index < 0x48; index++) {
        bool listed = index <= 7 || (index >= 0x30 && index < 0x40) ||
                      strchr("\x0B\x0C\x11\x14\x15\x16\x17\x20\x21\x22", index);
        struct wave *wave = hd66766_wave(NULL);
        hd66766_set(wave, index, 0x0000);

        if (index == 0x08) {
            assert_finding(wave_judge(wave), "frame-frequency-index", SEVERITY_WARNING);
        } else {
            assert_finding_if(wave, !listed, "unknown-register", SEVERITY_ERROR);
        }
    }
}

Test(hd66766_bus, bits_that_only_related_chips_have_are_warnings)
{
    static const int rows[][3] = {
        {0x01, 0x0315, 0x0020}, {0x02, 0x033F, 0x0040}, {0x03, 0xFF7F, 0x0080},
        {0x04, 0x077F, 0x0800}, {0x05, 0x823F, 0x1000}, {0x07, 0x070C, 0x0030},
        {0x0B, 0x030F, 0x0400}, {0x0C, 0x0007, 0x0008}, {0x3F, 0x3F3F, 0x0040}};
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        struct wave *wave = hd66766_wave(NULL);
        hd66766_set(wave, rows[i / 2][0], rows[i / 2][1] | (i % 2 ? rows[i / 2][2] : 0));

        assert_finding_if(wave, i % 2, "undefined-bits", SEVERITY_WARNING);
    }
}

Test(hd66766_bus, the_device_code_is_0766h_with_no_dummy)
{
    for (int wrong = 0; wrong < 2; wrong++) {
        struct wave *wave = hd66766_wave(NULL);
        hd66766_word(wave, false, 0x00);
        hd66766_word_read(wave, true, wrong ? 0x0667 : 0x0766);

        assert_finding_if(wave, wrong, "device-code", SEVERITY_ERROR);
    }
}

Test(hd66766_bus, the_status_holds_the_contrast_and_other_registers_cannot_be_read)
{
    for (int fault = 0; fault < 3; fault++) {
        struct wave *wave = hd66766_wave(NULL);
        hd66766_word_read(wave, false, 0x107F); /* the contrast after reset is not known */
        hd66766_set(wave, 0x04, 0x062C);
        hd66766_word_read(wave, fault == 2, fault == 1 ? 0x502D : 0x502C);

        assert_finding_if(wave, fault, fault == 1 ? "read-mismatch" : "write-only-register",
                          SEVERITY_WARNING);
    }
}

Test(hd66766_bus, a_pixel_is_read_after_one_dummy_word)
{
    static const int answers[] = {0x1234, 0x1334, 0x1235};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_pixels(wave, 0x0505, 0x1234, 2);
        hd66766_pixels(wave, 0x0505, 0, 0);
        hd66766_word_read(wave, true, 0xDEAD);
        hd66766_word_read(wave, true, answers[i]);

        assert_finding_if(wave, i > 0, "read-mismatch", SEVERITY_WARNING);
    }
}

Test(hd66766_bus, going_on_after_a_read_with_no_new_address_warns)
{
    for (int writes = 0; writes < 2; writes++) {
        struct wave *wave = hd66766_showing(NULL);
        hd66766_pixels(wave, 0, 0, 0);
        hd66766_word_read(wave, true, 0);
        hd66766_word_read(wave, true, 0);
        (writes ? hd66766_word : hd66766_word_read)(wave, true, 0);

        assert_finding(wave_judge(wave), "address-after-read", SEVERITY_WARNING);
    }
}

static enum verdict oscillator_verdict(int value, int64_t wait_ns)
{
    struct wave *wave = hd66766_wave(NULL);
    hd66766_set(wave, 0x03, 0x0000); /* before the start, to leave standby */
    hd66766_set(wave, 0x00, value);
    wave_set(wave, LINE(CS), false, 0);
    wave->now_ns = wave->strobe_end_ns + wait_ns;
    wave_byte(wave, TRANSFER_WRITE, false, 0x00);
    wave_byte(wave, TRANSFER_WRITE, false, 0x01);
    assert_no_findings(wave_judge(wave));
    return result_timing(wave_judge(wave), "tOSC")->verdict;
}

Test(hd66766_bus, the_oscillator_needs_10_ms)
{
    cr_assert_eq(oscillator_verdict(0x0001, 9999990), VERDICT_FAIL);
    cr_assert_eq(oscillator_verdict(0x0001, 10000000), VERDICT_INCONCLUSIVE);
    cr_assert_eq(oscillator_verdict(0xFFFF, 10000010), VERDICT_PASS);
    cr_assert_eq(oscillator_verdict(0x0000, 100000), VERDICT_NOT_MEASURED);
}

static const struct result *with_write_strobe(const char *module, int64_t strobe_ns)
{
    struct wave *wave = wave_new(module, BUS_8080, NULL);
    interval_maker_for(MEASURE_WRITE_STROBE, BUS_8080)(wave, strobe_ns);
    hd66766_set(wave, 0x04, 0x062C);
    return wave_judge(wave);
}

Test(hd66766_bus, bus_timing_has_no_limit_until_the_profile_gives_one)
{
    const char *limited =
        scratch_edit("limited.yaml", source_path("cases/hd66766/profiles/tm128160-main.yaml"),
                     "{measure: write-strobe}", "{measure: write-strobe, min_ns: 100}");

    const struct result *unlimited = with_write_strobe("tm128160-main", 40);

    assert_verdict(unlimited, VERDICT_PASS);
    cr_assert_eq(result_timing(unlimited, "tPWLW")->verdict, VERDICT_NO_LIMIT);
    cr_assert_eq(result_timing(unlimited, "tPWLW")->worst.length_ps, 40 * PS_PER_NS);
    assert_verdict(with_write_strobe(limited, 90), VERDICT_FAIL);
    assert_verdict(with_write_strobe(limited, 110), VERDICT_PASS);
}

Test(hd66766_bus, with_no_limit_the_worst_access_is_the_slowest)
{
    struct wave *wave = hd66766_wave(NULL);
    hd66766_word_read(wave, false, 0x1020);
    wave->shape.access_ns = 400;
    hd66766_word_read(wave, false, 0x1120);

    cr_assert_eq(result_timing(wave_judge(wave), "tDDR")->worst.length_ps, 400 * PS_PER_NS);
}

Test(hd66766_bus, a_signal_that_is_high_with_the_supply_off_is_an_error)
{
    for (int driven = 0; driven < 2; driven++) {
        struct wave *wave = wave_new("tm128160-main", BUS_8080, NULL);
        wave->start_levels = driven ? LINE(CS) : 0;
        wave_set(wave, LINE(VDD_EN) | LINE(CS) | LINE(WR) | LINE(RD), true, 1000);
        wave_reset(wave);

        assert_finding_if(wave, driven, "driven-unpowered", SEVERITY_ERROR);
    }
}
