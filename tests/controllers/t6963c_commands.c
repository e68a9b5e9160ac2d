/* Operands, auto modes, the address pointer, and what reads return. */
#include "tests/controllers/rule_check.h"
#include "tests/controllers/t6963c_host.h"

Test(t6963c_commands, exactly_the_opcodes_of_the_table_are_known)
{
    static const uint8_t ranges[][2] = {{0x21, 0x22}, {0x24, 0x24}, {0x40, 0x43},
                                        {0x80, 0xA7}, {0xB0, 0xB3}, {0xC0, 0xC7},
                                        {0xE0, 0xE0}, {0xE8, 0xE8}, {0xF0, 0xFF}};
    for (int opcode = 0; opcode < 256; opcode++) {
        bool listed = false;
        for (size_t i = 0; i < COUNT_OF(ranges); i++) {
            listed |= opcode >= ranges[i][0] && opcode <= ranges[i][1];
        }
        cr_expect_eq(controller_command(controller_find("t6963c"), (uint8_t)opcode) != NULL, listed,
                     "%02Xh", opcode);
    }
}

Test(t6963c_commands, running_past_the_end_of_an_init_table_sends_unknown_opcodes)
{
    struct wave *wave = t6963c_showing(NULL, 0x80, 0x98);
    t6963c_command(wave, 0x6C);

    assert_finding(wave_judge(wave), "unknown-opcode", SEVERITY_ERROR);
}

Test(t6963c_commands, only_four_modes_are_defined)
{
    for (uint8_t mode = 0; mode < 16; mode++) {
        struct wave *wave = t6963c_wave(NULL);
        t6963c_command(wave, 0x80 | mode);

        assert_finding_if(wave, !strchr("0134", '0' + mode % 8), "parameter-range", SEVERITY_ERROR);
    }
}

Test(t6963c_commands, operands_are_held_to_their_ranges)
{
    static const struct {
        uint8_t opcode;
        int inside;
        int outside;
        const char *rule;
        enum severity severity;
    } rows[] = {{0x21, 0x004F, 0x0050, "parameter-range", SEVERITY_ERROR},
                {0x21, 0x0F00, 0x1000, "parameter-range", SEVERITY_ERROR},
                {0x21, 0x0000, 0x0080, "ignored-bits", SEVERITY_WARNING},
                {0x22, 0x001F, 0x0020, "ignored-bits", SEVERITY_WARNING},
                {0x41, 0x00FF, 0x0100, "ignored-bits", SEVERITY_WARNING}};
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        struct wave *wave = t6963c_wave(NULL);
        t6963c_set(wave, rows[i / 2].opcode, i % 2 ? rows[i / 2].outside : rows[i / 2].inside);

        assert_finding_if(wave, i % 2, rows[i / 2].rule, rows[i / 2].severity);
    }
}

Test(t6963c_commands, the_last_operands_count_and_too_few_are_an_error)
{
    for (int count = 0; count <= 4; count++) {
        struct wave *wave = t6963c_showing(NULL, 0x80, 0x98);
        for (int left = count; left > 0; left--) {
            t6963c_data(wave, left == 2 ? 1 : left == 1 ? 0 : 0x77);
        }
        t6963c_command(wave, 0x24);
        t6963c_set(wave, 0xC0, 0x2100);

        assert_finding_if(wave, count < 2, "missing-parameter", SEVERITY_ERROR);
        assert_dots(wave_judge(wave), 0, count < 2 ? "????????????" : "??????#....#");
    }
}

Test(t6963c_commands, the_opcode_before_its_operands_is_an_error)
{
    struct wave *wave = t6963c_wave(NULL);
    t6963c_command(wave, 0xC0);
    t6963c_data(wave, 0x55);

    assert_finding(wave_judge(wave), "missing-parameter", SEVERITY_ERROR);
}

Test(t6963c_commands, a_capture_may_begin_inside_a_command_or_an_auto_write)
{
    for (int in_auto = 0; in_auto < 2; in_auto++) {
        struct wave *wave = wave_new("htm240128a", BUS_8080, NULL);
        t6963c_status(wave, in_auto ? 0x28 : 0x23);
        wave_write(wave, false, BYTES(0x00));
        t6963c_command(wave, in_auto ? 0xB2 : 0x24);
        t6963c_put(wave, 0, BYTES(0x15));

        const struct result *result = wave_judge(wave);

        assert_no_findings(result);
        assert_dots(result, 0, ".#.#.#?");
        assert_contains(result->picture_doubt, "does not set");
    }
}

Test(t6963c_commands, the_aliases_of_the_application_notes_work_with_a_warning)
{
    for (int alias = 0; alias < 4; alias++) {
        struct wave *wave = t6963c_showing(NULL, 0x80, 0x98);
        t6963c_set(wave, 0x24, 0);
        t6963c_command(wave, 0xB0);
        t6963c_command(wave, alias == 1 ? 0xB3 : 0xB2);
        t6963c_set(wave, alias == 2 ? 0xC6 : 0xC4, 0x3000);
        t6963c_command(wave, alias == 3 ? 0xC7 : 0xC5);
        t6963c_data_read(wave, 0x30);
        t6963c_set(wave, 0xC4, 0x0300);

        assert_finding_if(wave, alias, "opcode-alias", SEVERITY_WARNING);
        assert_dots(wave_judge(wave), 0, "....##?");
    }
}

Test(t6963c_commands, auto_mode_takes_no_command_but_b2)
{
    for (int stray = 0; stray < 2; stray++) {
        struct wave *wave = t6963c_showing(NULL, 0x80, 0x98);
        t6963c_set(wave, 0x24, 0);
        t6963c_command(wave, 0x98); /* between 24h and B0h, as working drivers do */
        t6963c_command(wave, 0xB0);
        t6963c_data(wave, 0x3C);
        t6963c_command(wave, stray ? 0x90 : 0xB2);

        assert_finding_if(wave, stray, "command-in-auto-mode", SEVERITY_ERROR);
        assert_dots(wave_judge(wave), 0, "####..");
        cr_assert_eq(wave_judge(wave)->picture_doubt != NULL, stray);
    }
}

Test(t6963c_commands, auto_mode_goes_one_way)
{
    for (int i = 0; i < 4; i++) {
        struct wave *wave = t6963c_wave(NULL);
        t6963c_command(wave, 0xB0 + i % 2);
        (i / 2 ? t6963c_data_read : t6963c_data)(wave, 0x00);

        assert_finding_if(wave, i % 2 != i / 2, "auto-direction", SEVERITY_ERROR);
    }
}

Test(t6963c_commands, an_auto_read_has_no_dummy_and_is_compared_with_ram)
{
    for (int wrong = 0; wrong < 2; wrong++) {
        struct wave *wave = t6963c_wave(NULL);
        t6963c_put(wave, 0x0100, BYTES(0x12, 0xF4));
        t6963c_set(wave, 0x24, 0x0100);
        t6963c_command(wave, 0xB1);
        t6963c_data_read(wave, 0x12);
        t6963c_data_read(wave, wrong ? 0x74 : 0xF4);
        t6963c_data_read(wave, 0x99); /* never written */

        assert_finding_if(wave, wrong, "read-mismatch", SEVERITY_WARNING);
    }
}

Test(t6963c_commands, each_single_read_needs_its_own_command)
{
    for (int again = 0; again < 2; again++) {
        struct wave *wave = t6963c_wave(NULL);
        t6963c_command(wave, 0xC1);
        for (int i = 0; i <= again; i++) {
            t6963c_data_read(wave, 0x00);
        }

        assert_finding_if(wave, again, "nothing-fetched", SEVERITY_WARNING);
    }
}

Test(t6963c_commands, unseen_auto_reads_leave_the_pointer_unknown)
{
    struct wave *wave = t6963c_showing(NULL, 0x80, 0x98);
    wave->setup.probed &= ~LINE(RD);
    t6963c_put(wave, 0, BYTES(0x3F));
    t6963c_command(wave, 0xB1);
    t6963c_command(wave, 0xB2);
    t6963c_set(wave, 0xC0, 0);

    assert_contains(wave_judge(wave)->picture_doubt, "unknown address");
    assert_verdict(wave_judge(wave), VERDICT_PASS);
}

Test(t6963c_commands, ram_ends_where_the_setting_says)
{
    for (int i = 0; i < 3; i++) {
        struct wave *wave = t6963c_wave(i == 2 ? "ram_kb=32" : NULL);
        t6963c_put(wave, i ? 0x2000 : 0x1FFF, BYTES(0x00));

        assert_finding_if(wave, i == 1, "ram-range", SEVERITY_WARNING);
    }
}

Test(t6963c_commands, the_pointer_wraps_with_a_warning)
{
    for (size_t count = 1; count <= 2; count++) {
        struct wave *wave = t6963c_showing("ram_kb=64", 0x80, 0x98);
        t6963c_put(wave, 0xFFFF, (const uint8_t[]){0x00, 0x38}, count);

        assert_finding_if(wave, count == 2, "address-assumed", SEVERITY_WARNING);
        assert_dots(wave_judge(wave), 0, count == 2 ? "###..." : "??????");
    }
}

Test(t6963c_commands, bits_are_written_one_by_one_at_a_pointer_that_is_assumed_to_stay)
{
    for (int readdressed = 0; readdressed < 2; readdressed++) {
        struct wave *wave = t6963c_showing(NULL, 0x80, 0x98);
        t6963c_set(wave, 0x24, 0);
        t6963c_command(wave, 0xF8 | 5);
        if (readdressed) {
            t6963c_set(wave, 0x24, 0);
        }
        t6963c_command(wave, 0xF0 | 0);

        assert_finding_if(wave, !readdressed, "address-assumed", SEVERITY_WARNING);
        assert_dots(wave_judge(wave), 0, "#????.?");
    }
}

Test(t6963c_commands, after_power_up_every_register_in_use_must_be_set)
{
    static const uint8_t opcodes[] = {0x00, 0x24, 0x40, 0x41, 0x42, 0x43, 0x80};
    static const int words[] = {0, 0, TEXT_HOME, 40, 0, 40, 0};
    for (size_t left_out = 0; left_out < sizeof opcodes; left_out++) {
        struct wave *wave = t6963c_powered_wave(2000000);
        t6963c_command(wave, 0x9C); /* the display may come on first, and the mode last */
        for (size_t i = 1; i < sizeof opcodes; i++) {
            if (i != left_out) {
                t6963c_set(wave, opcodes[i], words[i]);
            }
        }
        t6963c_set(wave, 0xC0, 0);

        assert_finding_if(wave, left_out > 0, "register-unset", SEVERITY_ERROR);
    }
}

Test(t6963c_commands, reset_clears_the_display_mode_and_nothing_else)
{
    struct wave *wave = t6963c_showing(NULL, 0x80, 0x98);
    t6963c_put(wave, 0, BYTES(0x2D));
    wave_reset(wave);
    assert_dots(wave_judge(wave), 0, ".......");

    t6963c_command(wave, 0x98);

    assert_dots(wave_judge(wave), 0, "#.##.#?");
    assert_trusted(wave_judge(wave));
}

Test(t6963c_commands, ram_does_not_outlast_the_supply)
{
    struct wave *wave = t6963c_showing(NULL, 0x80, 0x98);
    t6963c_put(wave, 0, BYTES(0x2D));
    wave_set(wave, LINE(VDD_EN), false, 10000);
    wave_set(wave, LINE(VDD_EN), true, 10000);
    wave_reset(wave);
    t6963c_command(wave, 0x98);

    assert_dots(wave_judge(wave), 0, "??????");
}

/* The first cell has graphics of 0Fh on its top row, under a glyph of 3Ch. */
static struct wave *with_both_layers(uint8_t mode)
{
    struct wave *wave = t6963c_showing(NULL, mode, 0x9C);
    t6963c_put(wave, 0, BYTES(0x0F));
    t6963c_put(wave, TEXT_HOME, BYTES(0x80));
    t6963c_put(wave, GLYPH_HOME + 0x400, BYTES(0x3C));
    t6963c_set(wave, 0x24, 0);
    return wave;
}

Test(t6963c_commands, a_peek_is_compared_in_the_dots_that_show)
{
    static const uint8_t answers[] = {0x33, 0xF3, 0x32};
    for (size_t i = 0; i < sizeof answers; i++) {
        struct wave *wave = with_both_layers(0x81);
        t6963c_command(wave, 0xE0);
        t6963c_data_read(wave, answers[i]);

        assert_finding_if(wave, i == 2, "read-mismatch", SEVERITY_WARNING);
    }
}

Test(t6963c_commands, a_peek_past_the_graphic_area_warns_and_sets_sta6)
{
    for (int i = 0; i < 4; i++) {
        bool outside = i % 2;
        bool flagged = i / 2;
        struct wave *wave = t6963c_showing(NULL, 0x80, 0x98);
        t6963c_set(wave, 0x24, 0x13FF + outside);
        t6963c_command(wave, 0xE0);
        t6963c_status(wave, flagged ? 0x63 : 0x23);

        const struct findings *findings = &wave_judge(wave)->findings;

        cr_assert_eq(findings_find(findings, "outside-graphic-area") != NULL, outside);
        cr_assert_eq(findings_find(findings, "read-mismatch") != NULL, outside != flagged);
    }
}

Test(t6963c_commands, a_copy_needs_strapped_areas_and_no_attributes)
{
    for (int fault = 0; fault < 3; fault++) {
        struct wave *wave = with_both_layers(fault == 2 ? 0x84 : 0x81);
        t6963c_set(wave, 0x41, fault == 1 ? 41 : 40);
        t6963c_command(wave, 0xE8);
        t6963c_command(wave, 0x80);
        t6963c_command(wave, 0x98);

        assert_finding_if(wave, fault, fault == 2 ? "copy-in-attribute-mode" : "area-not-strapped",
                          fault == 2 ? SEVERITY_ERROR : SEVERITY_WARNING);
        assert_dots(wave_judge(wave), 0, fault == 2 ? "..####" : "##..##");
        cr_assert_eq(wave_judge(wave)->picture_doubt != NULL, fault > 0);
    }
}
