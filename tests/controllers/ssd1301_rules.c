#include "tests/controllers/ssd1301_wave.h"

static const struct result *judge_commands(const char *hex)
{
    struct wave *wave = lit_oled(NULL);
    commands(wave, hex);
    return wave_judge(wave);
}

static const struct result *judge_transfer(const char *hex)
{
    struct wave *wave = oled_after_reset(NULL);
    transfer(wave, true, hex);
    return wave_judge(wave);
}

Test(ssd1301_rules, commands_from_both_sides)
{
    static const struct rule_trial trials[] = {
        {"forbidden-opcode", SEVERITY_ERROR, "F0", "EE"},
        {"forbidden-opcode", SEVERITY_ERROR, "FF", "81 FF"},
        {"parameter-range", SEVERITY_ERROR, "B9", "B8"},
        {"parameter-range", SEVERITY_ERROR, "AA 40", "AA 41"},
        {"parameter-range", SEVERITY_ERROR, "AA 44", "AA C3"},
        {"parameter-range", SEVERITY_ERROR, "AB 89", "AB 88"},
        {"parameter-range", SEVERITY_ERROR, "AB A0", "AB A1"},
        {"parameter-range", SEVERITY_ERROR, "D8 01", "D8 00"},
        {"parameter-range", SEVERITY_ERROR, "D8 04", "D8 05"},
        {"parameter-range", SEVERITY_ERROR, "D9 18", "D9 28"},
        {"parameter-range", SEVERITY_ERROR, "D9 F1", "D9 F3"},
        {"parameter-range", SEVERITY_ERROR, "DA 02", "DA 10"},
        {"parameter-range", SEVERITY_ERROR, "DA 11", "DA FC"},
        {"full-current", SEVERITY_WARNING, "DA 12", "DA 10"},
        {"multiplex-ratio", SEVERITY_WARNING, "A8 27", "A8 27 A8 E6"},
        {"multiplex-ratio", SEVERITY_WARNING, "A8 25 AE", "AE A8 25"},
    };
    try_rules(trials, COUNT_OF(trials), judge_commands);
}

Test(ssd1301_rules, transfers_from_both_sides)
{
    static const struct rule_trial trials[] = {
        {"control-byte", SEVERITY_ERROR, "78 AE", "78 00 AE"},
        {"control-byte", SEVERITY_ERROR, "78 01 AE", "78 80 AE"},
        {"control-byte", SEVERITY_ERROR, "78 80 AE A5", "78 80 AE 00 A5"},
        {"missing-parameter", SEVERITY_ERROR, "78 80 B0 80 81 40 7F", "78 80 B0 80 81 80 7F 40 7F"},
        {"page-never-set", SEVERITY_WARNING, "78 40 01", "78 80 B0 40 01"},
        {"past-last-column", SEVERITY_WARNING, "78 80 B0 80 18 80 03 40 01 02",
         "78 80 B0 80 18 80 03 40 01"},
        {"past-last-column", SEVERITY_WARNING, "78 80 B0 80 0F 80 18 40 01",
         "78 80 B0 80 0F 80 18 80 00 40 01"},
        {"icon-line", SEVERITY_WARNING, "78 80 A8 80 26 80 AF 80 D1 80 B8 40 01",
         "78 80 A8 80 26 80 AF 80 D0 80 B8 40 01"},
    };
    try_rules(trials, COUNT_OF(trials), judge_transfer);
}

Test(ssd1301_rules, every_pattern_outside_the_module_sheet_is_forbidden)
{
    static const uint8_t listed[][2] = {{0x00, 0x1F}, {0x40, 0x7F}, {0x81, 0x81}, {0xA0, 0xA1},
                                        {0xA4, 0xA8}, {0xAA, 0xAB}, {0xAE, 0xD1}, {0xD3, 0xD3},
                                        {0xD8, 0xDA}, {0xE0, 0xE0}, {0xE2, 0xE3}, {0xEE, 0xEE}};
    for (int opcode = 0; opcode <= 0xFF; opcode++) {
        bool legal = false;
        for (size_t i = 0; i < COUNT_OF(listed); i++) {
            legal |= opcode >= listed[i][0] && opcode <= listed[i][1];
        }
        const struct result *result = judge_transfer(text_of("78 00 %02X", opcode));
        cr_expect_eq(!findings_find(&result->findings, "forbidden-opcode"), legal, "%02Xh", opcode);
    }
}

static const struct result *judge_address(const char *setting, const char *address, bool ack)
{
    struct wave *wave = oled_after_reset(setting);
    transfer(wave, ack, text_of("%s 00 A8 26 AF A5", address));
    return wave_judge(wave);
}

Test(ssd1301_rules, either_address_serves_until_a_setting_picks_one)
{
    assert_column(judge_address(NULL, "78", true), 0, 0, "#");
    assert_column(judge_address(NULL, "7A", true), 0, 0, "#");
    assert_clean_and_sure(judge_address("sa0=0", "78", true));
    assert_clean_and_sure(judge_address("sa0=1", "7A", true));
    assert_finding(judge_address("sa0=1", "78", false), "not-addressed", SEVERITY_ERROR);
    assert_finding(judge_address(NULL, "F0", false), "not-addressed", SEVERITY_ERROR);
}

Test(ssd1301_rules, another_devices_traffic_is_neither_judged_nor_enough_to_pass)
{
    struct wave *wave = lit_oled(NULL);
    transfer(wave, true, "90 F0 FF");
    transfer(wave, true, "7A F0 FF");

    assert_clean_and_sure(wave_judge(wave));
    assert_verdict(judge_address(NULL, "90", true), VERDICT_INCONCLUSIVE);
    assert_verdict(judge_address("sa0=0", "7A", true), VERDICT_INCONCLUSIVE);
}

Test(ssd1301_rules, a_missing_acknowledge_is_an_error_unless_the_module_gives_none)
{
    const struct result *expected = judge_address(NULL, "78", false);
    const struct result *unwired = judge_address("acknowledges=false", "78", false);

    assert_contains(assert_finding(expected, "no-acknowledge", SEVERITY_ERROR)->message,
                    "acknowledges=false");
    assert_clean_and_sure(unwired);
    assert_column(expected, 0, 0, "#");
    assert_column(unwired, 0, 0, "#");
}

Test(ssd1301_rules, a_driver_may_search_for_the_module_but_must_not_lose_it)
{
    struct wave *wave = oled_after_reset(NULL);
    transfer(wave, false, "76");
    transfer(wave, false, "78");
    transfer(wave, false, "7A");
    assert_finding(wave_judge(wave), "not-addressed", SEVERITY_ERROR);

    transfer(wave, true, "7A");
    transfer(wave, false, "78");
    transfer(wave, true, "7A 00 AE");
    assert_clean_and_sure(wave_judge(wave));

    transfer(wave, false, "7A");
    assert_finding(wave_judge(wave), "no-acknowledge", SEVERITY_ERROR);
}

static const struct result *judge_reset(int64_t low_ns)
{
    struct wave *wave = wave_new("tm128160-sub", BUS_I2C, NULL);
    wave_set(wave, LINE(RES), false, low_ns);
    wave_set(wave, LINE(RES), true, 1000);
    commands(wave, "AE");
    return wave_judge(wave);
}

Test(ssd1301_rules, a_reset_shorter_than_a_related_chip_needs_only_warns)
{
    assert_finding(judge_reset(2990), "timing-advice", SEVERITY_WARNING);
    assert_verdict(judge_reset(2990), VERDICT_PASS);
    assert_no_findings(judge_reset(3000));
}

Test(ssd1301_rules, the_lines_must_be_low_without_the_supply)
{
    struct wave *wave = lit_oled(NULL);
    wave_set(wave, LINE(RES), false, 1000);
    wave_set(wave, LINE(SDA) | LINE(SCL) | LINE(VDD_EN), false, 1000);
    assert_no_findings(wave_judge(wave));

    wave_set(wave, LINE(SDA), true, 1000);
    assert_finding(wave_judge(wave), "driven-unpowered", SEVERITY_ERROR);
}
