/* The LCD drive settings against what the glass wants. The bus cannot show the voltage itself. */
#include "decoders/controllers/st7565p/st7565p.h"

static const struct rule rule_bias = {"lcd-bias", SEVERITY_WARNING, "another bias costs contrast",
                                      "the setting bias"};
static const struct rule rule_voltage = {
    "lcd-voltage", SEVERITY_WARNING,
    "this holds if the module uses the chip's own resistors, which its sheet does not show",
    "ST7565P datasheet, voltage regulator circuit"};
static const struct rule rule_ratio_unset = {"ratio-never-set", SEVERITY_WARNING,
                                             "the resistor ratio (20h to 27h) is part of start-up",
                                             "ST7565P datasheet, initialisation"};
static const struct rule rule_booster = {"booster-ratio", SEVERITY_WARNING,
                                         "the ratio should match the capacitors on the module",
                                         "the setting booster"};
static const struct rule rule_circuits_off = {
    "power-circuits-off", SEVERITY_WARNING,
    "without an outside LCD supply the glass stays blank until 2Fh is sent",
    "ST7565P datasheet, power supply circuits"};
static const struct rule rule_start_order = {
    "start-order", SEVERITY_WARNING, "the advised order is ratio and volume, then power control",
    "ST7565P datasheet, initialisation"};

static double regulated_volts(int resistor_ratio, int volume)
{
    const double reference_volts = 2.1;
    return (3.0 + 0.5 * resistor_ratio) * reference_volts * (99 + volume) / 162;
}

static void check_voltage(struct model *model, const struct st7565p *chip)
{
    if (chip->ratio_awaited) {
        findings_add(model->findings, &rule_ratio_unset, chip->drive_changed_ps,
                     "the display was on with no resistor ratio set since reset");
    }
    if (chip->resistor_ratio == UNKNOWN || chip->volume == UNKNOWN) {
        return;
    }
    double volts = regulated_volts(chip->resistor_ratio, chip->volume);
    double min_volts = module_setting(model->module, "vlcd_min");
    double max_volts = module_setting(model->module, "vlcd_max");
    if (volts < min_volts || volts > max_volts) {
        findings_add(model->findings, &rule_voltage, chip->drive_changed_ps,
                     "ratio %d and volume %d give %.2f V, where the glass wants %g to %g V",
                     chip->resistor_ratio, chip->volume, volts, min_volts, max_volts);
    }
}

static void check_booster(struct model *model, const struct st7565p *chip)
{
    static const int multiples[] = {[0] = 4, [1] = 5, [3] = 6}; /* code 0 also serves 2x and 3x */
    int wanted = (int)module_setting(model->module, "booster");
    if (chip->booster != UNKNOWN && multiples[chip->booster] != (wanted < 4 ? 4 : wanted)) {
        findings_add(model->findings, &rule_booster, chip->drive_changed_ps,
                     "the booster was set to %dx on a %dx module", multiples[chip->booster],
                     wanted);
    }
}

bool st7565p_lacks_drive(const struct model *model)
{
    const struct setting *setting = module_find_setting(model->module, "power_circuits");
    int needed = setting ? (int)setting->value : ST7565P_ALL_CIRCUITS;
    return needed & ~known_or(((const struct st7565p *)model->state)->power_circuits, needed);
}

void st7565p_check_drive(struct model *model)
{
    const struct st7565p *chip = model->state;
    if (chip->panel.display_on != 1) {
        return;
    }
    int wanted_bias = (int)module_setting(model->module, "bias");
    if (chip->bias_denominator != UNKNOWN && chip->bias_denominator != wanted_bias) {
        findings_add(model->findings, &rule_bias, chip->drive_changed_ps,
                     "the display ran at bias 1/%d on 1/%d glass", chip->bias_denominator,
                     wanted_bias);
    }
    if (st7565p_lacks_drive(model)) {
        findings_add(model->findings, &rule_circuits_off, chip->drive_changed_ps,
                     "the display was on with power control at %02Xh", 0x28 | chip->power_circuits);
    }
    check_voltage(model, chip);
    check_booster(model, chip);
}

void st7565p_check_start_order(struct model *model, const struct call *call)
{
    const struct st7565p *chip = model->state;
    if (chip->power_circuits == ST7565P_ALL_CIRCUITS &&
        (chip->ratio_awaited || chip->volume_awaited)) {
        findings_add(model->findings, &rule_start_order, call->at_ps,
                     "2Fh came before the %s was set",
                     chip->ratio_awaited ? "resistor ratio" : "volume");
    }
}
