#include "decoders/controllers/ssd1353/ssd1353.h"

#include <string.h>

#define SOFTWARE_RESET 0xE2
#define NOP 0xE3
#define COMMAND_LOCK 0xFD

static const struct rule rule_locked = {"command-while-locked", SEVERITY_ERROR,
                                        "a locked chip obeys FDh alone, and its RAM is closed",
                                        "SSD1353 datasheet, command lock"};

/* A working driver opens with E2h and then unlocks, whatever state the chip is in. */
static const struct rule rule_reset_locked = {"reset-while-locked", SEVERITY_WARNING,
                                              "a locked chip ignores it, so unlock first",
                                              "SSD1353 datasheet, command lock"};

/* No source says that RAM outlives a reset. */
static void forget(struct ssd1353 *chip)
{
    chip->reader = (struct command_reader){0};
    chip->stream = (struct ssd1353_stream){.kind = STREAM_NONE};
    chip->scroll = (struct ssd1353_scroll){0};
    chip->dim_setting_awaited = chip->reversed[0] = chip->reversed[1] = false;
    memset(&chip->ram, 0, sizeof chip->ram);
    for (int which = 0; which < REG_COUNT; which++) {
        chip->registers[which] = UNKNOWN;
    }
}

static void start(struct model *model)
{
    struct ssd1353 *chip = model->state;
    const struct module_spec *module = model->module;
    chip->upright_remap = (int)module_setting(module, "upright_remap");
    chip->first_segment = (int)module_setting(module, "first_column");
    chip->reads_three_bytes = module_setting(module, "reads_three_bytes") != 0;
    forget(chip);
    chip->stream.kind = STREAM_UNSEEN;
    ssd1353_start_supplies(model);
    frames_set_grid(model->frames, SSD1353_COLUMNS, SSD1353_ROWS,
                    (size_t)module->width * (size_t)module->height);
}

static void reset(struct model *model, int64_t at_ps)
{
    (void)at_ps;
    struct ssd1353 *chip = model->state;
    forget(chip);
    chip->dim_setting_awaited = true;
    for (int which = 0; which < REG_COUNT; which++) {
        chip->registers[which] = ssd1353_reset_value((enum ssd1353_register)which);
    }
}

static void power_off(struct model *model, int64_t at_ps)
{
    (void)at_ps;
    struct ssd1353 *chip = model->state;
    forget(chip);
    chip->registers[REG_DISPLAY] = DISPLAY_ASLEEP;
}

static bool is_locked(const struct ssd1353 *chip)
{
    return chip->registers[REG_LOCKED] == 1;
}

static void execute(struct model *model, const struct call *call)
{
    if (!call) {
        return;
    }
    if (!is_locked(model->state) || !call->command || call->command->forbidden ||
        call->opcode == COMMAND_LOCK || call->opcode == NOP) {
        model_execute(model, call);
        return;
    }
    model_show_call(model, call);
    findings_add(model->findings,
                 call->opcode == SOFTWARE_RESET ? &rule_reset_locked : &rule_locked, call->at_ps,
                 "%02Xh (%s) came after FDh had locked the chip", call->opcode,
                 call->command->name);
}

static void take_data(struct model *model, const struct transfer *transfer)
{
    struct ssd1353 *chip = model->state;
    model_show_data(model, transfer);
    if (!transfer->dc) {
        return; /* a status read, whose bits are defined nowhere */
    }
    if (is_locked(chip)) {
        findings_add(model->findings, &rule_locked, transfer->at_ps,
                     "RAM was accessed after FDh had locked the chip");
    } else if (transfer->op == TRANSFER_WRITE) {
        ssd1353_write_data(model, transfer);
    } else {
        command_reader_interrupt(&chip->reader, model, transfer->at_ps, "a RAM read");
        ssd1353_read_data(model, transfer);
    }
}

static void take_transfer(struct model *model, const struct transfer *transfer)
{
    struct ssd1353 *chip = model->state;
    bool writing = transfer->op == TRANSFER_WRITE;
    if (writing && !transfer->dc) {
        ssd1353_end_stream(model, transfer->at_ps, "a command came");
        chip->reader.in_step = true; /* D/C tells an opcode from a parameter */
        execute(model, command_reader_opcode(&chip->reader, model, transfer));
    } else if (writing && chip->reader.awaits_parameter) {
        execute(model, command_reader_parameter(&chip->reader, transfer->byte));
    } else {
        take_data(model, transfer);
    }
}

static void finish(struct model *model, int64_t end_ps)
{
    if (model_has_rested(model, end_ps)) {
        ssd1353_end_stream(model, end_ps, "the traffic ended");
    }
    ssd1353_finish_scroll(model, end_ps);
    ssd1353_finish_supplies(model, end_ps);
}

static uint8_t answer(const struct model *model, bool dc, int64_t at_ps)
{
    (void)at_ps;
    const int undefined_contents = 0xA5;
    return (uint8_t)known_or(dc ? ssd1353_next_read(model->state) : UNKNOWN, undefined_contents);
}

static const char *misfit(const struct module_spec *module)
{
    if (module_setting(module, "first_column") + module->width > SSD1353_COLUMNS) {
        return "first_column plus the width of the glass must be at most 160";
    }
    if ((int)module_setting(module, "upright_remap") & REMAP_VERTICAL) {
        return "upright_remap holds bits 5 to 1 of A0h alone, so it must be even";
    }
    return module->height < 16 ? "the SSD1353 drives glass of at least 16 rows" : NULL;
}

static const struct setting_need settings[] = {
    {"upright_remap", 0, 0x3E, true},  {"first_column", 0, SSD1353_COLUMNS - 1, true},
    {"reads_three_bytes", 0, 1, true}, {"external_vcc", 0, 1, true},
    {"drawing_us", 0, 1e6, true},
};

const struct controller ssd1353_controller = {
    MODEL_OF(ssd1353),
    .datasheet = "SSD1353 datasheet",
    .buses = 1U << BUS_SPI | 1U << BUS_8080 | 1U << BUS_6800,
    .max_width = SSD1353_COLUMNS,
    .max_height = SSD1353_ROWS,
    .pixel_format = PIXELS_RGB565,
    .colour_bits = {5, 6, 5},
    .misfit = misfit,
    .power_off = power_off,
    .pins_changed = ssd1353_follow_supplies,
    .finish = finish,
    .look = ssd1353_look,
    .holds_picture = ssd1353_holds_picture,
    .render = ssd1353_render,
    .answer = answer,
};
