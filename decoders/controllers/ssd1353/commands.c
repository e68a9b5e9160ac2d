#include "decoders/controllers/ssd1353/ssd1353.h"

#define SET_COLUMNS 0x15
#define FIRST_CONTRAST 0x81
#define LOCK_BIT 0x04
#define UNLOCK_CODE 0x12
#define LARGEST_GAMMA 127

/* Drivers set such a window for an empty rectangle, so it is an error only once it is used. */
static const struct rule rule_window_reversed = {
    "window-reversed", SEVERITY_WARNING, "what a start beyond the end does is not defined", NULL};

/* Both are warnings, since a driver that ships for the BL160128A sends such a table. */
static const struct rule rule_grey_order = {"grey-table-order", SEVERITY_WARNING,
                                            "the values must rise strictly, from above 0",
                                            "SSD1353 datasheet, grey scale table"};
static const struct rule rule_grey_cap = {"grey-table-cap", SEVERITY_WARNING,
                                          "the lower levels have fewer bits, and lose the rest",
                                          "SSD1353 datasheet, grey scale table"};
static const struct rule rule_dim_unset = {"dim-not-set-up", SEVERITY_WARNING,
                                           "the dim mode setting has no stated reset value",
                                           "SSD1353 datasheet, dim mode setting"};
static const struct rule rule_lock_code = {
    "lock-code", SEVERITY_WARNING, "12h unlocks and 16h locks", "SSD1353 datasheet, command lock"};

static int *registers_of(struct model *model)
{
    return ((struct ssd1353 *)model->state)->registers;
}

static int in_range(struct model *model, const struct call *call, const char *what, int value,
                    int min, int max)
{
    return model_check_range(model, call, what, value, min, max) ? value : UNKNOWN;
}

static void set_window(struct model *model, const struct call *call)
{
    struct ssd1353 *chip = model->state;
    bool columns = call->opcode == SET_COLUMNS;
    int last = (columns ? SSD1353_COLUMNS : SSD1353_ROWS) - 1;
    int start = in_range(model, call, "the start", call->parameters[0], 0, last);
    int end = in_range(model, call, "the end", call->parameters[1], 0, last);
    chip->reversed[columns] = end != UNKNOWN && start > end;
    if (chip->reversed[columns]) {
        findings_add(model->findings, &rule_window_reversed, call->at_ps,
                     "%02Xh (%s) runs backwards, from %d to %d", call->opcode, call->command->name,
                     start, end);
        end = UNKNOWN;
    }
    int *axis = &chip->registers[columns ? REG_COLUMN : REG_ROW];
    axis[0] = axis[1] = start;
    axis[2] = end;
    chip->stream.kind = STREAM_AWAITED;
}

static void set_contrast(struct model *model, const struct call *call)
{
    registers_of(model)[REG_CONTRAST + call->opcode - FIRST_CONTRAST] = call->parameters[0];
}

static void set_precharge_speed(struct model *model, const struct call *call)
{
    model_masked_parameter(model, call, 0, 0x03);
}

static void set_remap(struct model *model, const struct call *call)
{
    registers_of(model)[REG_REMAP] = call->parameters[0];
}

static void set_start_line(struct model *model, const struct call *call)
{
    registers_of(model)[REG_START_LINE] =
        in_range(model, call, "the line", call->parameters[0], 0, SSD1353_ROWS - 1);
}

static void set_offset(struct model *model, const struct call *call)
{
    registers_of(model)[REG_OFFSET] =
        in_range(model, call, "the offset", call->parameters[0], 0, SSD1353_ROWS - 1);
}

static void set_mode(struct model *model, const struct call *call)
{
    registers_of(model)[REG_MODE] = call->opcode;
}

static void set_multiplex(struct model *model, const struct call *call)
{
    int last = in_range(model, call, "the last row", call->parameters[0], 15, SSD1353_ROWS - 1);
    registers_of(model)[REG_MULTIPLEX] = last == UNKNOWN ? UNKNOWN : last + 1;
}

static void set_dim_mode(struct model *model, const struct call *call)
{
    struct ssd1353 *chip = model->state;
    model_masked_parameter(model, call, 0, 0x00);
    model_masked_parameter(model, call, 4, 0x1F);
    for (int colour = 0; colour < 3; colour++) {
        chip->registers[REG_DIM_CONTRAST + colour] = call->parameters[1 + colour];
    }
    chip->dim_setting_awaited = false;
}

static void set_display(struct model *model, const struct call *call)
{
    struct ssd1353 *chip = model->state;
    chip->registers[REG_DISPLAY] = call->opcode;
    if (ssd1353_is_on(chip)) {
        ssd1353_check_display_on(model, call);
    }
    if (call->opcode == DISPLAY_DIMMED && chip->dim_setting_awaited) {
        findings_add(model->findings, &rule_dim_unset, call->at_ps,
                     "ACh came with no ABh since the reset");
    }
}

static void set_phases(struct model *model, const struct call *call)
{
    int first = in_range(model, call, "the code of phase 1", call->parameters[0] & 0x0F, 1, 15);
    int second = in_range(model, call, "phase 2", call->parameters[0] >> 4, 2, 15);
    registers_of(model)[REG_PHASE_CLOCKS] =
        first == UNKNOWN || second == UNKNOWN ? UNKNOWN : 2 * first + 1 + second;
}

static void set_clock(struct model *model, const struct call *call)
{
    registers_of(model)[REG_CLOCK_DIVIDER] = (call->parameters[0] & 0x0F) + 1;
}

static int gamma_cap(int level)
{
    return level <= 7 ? 15 : level <= 15 ? 31 : level <= 31 ? 63 : LARGEST_GAMMA;
}

static void set_grey_table(struct model *model, const struct call *call)
{
    for (int level = 1; level <= SSD1353_TOP_LEVEL; level++) {
        int gamma = call->parameters[level - 1];
        int before = level > 1 ? call->parameters[level - 2] : 0;
        if (model_check_range(model, call, "a gamma", gamma, 0, LARGEST_GAMMA) &&
            gamma > gamma_cap(level)) {
            findings_add(model->findings, &rule_grey_cap, call->at_ps,
                         "B8h gave level %d a gamma of %d, above its %d", level, gamma,
                         gamma_cap(level));
        }
        if (gamma <= before) {
            findings_add(model->findings, &rule_grey_order, call->at_ps,
                         "B8h gave level %d a gamma of %d, after %d", level, gamma, before);
        }
    }
}

static void set_precharge_level(struct model *model, const struct call *call)
{
    model_masked_parameter(model, call, 0, 0x3E);
}

static void set_vcomh(struct model *model, const struct call *call)
{
    model_masked_parameter(model, call, 0, 0x3C);
}

static void set_draw_options(struct model *model, const struct call *call)
{
    registers_of(model)[REG_DRAW_OPTIONS] = model_masked_parameter(model, call, 0, 0xF1) & 0x11;
}

/* No source lists the registers that it restores. Those at their reset value are sure anyway. */
static void software_reset(struct model *model, const struct call *call)
{
    struct ssd1353 *chip = model->state;
    ssd1353_stop_scroll(model, call);
    chip->scroll.set_up = false;
    for (int which = 0; which < REG_COUNT; which++) {
        if (chip->registers[which] != ssd1353_reset_value((enum ssd1353_register)which)) {
            chip->registers[which] = UNKNOWN;
        }
    }
    frames_end(model->frames);
}

static void set_lock(struct model *model, const struct call *call)
{
    uint8_t code = call->parameters[0];
    registers_of(model)[REG_LOCKED] = (code & LOCK_BIT) != 0;
    if ((code & ~LOCK_BIT) != UNLOCK_CODE) {
        findings_add(model->findings, &rule_lock_code, call->at_ps,
                     "FDh got %02Xh, which is taken to %s", code,
                     code & LOCK_BIT ? "lock" : "unlock");
    }
}

const struct command ssd1353_commands[] = {
    {0x15, 0xFF, 2, "column address", set_window, ROLE_ADDRESS},
    {0x21, 0xFF, 7, "draw line", ssd1353_draw_line, ROLE_PLAIN},
    {0x22, 0xFF, 10, "draw rectangle", ssd1353_draw_rectangle, ROLE_PLAIN},
    {0x23, 0xFF, 6, "copy", ssd1353_copy, ROLE_PLAIN},
    {0x24, 0xFF, 4, "dim window", ssd1353_dim_window, ROLE_PLAIN},
    {0x25, 0xFF, 4, "clear window", ssd1353_clear_window, ROLE_PLAIN},
    {0x26, 0xFF, 1, "fill and copy options", set_draw_options},
    {0x27, 0xFF, 5, "scrolling setup", ssd1353_set_up_scroll},
    {0x2E, 0xFF, 0, "stop scrolling", ssd1353_stop_scroll},
    {0x2F, 0xFF, 0, "start scrolling", ssd1353_start_scroll},
    {0x5C, 0xFF, 0, "write RAM", ssd1353_begin_stream, ROLE_PLAIN},
    {0x5D, 0xFF, 0, "read RAM", ssd1353_begin_stream, ROLE_PLAIN},
    {0x75, 0xFF, 2, "row address", set_window, ROLE_ADDRESS},
    {0x81, 0xFF, 1, "contrast A", set_contrast},
    {0x82, 0xFF, 1, "contrast B", set_contrast},
    {0x83, 0xFF, 1, "contrast C", set_contrast},
    {0x87, 0xFF, 1, "master current", NULL},
    {0x8A, 0xFF, 1, "second pre-charge speed", set_precharge_speed},
    {0xA0, 0xFF, 1, "remap and colour depth", set_remap},
    {0xA1, 0xFF, 1, "start line", set_start_line},
    {0xA2, 0xFF, 1, "display offset", set_offset},
    {0xA3, 0xFF, 2, "vertical scroll area", ssd1353_set_scroll_area},
    {0xA4, 0xFF, 0, "normal display", set_mode},
    {0xA5, 0xFF, 0, "entire display on", set_mode},
    {0xA6, 0xFF, 0, "entire display off", set_mode},
    {0xA7, 0xFF, 0, "inverse display", set_mode},
    {0xA8, 0xFF, 1, "multiplex ratio", set_multiplex},
    {0xAB, 0xFF, 5, "dim mode setting", set_dim_mode},
    {0xAC, 0xFF, 0, "display on, dimmed", set_display},
    {0xAE, 0xFF, 0, "display off", set_display},
    {0xAF, 0xFF, 0, "display on", set_display},
    {0xB1, 0xFF, 1, "phase periods", set_phases},
    {0xB3, 0xFF, 1, "clock divider and oscillator", set_clock},
    {0xB4, 0xFF, 1, "second pre-charge period", NULL},
    {0xB8, 0xFF, SSD1353_TOP_LEVEL, "grey scale table", set_grey_table},
    {0xB9, 0xFF, 0, "linear grey scale table", NULL},
    {0xBB, 0xFF, 1, "pre-charge level", set_precharge_level},
    {0xBE, 0xFF, 1, "VCOMH", set_vcomh},
    {0xC0, 0xFF, 2, "OTP write", NULL, ROLE_PLAIN, .forbidden = true},
    {0xE2, 0xFF, 0, "software reset", software_reset},
    {0xE3, 0xFF, 0, "NOP", NULL, ROLE_PLAIN},
    {0xFD, 0xFF, 1, "command lock", set_lock},
};
