#include "decoders/controllers/ssd1301/ssd1301.h"

#include "decoders/core/rules.h"

static const struct rule rule_page_unset = {
    "page-never-set", SEVERITY_WARNING, "the page after a reset is not stated, so send B0h to B8h",
    NULL};

static void start(struct model *model)
{
    struct ssd1301 *chip = model->state;
    page_panel_start(&chip->panel, model);
    chip->ratio = chip->offset = chip->icon_on = UNKNOWN;
    chip->port.sa0 = (int)module_setting(model->module, "sa0");
}

/* Also for the supply going off: the sheet gives the same values after power-on. */
static void reset(struct model *model, int64_t at_ps)
{
    struct ssd1301 *chip = model->state;
    ssd1301_check_drive(model);
    page_panel_reset(&chip->panel);
    chip->panel.page = UNKNOWN;
    chip->reader = (struct command_reader){0};
    chip->ratio = SSD1301_FULL_RATIO;
    chip->offset = chip->icon_on = 0;
    chip->asleep = chip->soft_reset_seen = chip->port.has_answered = false;
    chip->page_awaited = true;
    chip->changed_ps = at_ps;
}

/* The sheet prohibits every pattern that its table does not list. */
static void write_command(struct model *model, const struct transfer *transfer)
{
    struct ssd1301 *chip = model->state;
    const struct call *call = command_reader_byte(&chip->reader, model, transfer);
    if (call && call->command) {
        model_execute(model, call);
    } else if (call) {
        model_show_call(model, call);
        findings_add(model->findings, &rule_forbidden_opcode, call->at_ps,
                     "%02Xh, which the SSD1301's command table lacks, was sent", call->opcode);
    }
}

static void write_data(struct model *model, const struct transfer *transfer)
{
    struct ssd1301 *chip = model->state;
    command_reader_interrupt(&chip->reader, model, transfer->at_ps, "a data byte");
    model_show_data(model, transfer);
    if (chip->page_awaited) {
        findings_add(model->findings, &rule_page_unset, transfer->at_ps,
                     "data was written with no page chosen");
    }
    page_panel_store_warily(&chip->panel, model, transfer);
    page_panel_advance(&chip->panel);
}

/* The sheet does not describe reads over I2C, so what they return is not judged. */
static void read_byte(struct model *model, const struct transfer *transfer)
{
    struct ssd1301 *chip = model->state;
    model_show_data(model, transfer);
    if (transfer->dc && !chip->panel.modifying) {
        page_panel_move_to_column(&chip->panel, UNKNOWN);
    }
}

static void take_transfer(struct model *model, const struct transfer *on_the_wire)
{
    struct transfer transfer = *on_the_wire;
    if (!ssd1301_port_take(model, &transfer)) {
        return;
    }
    if (transfer.op == TRANSFER_READ) {
        read_byte(model, &transfer);
    } else if (transfer.dc) {
        write_data(model, &transfer);
    } else {
        write_command(model, &transfer);
    }
}

static void finish(struct model *model, int64_t end_ps)
{
    (void)end_ps;
    ssd1301_check_drive(model);
    ssd1301_port_finish(model);
}

static const char *register_doubt(const struct ssd1301 *chip)
{
    const char *doubt = page_panel_doubt(&chip->panel);
    if (!doubt && (chip->ratio == UNKNOWN || chip->offset == UNKNOWN)) {
        doubt = "the multiplex ratio or the offset was set before the capture began";
    }
    if (doubt && chip->soft_reset_seen) {
        return "it is not known which registers E2h resets, and not all were set again";
    }
    if (!doubt && chip->asleep) {
        return "it is not known whether AFh ends sleep without A4h";
    }
    return doubt;
}

static int scanned_rows(const struct ssd1301 *chip)
{
    return known_or(chip->ratio, chip->panel.height + 1) - 1;
}

static int line_of_com(const struct ssd1301 *chip, int com)
{
    const struct page_panel *panel = &chip->panel;
    int first_line = known_or(panel->start_line, 0) + known_or(chip->offset, 0);
    bool reversed = known_or(panel->reversed, panel->upright_reversed);
    return (first_line + (reversed ? scanned_rows(chip) - 1 - com : com)) % PAGE_LINES;
}

static void look(const struct model *model, struct view *view)
{
    const struct ssd1301 *chip = model->state;
    int first_line = known_or(chip->panel.start_line, 0) + known_or(chip->offset, 0);
    for (int com = 0; com < chip->panel.height; com++) {
        if (com < scanned_rows(chip)) {
            strips_add(&view->seen, line_of_com(chip, com));
        } else {
            strips_add(&view->withheld, (first_line + com) % PAGE_LINES);
        }
    }
    view->withholding =
        glass_dark_unasked("rows that were drawn are not scanned at the multiplex ratio of A8h");
    page_panel_look(&chip->panel, view);
}

static const char *render(const struct model *model, struct picture *picture)
{
    const struct ssd1301 *chip = model->state;
    const struct page_panel *panel = &chip->panel;
    const char *doubt = register_doubt(chip);
    picture_fill(picture, DOT_DARK);
    for (int com = 0; com < panel->height && com < scanned_rows(chip); com++) {
        int line = line_of_com(chip, com);
        int y = panel->upright_reversed ? panel->height - 1 - com : com;
        page_panel_draw_row(panel, picture, y, line);
        doubt = doubt ? doubt : page_panel_line_doubt(panel, line);
    }
    return doubt;
}

static const struct setting_need settings[] = {
    PAGE_PANEL_SETTINGS,
    {"duty", 2, SSD1301_FULL_RATIO, true},
    {"sa0", UNKNOWN, 1, true},
    {"acknowledges", 0, 1, true},
};

const struct controller ssd1301_controller = {
    MODEL_OF(ssd1301),
    .datasheet = "TM128160GKFWG 5.4, SSD1301 command table",
    .buses = 1U << BUS_I2C,
    PAGE_CONTROLLER,
    .misfit = page_panel_misfit,
    .power_off = reset,
    .finish = finish,
    .has_address = ssd1301_has_address,
    .look = look,
    .holds_picture = page_panel_holds_picture,
    .render = render,
    .acknowledges = ssd1301_acknowledges,
};
