/* The order of the logic supply, reset, the panel supply and display on. */
#include "decoders/controllers/ssd1353/ssd1353.h"

#define BOTH_SUPPLIES (LINE(VDD_EN) | LINE(VCC_EN))
#define POWER_ON_SOURCE "SSD1353 datasheet, power on sequence"

static const struct rule rule_vcc_alone = {
    "vcc-without-vdd", SEVERITY_ERROR, "the logic supply must come up first and go off last",
    "SSD1353 datasheet, power on and off sequences", .outlasts_reset = true};
static const struct rule rule_vcc_before_reset = {"vcc-before-reset", SEVERITY_ERROR,
                                                  "reset must go low before the panel supply is on",
                                                  POWER_ON_SOURCE, .outlasts_reset = true};
static const struct rule rule_off_order = {
    "power-down-order", SEVERITY_ERROR, "AEh must come first, then VCC off, then VDD off",
    "SSD1353 datasheet, power off sequence", .outlasts_reset = true};

/* Where the module makes VCC itself, working drivers release its DISPOFF pin after AFh. */
static const struct rule rule_on_before_dispoff = {
    "on-before-vcc", SEVERITY_WARNING, "the panel supply should be steady first", POWER_ON_SOURCE};
static const struct rule rule_on_before_vcc = {
    "on-before-vcc", SEVERITY_ERROR, "the panel supply must be steady first", POWER_ON_SOURCE};

static bool is_vcc_alone(const struct model *model)
{
    return model->probed & LINE(VCC_EN) && (model->levels & BOTH_SUPPLIES) == LINE(VCC_EN);
}

void ssd1353_start_supplies(struct model *model)
{
    ((struct ssd1353 *)model->state)->supplies = (struct ssd1353_supplies){
        .reset_owed = !(model->levels & LINE(VDD_EN)),
        .reset_from_ps = NO_TIME,
        .first_off_ps = NO_TIME,
        .vcc_alone_from_ps = is_vcc_alone(model) ? 0 : NO_TIME,
    };
}

/* Supplies that switch together may seem to be apart by the uncertainty. */
void ssd1353_finish_supplies(struct model *model, int64_t end_ps)
{
    struct ssd1353_supplies *supplies = &((struct ssd1353 *)model->state)->supplies;
    int64_t from_ps = supplies->vcc_alone_from_ps;
    if (from_ps != NO_TIME && end_ps - from_ps > model->uncertainty_ps) {
        findings_add(model->findings, &rule_vcc_alone, from_ps,
                     "vcc_en was high for %s with vdd_en low",
                     duration_text(end_ps - from_ps).text);
    }
    supplies->vcc_alone_from_ps = NO_TIME;
}

static void follow_reset(struct ssd1353_supplies *supplies, signal_set levels, signal_set changed,
                         int64_t at_ps)
{
    if (!(levels & LINE(VDD_EN))) {
        supplies->reset_owed = true;
        supplies->reset_from_ps = NO_TIME;
    } else if (!(levels & LINE(RES)) && changed & (LINE(RES) | LINE(VDD_EN))) {
        supplies->reset_owed = false;
        supplies->reset_from_ps = at_ps;
    }
}

static void panel_supply_rose(struct model *model, struct ssd1353_supplies *supplies, int64_t at_ps)
{
    if (supplies->reset_owed && model->probed & LINE(RES)) {
        findings_add(model->findings, &rule_vcc_before_reset, at_ps,
                     "vcc_en was high with no reset since power-up");
    }
    measures_close(model->measures, MEASURE_RESET_TO_VCC, &supplies->reset_from_ps, at_ps);
}

/* The wrong order gives a negative time. */
static void follow_switching_off(struct model *model, struct ssd1353_supplies *supplies,
                                 signal_set changed, int64_t at_ps)
{
    int64_t first_ps = supplies->first_off_ps;
    if (first_ps == NO_TIME || model->levels & BOTH_SUPPLIES) {
        return;
    }
    bool vdd_last = changed & LINE(VDD_EN);
    measures_record(model->measures, MEASURE_VCC_TO_VDD_OFF, vdd_last ? first_ps : at_ps,
                    vdd_last ? at_ps : first_ps);
    supplies->first_off_ps = NO_TIME;
}

void ssd1353_follow_supplies(struct model *model, signal_set changed, int64_t at_ps)
{
    struct ssd1353 *chip = model->state;
    bool had_both = ((model->levels ^ changed) & BOTH_SUPPLIES) == BOTH_SUPPLIES;
    bool has_both = (model->levels & BOTH_SUPPLIES) == BOTH_SUPPLIES;
    follow_reset(&chip->supplies, model->levels, changed, at_ps);
    if (has_both && !had_both && model->probed & LINE(VCC_EN)) {
        panel_supply_rose(model, &chip->supplies, at_ps);
    }
    if (had_both && !has_both) {
        chip->supplies.first_off_ps = at_ps;
    }
    follow_switching_off(model, &chip->supplies, changed, at_ps);
    if (had_both && !has_both && ssd1353_is_on(chip)) {
        findings_add(model->findings, &rule_off_order, at_ps, "%s fell with the display on",
                     changed & LINE(VCC_EN) ? "vcc_en" : "vdd_en");
    }
    if (!is_vcc_alone(model)) {
        ssd1353_finish_supplies(model, at_ps);
    } else if (changed & BOTH_SUPPLIES) {
        chip->supplies.vcc_alone_from_ps = at_ps;
    }
}

void ssd1353_check_display_on(struct model *model, const struct call *call)
{
    if (!(model->levels & LINE(VCC_EN))) {
        bool external = module_setting(model->module, "external_vcc") != 0;
        findings_add(model->findings, external ? &rule_on_before_vcc : &rule_on_before_dispoff,
                     call->at_ps, "%02Xh (%s) came with vcc_en low", call->opcode,
                     call->command->name);
    }
}
