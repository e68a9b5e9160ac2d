#include "decoders/controllers/mono_oled/mono_oled.h"

static const struct rule rule_foreign_opcode = {
    "foreign-opcode", SEVERITY_WARNING,
    "the datasheet forbids opcodes that it does not list; check which chip the driver is for",
    NULL};

const struct setting_need oled_settings[] = {
    PAGE_PANEL_SETTINGS,
    CONTROL_PORT_SETTINGS,
    {"com_pins", 0x02, 0x32, true},
    {"charge_pump", 0, 1, true},
};

const char *oled_misfit(const struct module_spec *module)
{
    const struct oled_variant *variant = module->controller->variant;
    if (module_setting(module, "first_column") + module->width > variant->columns) {
        return "first_column plus the width of the glass must be at most 128 on an SSD1306, and "
               "132 on an SH1106";
    }
    if (((int)module_setting(module, "com_pins") & ~variant->com_pin_bits) != 0x02) {
        return "com_pins is the parameter of DAh: 2 or 18, and on an SSD1306 also 34 or 50";
    }
    return module->height < variant->least_ratio ? "an SSD1306 scans at least 16 rows" : NULL;
}

void oled_start(struct model *model)
{
    struct oled *chip = model->state;
    page_panel_start(&chip->panel, model);
    chip->panel.segments = oled_variant(model)->columns;
    chip->panel.mirrors_when_writing = oled_variant(model)->mirrors_when_writing;
    control_port_start(&chip->port, model->module);
    oled_reset_addressing(model, UNKNOWN);
    chip->ratio = chip->offset = chip->com_pins = chip->pump_on = chip->read_latch = UNKNOWN;
}

/* Also for the supply going off: a board with no reset pin resets itself as it comes back. */
void oled_reset(struct model *model, int64_t at_ps)
{
    struct oled *chip = model->state;
    oled_check_drive(model);
    oled_end_sweep(model);
    page_panel_reset(&chip->panel);
    control_port_reset(&chip->port);
    oled_reset_addressing(model, OLED_PAGE_MODE);
    chip->reader = (struct command_reader){0};
    chip->scroll = (struct oled_scroll){0};
    chip->ratio = PAGE_LINES;
    chip->offset = 0;
    chip->com_pins = OLED_COM_ALTERNATING;
    chip->pump_on = oled_variant(model)->pump_on_at_reset;
    chip->read_latch = UNKNOWN;
    chip->pump_was_on = chip->mirroring_assumed = chip->zoomed = chip->fading = false;
    chip->changed_ps = at_ps;
}

static void take_foreign(struct model *model, const struct call *call)
{
    model_show_call(model, call);
    findings_add(model->findings, &rule_foreign_opcode, call->at_ps, "%02Xh (%s) was sent to an %s",
                 call->opcode, call->command->name, oled_variant(model)->name);
    if (call->command->apply) {
        call->command->apply(model, call);
    }
}

static void write_command(struct model *model, const struct transfer *transfer)
{
    struct oled *chip = model->state;
    const struct call *call = command_reader_byte(&chip->reader, model, transfer);
    chip->read_latch = UNKNOWN;
    if (call && call->command && call->command->forbidden) {
        take_foreign(model, call);
    } else if (call) {
        model_execute(model, call);
    }
}

static uint8_t status_of(const struct oled *chip)
{
    return chip->panel.display_on == 1 ? 0 : OLED_STATUS_OFF;
}

static void read_status(struct model *model, const struct transfer *transfer)
{
    const struct oled *chip = model->state;
    uint8_t known = oled_variant(model)->status_zero_bits |
                    (chip->panel.display_on == UNKNOWN ? 0 : OLED_STATUS_OFF);
    model_check_read(model, transfer, "the status", status_of(chip), known);
}

static void take_byte(struct model *model, const struct transfer *transfer)
{
    struct oled *chip = model->state;
    bool writing = transfer->op == TRANSFER_WRITE;
    bool judged = model->module->bus != BUS_I2C || oled_variant(model)->reads_over_i2c;
    if (writing && !transfer->dc) {
        write_command(model, transfer);
        return;
    }
    if (transfer->dc) {
        command_reader_interrupt(&chip->reader, model, transfer->at_ps, "a data byte");
        oled_check_ram_is_free(model, transfer);
    }
    model_show_data(model, transfer);
    if (writing) {
        oled_write_ram(model, transfer);
    } else if (transfer->dc) {
        oled_read_ram(model, transfer, judged);
    } else if (judged) {
        read_status(model, transfer);
    }
}

void oled_transfer(struct model *model, const struct transfer *on_the_wire)
{
    struct oled *chip = model->state;
    struct transfer transfer = *on_the_wire;
    if (model->module->bus != BUS_I2C || control_port_take(&chip->port, model, &transfer)) {
        take_byte(model, &transfer);
    }
}

void oled_finish(struct model *model, int64_t end_ps)
{
    struct oled *chip = model->state;
    oled_check_drive(model);
    if (model_has_rested(model, end_ps)) {
        oled_end_sweep(model);
    }
    control_port_finish(&chip->port, model);
}

bool oled_has_address(const struct model *model, uint8_t address)
{
    return control_port_has_address(&((const struct oled *)model->state)->port, address);
}

bool oled_acknowledges(const struct model *model, uint8_t address)
{
    return control_port_acknowledges(&((const struct oled *)model->state)->port, address);
}

uint8_t oled_answer(const struct model *model, bool dc, int64_t at_ps)
{
    (void)at_ps;
    const struct oled *chip = model->state;
    const int undefined_contents = 0xA5;
    return dc ? (uint8_t)known_or(chip->read_latch, undefined_contents) : status_of(chip);
}
