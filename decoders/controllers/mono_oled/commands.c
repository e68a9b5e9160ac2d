/* The commands that say how the glass is driven. */
#include "decoders/controllers/mono_oled/mono_oled.h"

#include "decoders/core/rules.h"

#define PUMP_ON 0x04
#define DC_DC_OFF 0x8A
#define DC_DC_ON 0x8B
#define FADE_ON 0x20

static const struct rule rule_vcomh_level = {"vcomh-level", SEVERITY_WARNING,
                                             "the listed levels are 00h, 20h and 30h", NULL};
static const struct rule rule_dc_dc_while_on = {
    "dc-dc-while-on", SEVERITY_ERROR, "the display must be off (AEh) while ADh is sent", NULL};

static struct oled *chip_changed(struct model *model, const struct call *call)
{
    struct oled *chip = model->state;
    chip->changed_ps = call->at_ps;
    return chip;
}

/* For a parameter whose other bits the table fixes. */
static void check_fixed_bits(struct model *model, const struct call *call, uint8_t free_bits,
                             uint8_t fixed)
{
    uint8_t parameter = call->parameters[0];
    if ((parameter & ~free_bits) != fixed) {
        findings_add(model->findings, &rule_ignored_bits, call->at_ps,
                     "%02Xh (%s) got %02Xh, which is taken as %02Xh", call->opcode,
                     call->command->name, parameter, (parameter & free_bits) | fixed);
    }
}

void oled_set_mirrored(struct model *model, const struct call *call)
{
    page_panel_set_mirrored(model, call);
    ((struct oled *)model->state)->mirroring_assumed = false;
}

void oled_set_display_on(struct model *model, const struct call *call)
{
    if (!(call->opcode & 1)) {
        oled_check_drive(model);
    }
    page_panel_set_display_on(model, call);
    chip_changed(model, call);
}

void oled_set_ratio(struct model *model, const struct call *call)
{
    int ratio = model_masked_parameter(model, call, 0, 0x3F) + 1;
    if (model_check_range(model, call, "the number of rows", ratio,
                          oled_variant(model)->least_ratio, PAGE_LINES)) {
        chip_changed(model, call)->ratio = ratio;
    }
}

void oled_set_offset(struct model *model, const struct call *call)
{
    ((struct oled *)model->state)->offset = model_masked_parameter(model, call, 0, 0x3F);
}

void oled_set_com_pins(struct model *model, const struct call *call)
{
    uint8_t bits = oled_variant(model)->com_pin_bits;
    check_fixed_bits(model, call, bits, 0x02);
    chip_changed(model, call)->com_pins = call->parameters[0] & bits;
}

void oled_set_precharge(struct model *model, const struct call *call)
{
    model_check_range(model, call, "phase 1", call->parameters[0] & 0x0F, 1, 15);
    model_check_range(model, call, "phase 2", call->parameters[0] >> 4, 1, 15);
}

void oled_set_vcomh(struct model *model, const struct call *call)
{
    uint8_t level = call->parameters[0];
    if (level != 0x00 && level != 0x20 && level != 0x30) {
        findings_add(model->findings, &rule_vcomh_level, call->at_ps, "DBh got %02Xh", level);
    }
}

static void switch_pump(struct model *model, bool on)
{
    struct oled *chip = model->state;
    chip->pump_on = on;
    chip->pump_was_on |= on;
}

void oled_set_charge_pump(struct model *model, const struct call *call)
{
    check_fixed_bits(model, call, 0xC0 | PUMP_ON, 0x10);
    switch_pump(model, call->parameters[0] & PUMP_ON);
}

/* Drivers that start a lit display again repeat the state that it has, which changes nothing. */
void oled_set_dc_dc(struct model *model, const struct call *call)
{
    const struct oled *chip = model->state;
    bool on = call->parameters[0] == DC_DC_ON;
    if (!on && call->parameters[0] != DC_DC_OFF) {
        findings_add(model->findings, &rule_parameter_range, call->at_ps,
                     "ADh (DC-DC) got %02Xh, where it takes 8Ah or 8Bh", call->parameters[0]);
        return;
    }
    if (chip->panel.display_on == 1 && known_or(chip->pump_on, on) != on) {
        findings_add(model->findings, &rule_dc_dc_while_on, call->at_ps,
                     "the DC-DC converter was switched %s with the display on", on ? "on" : "off");
    }
    switch_pump(model, on);
}

void oled_set_fading(struct model *model, const struct call *call)
{
    ((struct oled *)model->state)->fading = call->parameters[0] & FADE_ON;
}

void oled_set_zoom(struct model *model, const struct call *call)
{
    ((struct oled *)model->state)->zoomed = call->parameters[0] & 1;
}
