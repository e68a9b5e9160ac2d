#include "decoders/controllers/ssd1603/ssd1603.h"

#define UNLOCK_OPCODE 0xFD
#define NOP_OPCODE 0xE3

static const struct rule rule_locked = {"traffic-while-locked", SEVERITY_ERROR,
                                        "a locked chip takes nothing but FDh", NULL};
static const struct rule rule_past_last_page = {
    "past-last-page", SEVERITY_WARNING,
    "RAM ends at page 7, and it is not known where the chip goes on from there", NULL};
static const struct rule rule_shared_select = {
    "shared-select", SEVERITY_WARNING, "working drivers give each byte a pulse of CS of its own",
    SSD1603_KENT_SOURCE};
static const struct rule rule_stop_order = {"stop-order", SEVERITY_WARNING,
                                            "working drivers stop the pump (2Ah) before the supply",
                                            SSD1603_KENT_SOURCE, .outlasts_reset = true};

static void start(struct model *model)
{
    struct ssd1603 *chip = model->state;
    page_panel_start(&chip->panel, model);
    chip->panel.mirrors_when_writing = true;
    for (int i = 0; i < SSD1603_REGISTER_COUNT; i++) {
        chip->registers[i] = UNKNOWN;
    }
    chip->pump_on_ps = chip->update.began_ps = NO_TIME;
}

static void take_power_on_values(struct ssd1603 *chip)
{
    page_panel_reset(&chip->panel);
    chip->reader = (struct command_reader){0};
    for (enum ssd1603_register i = 0; i < SSD1603_REGISTER_COUNT; i++) {
        chip->registers[i] = ssd1603_power_on_value(i);
    }
    chip->durations_awaited = true;
    chip->past_last_page = false;
    chip->pump_on_ps = chip->update.began_ps = NO_TIME;
}

static void reset(struct model *model, int64_t at_ps)
{
    ssd1603_check_not_updating(model, at_ps, false, "reset fell");
    take_power_on_values(model->state);
}

static void power_off(struct model *model, int64_t at_ps)
{
    struct ssd1603 *chip = model->state;
    ssd1603_check_not_updating(model, at_ps, false, "the supply went off");
    if (known_or(chip->registers[REG_POWER], 0) & SSD1603_PUMP) {
        findings_add(model->findings, &rule_stop_order, at_ps,
                     "the supply went off with the pump running");
    }
    take_power_on_values(chip);
}

/* The decoder measures one select set-up for each fall of CS, so that count tells them apart. */
static void check_own_select(struct model *model, const struct transfer *transfer)
{
    struct ssd1603 *chip = model->state;
    uint64_t selections = model->measures->of[MEASURE_SELECT_SETUP].count;
    if (model->probed & LINE(CS) && chip->next_selection == selections + 1) {
        findings_add(model->findings, &rule_shared_select, transfer->at_ps,
                     "%02Xh followed another byte with CS still low", transfer->byte);
    }
    chip->next_selection = selections + 1;
}

static void write_command(struct model *model, const struct transfer *transfer)
{
    struct ssd1603 *chip = model->state;
    const struct call *call = command_reader_byte(&chip->reader, model, transfer);
    if (!call) {
        return;
    }
    if (chip->registers[REG_LOCKED] != 1 || call->opcode == UNLOCK_OPCODE ||
        call->opcode == NOP_OPCODE) {
        model_execute(model, call);
        return;
    }
    model_show_call(model, call);
    findings_add(model->findings, &rule_locked, call->at_ps, "%02Xh was sent after the lock",
                 call->opcode);
}

static void write_downwards(struct model *model, const struct transfer *transfer)
{
    struct ssd1603 *chip = model->state;
    struct page_panel *panel = &chip->panel;
    if (chip->past_last_page) {
        findings_add(model->findings, &rule_past_last_page, transfer->at_ps,
                     "data went on below page 7 with no new page");
        page_panel_doubt_page(panel, UNKNOWN);
        page_panel_lose(model, transfer);
        return;
    }
    page_panel_store_warily(panel, model, transfer);
    chip->past_last_page = panel->page == SSD1603_PAGES - 1;
    panel->page += panel->page != UNKNOWN && !chip->past_last_page;
}

static void write_data(struct model *model, const struct transfer *transfer)
{
    struct ssd1603 *chip = model->state;
    command_reader_interrupt(&chip->reader, model, transfer->at_ps, "a byte with D/C high");
    model_show_data(model, transfer);
    chip->loaded = true;
    if (chip->registers[REG_LOCKED] == 1) {
        findings_add(model->findings, &rule_locked, transfer->at_ps,
                     "data was sent after the lock");
    } else if (chip->registers[REG_VERTICAL] == 1) {
        write_downwards(model, transfer);
    } else {
        page_panel_store_warily(&chip->panel, model, transfer);
        page_panel_advance(&chip->panel);
    }
}

static void take_transfer(struct model *model, const struct transfer *transfer)
{
    ssd1603_check_not_updating(model, transfer->at_ps, true, "a byte was sent");
    check_own_select(model, transfer);
    if (transfer->dc) {
        write_data(model, transfer);
    } else {
        write_command(model, transfer);
    }
}

static const char *render(const struct model *model, struct picture *picture)
{
    const struct ssd1603 *chip = model->state;
    const char *doubt = NULL;
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            picture_set(picture, x, y, chip->glass[y][x]);
        }
        doubt = doubt ? doubt : chip->row_doubts[y];
    }
    return doubt;
}

static const struct setting_need settings[] = {
    PAGE_PANEL_SETTINGS,
    {"temperature", -100, 200, false},
    {"code_700ms", 0, 0x1F, true},
    {"voltage_byte", 0, 0x7E, true},
    {"pump_rise_ms", 0, 10000, false},
    {"busy_tolerance_percent", 0, 90, false},
};

static const struct table_need tables[] = {{SSD1603_PHASE_TABLE, SSD1603_PHASE_TABLE_COLUMNS}};

const struct controller ssd1603_controller = {
    MODEL_OF(ssd1603),
    .datasheet = "G1206ZDTRNFG-B1 datasheet",
    .buses = 1U << BUS_SPI,
    PAGE_CONTROLLER,
    .bistable = true,
    .tables = tables,
    .table_count = COUNT_OF(tables),
    .misfit = ssd1603_misfit,
    .power_off = power_off,
    .pins_changed = ssd1603_follow_busy,
    .finish = ssd1603_finish_update,
    .look = ssd1603_look,
    .holds_picture = ssd1603_holds_picture,
    .render = render,
    .busy_until_ps = ssd1603_busy_until_ps,
};
