#include "decoders/controllers/t6963c/t6963c.h"

#include "decoders/core/rules.h"

#define AUTO_RESET 0xB2
#define LONGEST_AREA 0xFF

/* Surplus operands are legal, but so many are meant for RAM. */
#define OPERANDS_THAT_ARE_DATA 8

static const struct rule rule_command_in_auto = {"command-in-auto-mode", SEVERITY_ERROR,
                                                 "no command but B2h is accepted in auto mode",
                                                 "HTM240128A 9.2.6"};
static const struct rule rule_auto_direction = {
    "auto-direction", SEVERITY_ERROR, "B0h is for writing and B1h for reading, until B2h ends it",
    "HTM240128A 9.2.6"};
static const struct rule rule_nothing_fetched = {
    "nothing-fetched", SEVERITY_WARNING,
    "outside auto mode each read needs its own data read or screen peek command",
    "HTM240128A 9.2.7"};
static const struct rule rule_power_up_reset = {
    "power-up-reset-missing", SEVERITY_WARNING,
    "initialisation should begin with a reset, though some drivers work without one",
    "HTM240128A 9.4"};

static void drop_transfers_under_way(struct t6963c *chip)
{
    chip->operand_count = 0;
    chip->has_fetched = false;
    chip->outside_graphic_area = UNKNOWN;
    chip->handshake.byte_ps = NO_TIME;
    chip->handshake.opcode = UNKNOWN;
    chip->handshake.polled = false;
}

static void forget(struct t6963c *chip)
{
    t6963c_forget_ram(chip);
    drop_transfers_under_way(chip);
    chip->ram_doubt = chip->address_assumed_after = NULL;
    chip->text = chip->graphic = (struct t6963c_layer){UNKNOWN, UNKNOWN};
    chip->address = chip->glyph_page = chip->mode = chip->display = UNKNOWN;
    chip->cursor_column = chip->cursor_row = chip->cursor_height = UNKNOWN;
}

static int shown_columns(const struct module_spec *module)
{
    int font_width = (int)module_setting(module, "font_width");
    return (module->width + font_width - 1) / font_width;
}

static void start(struct model *model)
{
    const struct module_spec *module = model->module;
    struct t6963c *chip = model->state;
    chip->font_width = (int)module_setting(module, "font_width");
    chip->shown_columns = shown_columns(module);
    chip->ram_size = (int)module_setting(module, "ram_kb") * 1024;
    chip->clock_ps = (int64_t)((double)PS_PER_MS / module_setting(module, "oscillator_khz"));
    chip->reset_from_ps = NO_TIME;
    forget(chip);
    frames_set_grid(model->frames, LONGEST_AREA, module->height,
                    (size_t)chip->shown_columns * (size_t)module->height);
}

/* Of the registers, reset clears only the display mode. */
static void reset(struct model *model, int64_t at_ps)
{
    struct t6963c *chip = model->state;
    t6963c_check_layout(model);
    drop_transfers_under_way(chip);
    chip->display = 0;
    chip->in_step = true;
    chip->reset_from_ps = at_ps;
    if (chip->flow != T6963C_COMMANDS) {
        chip->flow = T6963C_FLOW_UNKNOWN;
    }
}

static void power_off(struct model *model, int64_t at_ps)
{
    (void)at_ps;
    struct t6963c *chip = model->state;
    t6963c_check_layout(model);
    forget(chip);
    chip->display = 0;
    chip->flow = T6963C_COMMANDS;
    chip->in_step = chip->power_up_seen = true;
    chip->power_up_reset_owed = model->probed & LINE(RES);
    chip->reset_from_ps = NO_TIME;
    chip->longest_reset_ps = 0;
}

static void pins_changed(struct model *model, signal_set changed, int64_t at_ps)
{
    struct t6963c *chip = model->state;
    if (changed & model->levels & LINE(RES) && chip->reset_from_ps != NO_TIME &&
        at_ps - chip->reset_from_ps > chip->longest_reset_ps) {
        chip->longest_reset_ps = at_ps - chip->reset_from_ps;
    }
}

/* The first reset after power-up must be far longer than any later one. */
static void check_power_up_reset(struct model *model, int64_t at_ps)
{
    struct t6963c *chip = model->state;
    int64_t needed_ps = (int64_t)module_setting(model->module, "power_up_reset_us") * PS_PER_US;
    chip->power_up_reset_owed = false;
    if (chip->reset_from_ps == NO_TIME) {
        findings_add(model->findings, &rule_power_up_reset, at_ps,
                     "traffic began with no reset since power-up");
    } else if (chip->longest_reset_ps + model->uncertainty_ps <= needed_ps) {
        findings_add(model->findings, &rule_reset_too_short, chip->reset_from_ps,
                     "after power-up reset was low for %s of the %s needed",
                     duration_text(chip->longest_reset_ps).text, duration_text(needed_ps).text);
    }
}

/* Of surplus operands the last ones count. */
static struct call call_with_operands(struct model *model, const struct transfer *opcode)
{
    const struct t6963c *chip = model->state;
    struct call call = {.at_ps = opcode->at_ps,
                        .command = controller_command(model->module->controller, opcode->byte),
                        .opcode = opcode->byte};
    int needed = call.command ? call.command->parameter_count : 0;
    int count = chip->operand_count < needed ? chip->operand_count : needed;
    for (size_t i = COUNT_OF(chip->operands) - (size_t)count; i < COUNT_OF(chip->operands); i++) {
        call.parameters[call.parameter_count++] = chip->operands[i].byte;
    }
    return call;
}

static void write_command(struct model *model, const struct transfer *transfer)
{
    struct t6963c *chip = model->state;
    struct call call = call_with_operands(model, transfer);
    bool in_auto_mode = chip->flow == T6963C_AUTO_WRITE || chip->flow == T6963C_AUTO_READ;
    if (in_auto_mode && !(call.command && call.command->code == AUTO_RESET)) {
        model_show_call(model, &call);
        findings_add(model->findings, &rule_command_in_auto, call.at_ps,
                     "%02Xh was sent as a command before B2h", call.opcode);
        chip->ram_doubt = "a command in auto mode was either dropped or stored as data";
        return;
    }
    if (call.command && call.parameter_count < call.command->parameter_count && chip->in_step) {
        findings_add(model->findings, &rule_missing_parameter, call.at_ps,
                     "%02Xh (%s) came after %d of its %d operands, which go before the opcode",
                     call.opcode, call.command->name, call.parameter_count,
                     call.command->parameter_count);
    }
    chip->flow = T6963C_COMMANDS;
    chip->outside_graphic_area = UNKNOWN;
    model_execute(model, &call);
    chip->operand_count = 0;
    chip->in_step = true;
}

static void write_data(struct model *model, const struct transfer *transfer)
{
    struct t6963c *chip = model->state;
    if (chip->flow == T6963C_AUTO_WRITE) {
        model_show_data(model, transfer);
        t6963c_store(model, transfer, (struct t6963c_byte){transfer->byte, 0xFF}, 1);
    } else if (chip->flow == T6963C_AUTO_READ) {
        model_show_data(model, transfer);
        findings_add(model->findings, &rule_auto_direction, transfer->at_ps,
                     "%02Xh was written in auto read mode", transfer->byte);
    } else {
        chip->operands[0] = chip->operands[1];
        chip->operands[1] = *transfer;
        chip->operand_count += chip->operand_count <= OPERANDS_THAT_ARE_DATA;
        if (chip->operand_count == OPERANDS_THAT_ARE_DATA && chip->flow == T6963C_COMMANDS) {
            findings_add(model->findings, &rule_data_without_write, transfer->at_ps,
                         "a stream of data came with no B0h before it");
        }
    }
}

static void read_data(struct model *model, const struct transfer *transfer)
{
    struct t6963c *chip = model->state;
    struct t6963c_byte due = {0};
    if (chip->flow == T6963C_AUTO_READ) {
        due = t6963c_fetch(model, transfer->at_ps, 1);
    } else if (chip->flow == T6963C_AUTO_WRITE) {
        findings_add(model->findings, &rule_auto_direction, transfer->at_ps,
                     "data was read in auto write mode");
    } else if (chip->has_fetched) {
        due = chip->fetched;
    } else if (chip->in_step) {
        findings_add(model->findings, &rule_nothing_fetched, transfer->at_ps,
                     "data was read with no command to fetch it");
    }
    chip->has_fetched = false;
    model_check_read(model, transfer, "data", due.value, chip->ram_doubt ? 0 : due.known);
}

static void take_transfer(struct model *model, const struct transfer *transfer)
{
    struct t6963c *chip = model->state;
    bool reading = transfer->op == TRANSFER_READ;
    if (chip->power_up_reset_owed) {
        check_power_up_reset(model, transfer->at_ps);
    }
    if (reading && transfer->dc) {
        t6963c_take_status(model, transfer);
    } else {
        t6963c_check_handshake(model, transfer);
    }
    chip->handshake.access = model->measures->of[MEASURE_ACCESS];

    /* Status reads are not shown: one before every byte would cut each run of data to pieces. */
    if (reading && !transfer->dc) {
        model_show_data(model, transfer);
        read_data(model, transfer);
    } else if (!reading && transfer->dc) {
        write_command(model, transfer);
    } else if (!reading) {
        write_data(model, transfer);
    }
}

static void finish(struct model *model, int64_t end_ps)
{
    (void)end_ps;
    t6963c_check_layout(model);
}

static uint8_t answer(const struct model *model, bool dc, int64_t at_ps)
{
    const struct t6963c *chip = model->state;
    if (dc) {
        return t6963c_status_at(model, at_ps);
    }
    return chip->flow == T6963C_AUTO_READ ? t6963c_ram_at(chip, chip->address).value
                                          : chip->fetched.value;
}

static const char *misfit(const struct module_spec *module)
{
    return shown_columns(module) <= module_setting(module, "strapped_columns")
               ? NULL
               : "strapped_columns times font_width must be at least the width of the glass";
}

static const struct setting_need settings[] = {
    {"font_width", 5, 8, true},
    {"strapped_columns", 32, T6963C_MAX_COLUMNS, true},
    {"ram_kb", 1, 64, true},
    {"oscillator_khz", 400, 5500, false},
    {"power_up_reset_us", 0, 1e6, true},
};

const struct controller t6963c_controller = {
    MODEL_OF(t6963c),
    .datasheet = "T6963C datasheet",
    .buses = 1U << BUS_8080,
    .max_width = T6963C_MAX_COLUMNS * 8,
    .max_height = T6963C_MAX_ROWS,
    .pixel_format = PIXELS_ROWS,
    .colour_bits = {1, 1, 1},
    .command_dc = true,
    .misfit = misfit,
    .power_off = power_off,
    .pins_changed = pins_changed,
    .finish = finish,
    .look = t6963c_look,
    .holds_picture = t6963c_holds_picture,
    .render = t6963c_render,
    .answer = answer,
    .ready_bits = 0x0F,
};
