/* The habits of public drivers for related chips, and the reference driver on unusual modules. */
#include "tests/controllers/ssd1301_wave.h"
#include "tests/support/command.h"

Test(ssd1301_drivers, u8g2_splits_parameters_and_pages_over_transfers)
{
    struct wave *wave = oled_after_reset(NULL);
    const GByteArray *start_up = bytes_of_hex("A8 26 81 F0 AF B0");
    for (size_t i = 0; i < start_up->len; i++) {
        commands(wave, text_of("%02X", start_up->data[i]));
    }
    for (int part = 1; part <= 4; part++) {
        uint8_t bytes[2 + 24] = {0x78, 0x40, part};
        wave_i2c_transfer(wave, true, bytes, sizeof bytes);
    }

    const struct result *result = wave_judge(wave);

    assert_clean_and_sure(result);
    assert_column(result, 24, 0, ".#.");
    assert_column(result, 72, 0, "..#");
}

Test(ssd1301_drivers, stellaris_sets_co_pauses_and_lights_the_panel_first)
{
    struct wave *wave = oled_after_reset(NULL);
    transfer(wave, true, "78 80 A8 80 26 80 E3");
    transfer(wave, true, "78 80 AF 80 E3");
    const GByteArray *bytes = bytes_of_hex("78 80 B1 80 04 80 10 40 81 80");
    wave_i2c_start(wave);
    for (size_t i = 0; i < bytes->len; i++) {
        wave_i2c_byte(wave, bytes->data[i], true);
        wave_set(wave, LINE(SCL), false, 68000);
    }
    wave_i2c_stop(wave);

    const struct result *result = wave_judge(wave);

    assert_clean_and_sure(result);
    assert_column(result, 4, 8, "#......#");
    assert_column(result, 5, 8, ".......#");
}

Test(ssd1301_drivers, an_ssd1306_start_up_shows_each_of_its_faults)
{
    struct wave *wave = oled_after_reset(NULL);
    commands(wave, "AE D5 40 A8 27 D3 00 40 20 00 DA 12 81 CF D9 F1 DB 40 2E 8D 14 A4 A6 AF B0");
    data(wave, "FF");

    const struct result *result = wave_judge(wave);

    cr_assert_eq(assert_finding(result, "forbidden-opcode", SEVERITY_ERROR)->count, 5);
    assert_contains(assert_finding(result, "parameter-range", SEVERITY_ERROR)->message, "F1h");
    assert_finding(result, "full-current", SEVERITY_WARNING);
    assert_contains(assert_finding(result, "multiplex-ratio", SEVERITY_WARNING)->message, "1/41");
    assert_column(result, 0x40, 0, "#"); /* the 14h after 8Dh has set the column */
}

static json_object *run_and_check(const char *setting, const char *other_setting)
{
    struct ran ran = panelrig("run", "tm128160-sub", "--case", "frame/partial", "--set", setting,
                              "--set", other_setting, "--json");
    assert_status(ran, EXIT_PASS);
    json_object *only = json_find(json_of(ran.out), "cases", "case", "frame/partial");
    return json_of(
        panelrig("check", json_text(only, "capture"), "--module", "tm128160-sub", "--json").out);
}

static double period_ns(json_object *checked)
{
    return json_number(json_find(checked, "timing", "symbol", "fSCL"), "worst_ns");
}

Test(ssd1301_drivers, the_rig_drives_a_silent_module_at_the_second_address)
{
    json_object *checked = run_and_check("acknowledges=false", "sa0=1");

    cr_assert(json_find(checked, "findings", "rule", "no-acknowledge"));
    cr_assert_geq(period_ns(checked), 10000);
}

Test(ssd1301_drivers, the_rig_can_run_close_to_the_limits_of_either_mode)
{
    cr_assert_lt(period_ns(run_and_check("scl_period_ns=0", "i2c_khz=400")), 2700);
    cr_assert_lt(period_ns(run_and_check("scl_period_ns=0", "i2c_khz=100")), 10600);
}

Test(ssd1301_drivers, the_rig_reports_a_missing_acknowledge)
{
    struct ran ran =
        panelrig("run", "tm128160-sub", "--case", "reset/init", "--fault", "no-acknowledge");

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.out, "(no acknowledge)");
}
