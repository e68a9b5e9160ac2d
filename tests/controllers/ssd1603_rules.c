#include "tests/controllers/ssd1603_wave.h"

static const struct result *judge_commands(const char *hex)
{
    struct wave *wave = lcd_after_reset(NULL);
    commands(wave, hex);
    return wave_judge(wave);
}

/* Without a probe on BUSY, so that the length of the update does not matter. */
static const struct result *judge_update_after(const char *hex)
{
    struct wave *wave = ready_lcd(NULL);
    wave->setup.probed &= ~LINE(BUSY);
    commands(wave, text_of("%s 31", hex));
    return wave_judge(wave);
}

Test(ssd1603_rules, commands_from_both_sides)
{
    static const struct rule_trial trials[] = {
        {"unknown-opcode", SEVERITY_ERROR, "AF", "AE 7F"},
        {"unknown-opcode", SEVERITY_ERROR, "B8", "B7"},
        {"unknown-opcode", SEVERITY_ERROR, "C1", "C8"},
        {"unknown-opcode", SEVERITY_ERROR, "29", "2B"},
        {"parameter-range", SEVERITY_ERROR, "A8 01", "A8 02"},
        {"parameter-range", SEVERITY_ERROR, "A8 41", "A8 40"},
        {"parameter-range", SEVERITY_ERROR, "A2 05", "A2 04"},
        {"parameter-range", SEVERITY_ERROR, "A2 06", "A2 07"},
        {"parameter-range", SEVERITY_ERROR, "A3 08", "A3 1A"},
        {"parameter-range", SEVERITY_ERROR, "32 30", "32 7E"},
        {"fixed-bits", SEVERITY_WARNING, "A3 18 F6 40 2D", "A3 18 F6 40 2F"},
        {"fixed-bits", SEVERITY_WARNING, "93 10", "93 0F"},
        {"fixed-bits", SEVERITY_WARNING, "E9 80", "E9 84"},
        {"fixed-bits", SEVERITY_WARNING, "F6 41", "F6 40"},
        {"fixed-bits", SEVERITY_WARNING, "FE 81", "FE 80"},
        {"fixed-bits", SEVERITY_WARNING, "D3 40", "D3 3F"},
        {"fixed-bits", SEVERITY_WARNING, "AE 80", "AE 7F"},
        {"fixed-bits", SEVERITY_WARNING, "AB 01", "AB 00"},
        {"fixed-bits", SEVERITY_WARNING, "80 01 0 0 0 0 0 0 0", "80 00 1F 1F 1F 1F 1F 7E 7E"},
        {"pump-order", SEVERITY_WARNING, "F6 40 2E A3 18", "F6 40 A3 18 2E"},
        {"pump-order", SEVERITY_WARNING, "A3 18 2E", "F6 40 A9 01 2E"},
        {"traffic-while-locked", SEVERITY_ERROR, "FD 16 A7", "FD 16 E3 FD 12 A7"},
    };
    try_rules(trials, COUNT_OF(trials), judge_commands);
}

Test(ssd1603_rules, updates_from_both_sides)
{
    static const struct rule_trial trials[] = {
        {"repeat-pair", SEVERITY_ERROR, "93 00", "93 00 94 00"},
        {"repeat-pair", SEVERITY_ERROR, "94 00", "94 00 94 0F"},
        {"repeat-pair", SEVERITY_ERROR, "95 00", "95 06"},
        {"repeat-pair", SEVERITY_ERROR, "96 00", "96 00 95 00"},
        {"update-without-pump", SEVERITY_ERROR, "2B", "2F"},
        {"drive-circuit-off", SEVERITY_ERROR, "2E", "2E 2F"},
        {"drive-circuit-off", SEVERITY_ERROR, "A3 00", "A3 00 A9 01"},
        {"drive-circuit-off", SEVERITY_ERROR, "E9 04", "E9 84"},
        {"drive-circuit-off", SEVERITY_ERROR, "F6 00", "F6 40"},
        {"scheme-undefined", SEVERITY_WARNING, "32 00", "32 20"},
        {"scheme-undefined", SEVERITY_WARNING, "32 40", "32 60"},
        {"voltage-unverified", SEVERITY_WARNING, "80 00 " ROOM_DURATIONS " 42 40", "E3"},
        {"voltage-unverified", SEVERITY_WARNING, "80 00 " ROOM_DURATIONS " 40 3E", "E3"},
        {"short-drive-delay", SEVERITY_WARNING, "A8 3F AA 07", "A8 3F AA 08"},
        {"short-drive-delay", SEVERITY_WARNING, "A8 10 AA 00", "AA 00"},
        {"phase-duration", SEVERITY_ERROR, "80 00 1 1 15 0A 0C 40 40",
         "80 00 1 1 15 0A 0C 40 40 93 00 94 00"},
    };
    try_rules(trials, COUNT_OF(trials), judge_update_after);
}

Test(ssd1603_rules, an_update_needs_durations)
{
    struct wave *wave = lcd_after_reset(NULL);
    start_pump(wave);
    update(wave);

    assert_finding(wave_judge(wave), "durations-never-set", SEVERITY_WARNING);
    assert_contains(wave_judge(wave)->picture_doubt, "durations");
}

Test(ssd1603_rules, parameters_go_with_dc_low)
{
    struct wave *wave = lcd_after_reset(NULL);
    commands(wave, "A8");
    send(wave, true, "40");

    assert_finding(wave_judge(wave), "missing-parameter", SEVERITY_ERROR);
}

Test(ssd1603_rules, a_locked_chip_drops_data_until_a_reset)
{
    struct wave *wave = ready_lcd(NULL);
    commands(wave, "00 FD 16");
    send(wave, true, "02");
    commands(wave, "A7 FD 12");
    update(wave);
    struct wave *reset = lcd_after_reset(NULL);
    commands(reset, "FD 16");
    wave_reset(reset);
    commands(reset, "A7");

    cr_assert_eq(assert_finding(wave_judge(wave), "traffic-while-locked", SEVERITY_ERROR)->count,
                 2);
    assert_column(wave_judge(wave), 0, 0, "#.");
    assert_no_findings(wave_judge(reset));
}

Test(ssd1603_rules, bytes_under_one_select_get_a_warning)
{
    struct wave *wave = lcd_after_reset(NULL);
    wave_write(wave, false, BYTES(0xE3, 0xE3, 0xE3));

    cr_assert_eq(assert_finding(wave_judge(wave), "shared-select", SEVERITY_WARNING)->count, 2);
    wave->setup.probed &= ~LINE(CS);
    assert_no_findings(wave_judge(wave));
}

static const struct result *judge_pump_time(int64_t wait_ms)
{
    struct wave *wave = ready_lcd(NULL);
    commands(wave, "2A 2F");
    wave->now_ns += wait_ms * MS;
    update(wave);
    return wave_judge(wave);
}

Test(ssd1603_rules, the_pump_needs_time)
{
    assert_finding(judge_pump_time(159), "pump-not-settled", SEVERITY_WARNING);
    assert_clean_and_sure(judge_pump_time(160));
}

static const struct result *judge_power_off(const char *last_command, signal_set left_high)
{
    struct wave *wave = ready_lcd(NULL);
    update(wave);
    commands(wave, last_command);
    wave_set(wave, (bus_signals(BUS_SPI) | LINE(RES) | LINE(VDD_EN)) & ~left_high, false, 1000);
    return wave_judge(wave);
}

Test(ssd1603_rules, the_pump_and_the_lines_go_off_before_the_supply)
{
    assert_no_findings(judge_power_off("2A", 0));
    assert_finding(judge_power_off("E3", 0), "stop-order", SEVERITY_WARNING);
    assert_finding(judge_power_off("2A", LINE(CS)), "driven-unpowered", SEVERITY_ERROR);
}
