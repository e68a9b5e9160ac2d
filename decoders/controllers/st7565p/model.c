#include "decoders/controllers/st7565p/st7565p.h"

#define STATUS_ADC_NORMAL 0x40
#define STATUS_DISPLAY_OFF 0x20
#define STATUS_ALWAYS_ZERO 0x0F

static const struct rule rule_column_overrun = {
    "column-overrun", SEVERITY_ERROR, "the column stops at 131 and the page never advances",
    "ST7565P datasheet, column address circuit"};
static const struct rule rule_column_range = {"column-range", SEVERITY_ERROR,
                                              "RAM has columns 0 to 131",
                                              "ST7565P datasheet, column address circuit"};
static const struct rule rule_stop_order = {
    "stop-order", SEVERITY_WARNING, "the advised order is AEh, A5h, reset low, then the supply",
    "ST7565P datasheet, power off", .outlasts_reset = true};

static void forget(struct st7565p *chip)
{
    page_panel_forget(&chip->panel);
    chip->reader = (struct command_reader){0};
    chip->power_circuits = chip->bias_denominator = chip->booster = UNKNOWN;
    chip->resistor_ratio = chip->volume = chip->read_latch = UNKNOWN;
    chip->ratio_awaited = chip->volume_awaited = false;
}

static void start(struct model *model)
{
    struct st7565p *chip = model->state;
    page_panel_start(&chip->panel, model);
    forget(chip);
}

static void reset(struct model *model, int64_t at_ps)
{
    struct st7565p *chip = model->state;
    st7565p_check_drive(model);
    forget(chip);
    page_panel_reset(&chip->panel);
    st7565p_soft_reset(chip);
    chip->power_circuits = 0;
    chip->bias_denominator = 9;
    chip->drive_changed_ps = at_ps;
}

static void power_off(struct model *model, int64_t at_ps)
{
    struct st7565p *chip = model->state;
    st7565p_check_drive(model);
    if (chip->panel.display_on == 1) {
        findings_add(model->findings, &rule_stop_order, at_ps,
                     "the supply went off with the display on");
    }
    forget(chip);
    chip->panel.display_on = 0;
}

/* The column is judged only now, since it may be out of range between its two nibbles. */
static void check_column(struct model *model, const struct page_panel *panel, int64_t at_ps)
{
    int column = page_panel_column(panel);
    if (column >= PAGE_COLUMNS) {
        findings_add(model->findings, &rule_column_range, at_ps, "data was written to column %d",
                     column);
    } else if (panel->past_last_column) {
        findings_add(model->findings, &rule_column_overrun, at_ps,
                     "data went on past the last column with no new address");
    }
}

static void write_data(struct model *model, const struct transfer *transfer)
{
    struct st7565p *chip = model->state;
    check_column(model, &chip->panel, transfer->at_ps);
    page_panel_store(&chip->panel, model, transfer);
    page_panel_advance(&chip->panel);
    chip->read_latch = UNKNOWN;
}

/* A read returns the latch and then refills it, which is why the first one is a dummy. */
static void read_data(struct model *model, const struct transfer *transfer)
{
    struct st7565p *chip = model->state;
    if (chip->read_latch != UNKNOWN) {
        model_check_read(model, transfer, "RAM", (uint8_t)chip->read_latch, 0xFF);
    }
    const int16_t *byte = page_panel_addressed(&chip->panel);
    chip->read_latch = byte && chip->panel.page != ICON_PAGE ? *byte : UNKNOWN;
    if (!chip->panel.modifying) {
        page_panel_advance(&chip->panel);
    }
}

static uint8_t status_of(const struct st7565p *chip)
{
    return (chip->panel.mirrored == 1 ? 0 : STATUS_ADC_NORMAL) |
           (chip->panel.display_on == 1 ? 0 : STATUS_DISPLAY_OFF);
}

static void read_status(struct model *model, const struct transfer *transfer)
{
    const struct st7565p *chip = model->state;
    uint8_t known = STATUS_ALWAYS_ZERO | (chip->panel.mirrored == UNKNOWN ? 0 : STATUS_ADC_NORMAL) |
                    (chip->panel.display_on == UNKNOWN ? 0 : STATUS_DISPLAY_OFF);
    model_check_read(model, transfer, "the status", status_of(chip), known);
}

static void write_command(struct model *model, const struct transfer *transfer)
{
    struct st7565p *chip = model->state;
    const struct call *call = command_reader_byte(&chip->reader, model, transfer);
    chip->read_latch = UNKNOWN;
    if (call) {
        model_execute(model, call);
    }
}

static void take_transfer(struct model *model, const struct transfer *transfer)
{
    struct st7565p *chip = model->state;
    bool writing = transfer->op == TRANSFER_WRITE;
    if (writing && !transfer->dc) {
        write_command(model, transfer);
        return;
    }
    if (transfer->dc) {
        command_reader_interrupt(&chip->reader, model, transfer->at_ps, "a byte with A0 high");
    }
    model_show_data(model, transfer);
    if (writing) {
        write_data(model, transfer);
    } else if (transfer->dc) {
        read_data(model, transfer);
    } else {
        read_status(model, transfer);
    }
}

static void finish(struct model *model, int64_t end_ps)
{
    (void)end_ps;
    st7565p_check_drive(model);
}

static int line_of_row(const struct page_panel *panel, int y)
{
    bool reversed = known_or(panel->reversed, panel->upright_reversed);
    int row = reversed == panel->upright_reversed ? y : PAGE_LINES - 1 - y;
    return (known_or(panel->start_line, 0) + row) % PAGE_LINES;
}

static void look(const struct model *model, struct view *view)
{
    const struct page_panel *panel = model->state;
    for (int y = 0; y < panel->height; y++) {
        strips_add(&view->seen, line_of_row(panel, y));
    }
    page_panel_look(panel, view);
    if (view->glass.state != GLASS_DARK && st7565p_lacks_drive(model)) {
        view->glass = glass_dark_unasked("the power circuits are not all on, which takes 2Fh");
    }
}

static const char *render(const struct model *model, struct picture *picture)
{
    const struct page_panel *panel = model->state;
    for (int y = 0; y < picture->height; y++) {
        page_panel_draw_row(panel, picture, y, line_of_row(panel, y));
    }
    return page_panel_doubt(panel);
}

static uint8_t answer(const struct model *model, bool dc, int64_t at_ps)
{
    (void)at_ps;
    const struct st7565p *chip = model->state;
    const int undefined_contents = 0xA5;
    return dc ? (uint8_t)known_or(chip->read_latch, undefined_contents) : status_of(chip);
}

static const struct setting_need settings[] = {
    PAGE_PANEL_SETTINGS,        {"bias", 7, 9, true},       {"booster", 2, 6, true},
    {"vlcd_min", 0, 20, false}, {"vlcd_max", 0, 20, false},
};

const struct controller st7565p_controller = {
    MODEL_OF(st7565p),
    .datasheet = "ST7565P datasheet",
    .buses = 1U << BUS_SPI | 1U << BUS_8080 | 1U << BUS_6800,
    PAGE_CONTROLLER,
    .misfit = page_panel_misfit,
    .power_off = power_off,
    .finish = finish,
    .look = look,
    .holds_picture = page_panel_holds_picture,
    .render = render,
    .answer = answer,
    .busy_bits = 0x80,
};
