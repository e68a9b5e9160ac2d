#include "decoders/controllers/st7565p/st7565p.h"

#include "decoders/core/rules.h"

#define VOLUME_AFTER_RESET 32
#define BOOSTER_UNDEFINED 2

static struct st7565p *chip_with_drive_changed(struct model *model, const struct call *call)
{
    struct st7565p *chip = model->state;
    chip->drive_changed_ps = call->at_ps;
    return chip;
}

static void set_resistor_ratio(struct model *model, const struct call *call)
{
    struct st7565p *chip = chip_with_drive_changed(model, call);
    chip->resistor_ratio = call->opcode & 7;
    chip->ratio_awaited = false;
}

static void set_power_circuits(struct model *model, const struct call *call)
{
    chip_with_drive_changed(model, call)->power_circuits = call->opcode & 7;
    st7565p_check_start_order(model, call);
}

static void set_volume(struct model *model, const struct call *call)
{
    struct st7565p *chip = chip_with_drive_changed(model, call);
    chip->volume = model_masked_parameter(model, call, 0, 0x3F);
    chip->volume_awaited = false;
}

static void set_bias(struct model *model, const struct call *call)
{
    chip_with_drive_changed(model, call)->bias_denominator = call->opcode & 1 ? 7 : 9;
}

static void set_booster(struct model *model, const struct call *call)
{
    struct st7565p *chip = chip_with_drive_changed(model, call);
    chip->booster = model_masked_parameter(model, call, 0, 0x03);
    if (chip->booster == BOOSTER_UNDEFINED) {
        findings_add(model->findings, &rule_parameter_range, call->at_ps,
                     "F8h (booster ratio) got 2, which is none of 0, 1 and 3");
        chip->booster = UNKNOWN;
    }
}

/* The indicator has no dots on this glass, so only its parameter is looked at. */
static void set_indicator(struct model *model, const struct call *call)
{
    model_masked_parameter(model, call, 0, 0x03);
}

static void set_display_on(struct model *model, const struct call *call)
{
    if (!(call->opcode & 1)) {
        st7565p_check_drive(model);
    }
    page_panel_set_display_on(model, call);
}

void st7565p_soft_reset(struct st7565p *chip)
{
    page_panel_move_to_column(&chip->panel, 0);
    chip->panel.page = 0;
    chip->panel.start_line = 0;
    chip->panel.reversed = 0;
    chip->resistor_ratio = UNKNOWN; /* "cleared", to a value that the datasheet does not give */
    chip->volume = VOLUME_AFTER_RESET;
    chip->ratio_awaited = true;
    chip->volume_awaited = true;
    chip->panel.modifying = false;
}

static void software_reset(struct model *model, const struct call *call)
{
    st7565p_soft_reset(chip_with_drive_changed(model, call));
    frames_end(model->frames);
}

const struct command st7565p_commands[] = {
    {0x00, 0xF0, 0, "column low", page_panel_set_column_low, ROLE_ADDRESS},
    {0x10, 0xF0, 0, "column high", page_panel_set_column_high, ROLE_ADDRESS},
    {0x20, 0xF8, 0, "resistor ratio", set_resistor_ratio},
    {0x28, 0xF8, 0, "power control", set_power_circuits},
    {0x40, 0xC0, 0, "start line", page_panel_set_start_line},
    {0x81, 0xFF, 1, "electronic volume", set_volume},
    {0xA0, 0xFE, 0, "ADC select", page_panel_set_mirrored},
    {0xA2, 0xFE, 0, "LCD bias", set_bias},
    {0xA4, 0xFE, 0, "all points on/off", page_panel_set_all_on},
    {0xA6, 0xFE, 0, "normal/reverse", page_panel_set_inverse},
    {0xAC, 0xFF, 0, "static indicator off", NULL},
    {0xAD, 0xFF, 1, "static indicator on", set_indicator},
    {0xAE, 0xFE, 0, "display on/off", set_display_on},
    {0xB0, 0xF0, 0, "page address", page_panel_set_page, ROLE_ADDRESS},
    {0xC0, 0xF0, 0, "common output mode", page_panel_set_reversed},
    {0xE0, 0xFF, 0, "read-modify-write", page_panel_begin_modifying, ROLE_PLAIN},
    {0xE2, 0xFF, 0, "reset", software_reset},
    {0xE3, 0xFF, 0, "NOP", NULL, ROLE_PLAIN},
    {0xEE, 0xFF, 0, "end", page_panel_end_modifying, ROLE_PLAIN},
    {0xF8, 0xFF, 1, "booster ratio", set_booster},
    {0xF0, 0xF0, 0, "factory test", NULL, ROLE_PLAIN, .forbidden = true},
};
