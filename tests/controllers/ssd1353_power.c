/* The order of the BL160128A's supplies, reset and display on. */
#include "tests/controllers/ssd1353_wave.h"

#define AMPLE_NS 200000

/* Every line is low, as on a board that is off. */
static struct wave *unpowered(const char *module, const char *setting)
{
    struct wave *wave = wave_new(module, BUS_8080, setting);
    wave->start_levels = 0;
    return wave;
}

static struct wave *with_logic_supply(const char *setting)
{
    struct wave *wave = unpowered(OLED, setting);
    wave_set(wave, LINE(VDD_EN) | LINE(RES) | LINE(CS) | LINE(WR) | LINE(RD), true, AMPLE_NS);
    return wave;
}

static struct wave *with_vcc_after_reset(int64_t wait_ns)
{
    struct wave *wave = with_logic_supply(NULL);
    wave_set_at(wave, wave->now_ns + wait_ns, LINE(VCC_EN), true);
    wave_reset(wave);
    oled_set_up(wave);
    return wave;
}

static enum verdict verdict_of(const struct wave *wave, const char *symbol)
{
    return result_timing(wave_judge(wave), symbol)->verdict;
}

Test(ssd1353_power, vcc_fails_within_3_us_of_reset)
{
    cr_assert_eq(verdict_of(with_vcc_after_reset(0), "t2"), VERDICT_FAIL);
    cr_assert_eq(verdict_of(with_vcc_after_reset(2990), "t2"), VERDICT_FAIL);
    cr_assert_eq(verdict_of(with_vcc_after_reset(3000), "t2"), VERDICT_INCONCLUSIVE);
    cr_assert_eq(verdict_of(with_vcc_after_reset(3010), "t2"), VERDICT_PASS);
}

Test(ssd1353_power, vcc_warns_within_100_us_of_reset)
{
    oled_warned(with_vcc_after_reset(99990), "timing-advice");
    oled_clean(with_vcc_after_reset(100000));
}

Test(ssd1353_power, vcc_before_the_reset_is_an_error)
{
    struct wave *wave = with_vcc_after_reset(-10);
    assert_finding(wave_judge(wave), "vcc-before-reset", SEVERITY_ERROR);

    wave->setup.probed &= ~LINE(RES);
    oled_clean(wave);
}

Test(ssd1353_power, a_reset_that_began_before_the_capture_gives_no_t2)
{
    struct wave *wave = wave_new(OLED, BUS_8080, NULL);
    wave->start_levels &= ~(LINE(RES) | LINE(VCC_EN));
    wave_set(wave, LINE(VCC_EN), true, AMPLE_NS);
    wave_set(wave, LINE(RES), true, AMPLE_NS);
    oled_set_up(wave);

    cr_assert_eq(result_timing(oled_clean(wave), "t2")->verdict, VERDICT_NOT_MEASURED);
}

Test(ssd1353_power, vcc_before_the_logic_supply_is_an_error)
{
    struct wave *wave = unpowered(OLED, NULL);
    wave_set(wave, LINE(VCC_EN), true, AMPLE_NS);
    assert_finding(wave_judge(wave), "vcc-without-vdd", SEVERITY_ERROR);

    wave->setup.probed &= ~LINE(VCC_EN);
    assert_no_findings(wave_judge(wave));
}

static struct wave *on_without_vcc(const char *setting)
{
    struct wave *wave = with_logic_supply(setting);
    wave_reset(wave);
    oled_set_up(wave);
    SEND(wave, 0xA5);
    return wave;
}

Test(ssd1353_power, display_on_before_dispoff_is_released_only_warns)
{
    struct wave *wave = on_without_vcc(NULL);
    assert_verdict(wave_judge(wave), VERDICT_INCONCLUSIVE);
    assert_rgb(wave_judge(wave), 0, 0, RGB_DARK);

    wave_set(wave, LINE(VCC_EN), true, AMPLE_NS);
    assert_rgb(oled_warned(wave, "on-before-vcc"), 0, 0, RGB_WHITE);
}

Test(ssd1353_power, display_on_before_an_external_vcc_is_an_error)
{
    assert_finding(wave_judge(on_without_vcc("external_vcc=true")), "on-before-vcc",
                   SEVERITY_ERROR);
    oled_clean(oled_lit_on(BUS_8080, "external_vcc=true"));
}

static struct wave *switched_off(uint8_t last_opcode, int64_t vcc_to_vdd_ns)
{
    struct wave *wave = oled_lit();
    SEND(wave, last_opcode);
    wave_set_at(wave, wave->now_ns + vcc_to_vdd_ns, LINE(VDD_EN), false);
    wave_set(wave, LINE(VCC_EN), false, AMPLE_NS);
    return wave;
}

Test(ssd1353_power, the_display_goes_off_before_the_supplies)
{
    oled_clean(switched_off(0xAE, 1000));

    struct wave *wave = switched_off(0xE3, 1000);
    const struct finding *vcc =
        assert_finding(wave_judge(wave), "power-down-order", SEVERITY_ERROR);
    assert_contains(vcc->message, "vcc_en fell");
    cr_assert_eq(vcc->count, 1);

    wave->setup.probed &= ~LINE(VCC_EN);
    assert_contains(assert_finding(wave_judge(wave), "power-down-order", SEVERITY_ERROR)->message,
                    "vdd_en fell");
}

Test(ssd1353_power, vcc_goes_off_before_the_logic_supply)
{
    cr_assert_eq(verdict_of(switched_off(0xAE, 10), "tOFF"), VERDICT_PASS);
    cr_assert_eq(verdict_of(switched_off(0xAE, 0), "tOFF"), VERDICT_INCONCLUSIVE);
    cr_assert_eq(verdict_of(switched_off(0xAE, -10), "tOFF"), VERDICT_FAIL);
    assert_no_findings(wave_judge(switched_off(0xAE, -10)));
    assert_finding(wave_judge(switched_off(0xAE, -20)), "vcc-without-vdd", SEVERITY_ERROR);
}

Test(ssd1353_power, a_software_reset_is_no_substitute_for_the_pin)
{
    struct wave *wave = with_logic_supply(NULL);
    SEND(wave, 0xE2);

    assert_finding(wave_judge(wave), "no-reset", SEVERITY_ERROR);
}

static const struct result *judge_driven_while_off(const char *module)
{
    struct wave *wave = unpowered(module, NULL);
    wave_set(wave, LINE(CS), true, AMPLE_NS);
    return wave_judge(wave);
}

/* The BL160128A's sheet does not forbid it. */
Test(ssd1353_power, a_line_driven_while_off_is_an_error_if_the_profile_says_so)
{
    const char *strict =
        scratch_edit("strict.yaml", source_path("cases/ssd1353/profiles/" OLED ".yaml"),
                     "inputs_low_when_off: false", "inputs_low_when_off: true");

    assert_no_findings(judge_driven_while_off(OLED));
    assert_finding(judge_driven_while_off(strict), "driven-unpowered", SEVERITY_ERROR);
}
