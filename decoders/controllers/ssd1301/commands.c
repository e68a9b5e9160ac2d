#include "decoders/controllers/ssd1301/ssd1301.h"

#include "decoders/core/rules.h"

#define FULL_CURRENT 0x12

static const struct rule rule_full_current = {
    "full-current", SEVERITY_WARNING,
    "on this chip that selects the full current range, not the row wiring as on later ones", NULL};
static const struct rule rule_ratio = {
    "multiplex-ratio", SEVERITY_WARNING,
    "A8h takes the ratio less 2, and the icon line counts as a row", "the setting duty"};
static const struct rule rule_icon_line = {
    "icon-line", SEVERITY_WARNING,
    "the module sheet shows no dots on that line, so the picture leaves it out", "TM128160GKFWG 1"};

static struct ssd1301 *chip_changed(struct model *model, const struct call *call)
{
    struct ssd1301 *chip = model->state;
    chip->changed_ps = call->at_ps;
    return chip;
}

static bool has_icon_data(const struct page_panel *panel)
{
    for (int column = 0; column < PAGE_COLUMNS; column++) {
        if (panel->ram[ICON_PAGE][column] > 0) {
            return true;
        }
    }
    return false;
}

void ssd1301_check_drive(struct model *model)
{
    const struct ssd1301 *chip = model->state;
    if (chip->panel.display_on != 1) {
        return;
    }
    int duty = (int)module_setting(model->module, "duty");
    if (known_or(chip->ratio, duty) != duty) {
        findings_add(model->findings, &rule_ratio, chip->changed_ps,
                     "the display ran at 1/%d duty on 1/%d glass", chip->ratio, duty);
    }
    if (chip->icon_on == 1 && has_icon_data(&chip->panel)) {
        findings_add(model->findings, &rule_icon_line, chip->changed_ps,
                     "the icon line was on, with bits set in page 8");
    }
}

static void require(struct model *model, const struct call *call, bool valid, const char *allowed)
{
    if (!valid) {
        findings_add(model->findings, &rule_parameter_range, call->at_ps,
                     "%02Xh (%s) got %02Xh, where it takes %s", call->opcode, call->command->name,
                     call->parameters[0], allowed);
    }
}

static void set_all_on(struct model *model, const struct call *call)
{
    struct ssd1301 *chip = model->state;
    page_panel_set_all_on(model, call);
    chip->asleep = chip->panel.all_on == 1 && (chip->asleep || chip->panel.display_on == 0);
}

static void set_ratio(struct model *model, const struct call *call)
{
    chip_changed(model, call)->ratio = (call->parameters[0] & 0x3F) + 2;
}

static void set_frame_rate(struct model *model, const struct call *call)
{
    int code = call->parameters[0] & 0x7F;
    require(model, call, code >= 0x41 && code <= 0x43, "41h, 42h or 43h");
}

static void set_bias_current(struct model *model, const struct call *call)
{
    require(model, call, call->parameters[0] == 0x88 || call->parameters[0] == 0xA1, "88h or A1h");
}

static void set_display_on(struct model *model, const struct call *call)
{
    if (!(call->opcode & 1)) {
        ssd1301_check_drive(model);
    }
    page_panel_set_display_on(model, call);
}

static void set_page(struct model *model, const struct call *call)
{
    ((struct ssd1301 *)model->state)->page_awaited = false;
    page_panel_set_page(model, call);
}

static void set_icon_mode(struct model *model, const struct call *call)
{
    chip_changed(model, call)->icon_on = call->opcode & 1;
}

static void set_offset(struct model *model, const struct call *call)
{
    ((struct ssd1301 *)model->state)->offset = call->parameters[0] & 0x3F;
}

static void set_power_mode(struct model *model, const struct call *call)
{
    require(model, call, call->parameters[0] == 0x00 || call->parameters[0] == 0x05, "00h or 05h");
}

static void set_precharge(struct model *model, const struct call *call)
{
    int low = call->parameters[0] & 0x0F;
    require(model, call, call->parameters[0] >= 0x20 && (low == 3 || low == 8),
            "a high nibble of 2 or more and a low one of 3 or 8");
}

static void set_current_range(struct model *model, const struct call *call)
{
    require(model, call, (call->parameters[0] & 0x11) == 0x10, "bit 4 set and bit 0 clear");
    if ((call->parameters[0] & 0x13) == FULL_CURRENT) {
        findings_add(model->findings, &rule_full_current, call->at_ps, "DAh got %02Xh",
                     call->parameters[0]);
    }
}

/* The sheet says only that it initialises "internal status registers". */
static void software_reset(struct model *model, const struct call *call)
{
    struct ssd1301 *chip = chip_changed(model, call);
    page_panel_perhaps_reset(&chip->panel);
    chip->ratio = perhaps_reset(chip->ratio, SSD1301_FULL_RATIO);
    chip->offset = perhaps_reset(chip->offset, 0);
    chip->icon_on = perhaps_reset(chip->icon_on, 0);
    chip->soft_reset_seen = true;
    frames_end(model->frames);
}

const struct command ssd1301_commands[] = {
    {0x00, 0xF0, 0, "column low", page_panel_set_column_low, ROLE_ADDRESS},
    {0x10, 0xF0, 0, "column high", page_panel_set_column_high, ROLE_ADDRESS},
    {0x40, 0xC0, 0, "start line", page_panel_set_start_line},
    {0x81, 0xFF, 1, "contrast", NULL},
    {0xA0, 0xFE, 0, "segment re-map", page_panel_set_mirrored},
    {0xA4, 0xFE, 0, "entire display on/off", set_all_on},
    {0xA6, 0xFE, 0, "normal/inverse", page_panel_set_inverse},
    {0xA8, 0xFF, 1, "multiplex ratio", set_ratio},
    {0xAA, 0xFF, 1, "frame frequency", set_frame_rate},
    {0xAB, 0xFF, 1, "bias current", set_bias_current},
    {0xAE, 0xFE, 0, "display on/off", set_display_on},
    {0xB0, 0xF0, 0, "page address", set_page, ROLE_ADDRESS},
    {0xC0, 0xF0, 0, "COM scan direction", page_panel_set_reversed},
    {0xD0, 0xFE, 0, "icon mode", set_icon_mode},
    {0xD3, 0xFF, 1, "display offset", set_offset},
    {0xD8, 0xFF, 1, "low power mode", set_power_mode},
    {0xD9, 0xFF, 1, "precharge period", set_precharge},
    {0xDA, 0xFF, 1, "current mode", set_current_range},
    {0xE0, 0xFF, 0, "read-modify-write", page_panel_begin_modifying, ROLE_PLAIN},
    {0xE2, 0xFF, 0, "software reset", software_reset},
    {0xE3, 0xFF, 0, "NOP", NULL, ROLE_PLAIN},
    {0xEE, 0xFF, 0, "end of read-modify-write", page_panel_end_modifying, ROLE_PLAIN},
    {0xF0, 0xF0, 0, "test mode", NULL, ROLE_PLAIN, .forbidden = true},
};
