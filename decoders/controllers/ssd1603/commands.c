#include "decoders/controllers/ssd1603/ssd1603.h"

#include "decoders/core/rules.h"

#define FIRST_REPEAT_OPCODE 0x93
#define LOCK_BIT 0x04

static const struct rule rule_fixed_bits = {"fixed-bits", SEVERITY_WARNING,
                                            "no other value of those bits is described", NULL};
static const struct rule rule_pump_order = {
    "pump-order", SEVERITY_WARNING,
    "working drivers start the analog block (A3h) and the oscillator (F6h) before the pump",
    SSD1603_KENT_SOURCE};

int ssd1603_power_on_value(enum ssd1603_register which)
{
    if (which >= REG_REPEATS && which < REG_REPEATS + SSD1603_PHASE_COUNT) {
        return 1;
    }
    if (which <= REG_DRIVE_DELAY) {
        return UNKNOWN; /* the sheet does not state them */
    }
    return which == REG_ROWS ? PAGE_LINES : 0;
}

static int *registers_of(struct model *model)
{
    return ((struct ssd1603 *)model->state)->registers;
}

/* The bits under `mask`. The table shows the others as `fixed`. */
static int field(struct model *model, const struct call *call, int index, int mask, int fixed)
{
    int byte = call->parameters[index];
    if ((byte & ~mask) != fixed) {
        findings_add(model->findings, &rule_fixed_bits, call->at_ps,
                     "%02Xh (%s) got %02Xh, where %02Xh was due", call->opcode, call->command->name,
                     byte, (byte & mask) | fixed);
    }
    return byte & mask;
}

static bool is_defined(struct model *model, const struct call *call, bool defined, const char *rule)
{
    if (!defined) {
        findings_add(model->findings, &rule_parameter_range, call->at_ps,
                     "%02Xh (%s) got %02Xh, but %s", call->opcode, call->command->name,
                     call->parameters[0], rule);
    }
    return defined;
}

static void set_power(struct model *model, const struct call *call)
{
    struct ssd1603 *chip = model->state;
    int *registers = chip->registers;
    if (call->opcode & SSD1603_PUMP &&
        !(known_or(registers[REG_POWER], SSD1603_PUMP) & SSD1603_PUMP)) {
        chip->pump_on_ps = call->at_ps;
        bool analog_off = registers[REG_ANALOG] == 0 && registers[REG_AUTO_ANALOG] == 0;
        if (analog_off || registers[REG_OSCILLATOR] == 0) {
            findings_add(model->findings, &rule_pump_order, call->at_ps,
                         "the pump was started with the %s off",
                         analog_off ? "analog block" : "oscillator");
        }
    }
    registers[REG_POWER] = call->opcode & (SSD1603_PUMP | SSD1603_BIAS_BUFFER);
}

/* The sheet gives the range 2Ah to 2Fh, but leaves bit 1 blank, and every known driver sets it. */
static void set_power_oddly(struct model *model, const struct call *call)
{
    findings_add(model->findings, &rule_fixed_bits, call->at_ps,
                 "%02Xh (power control) was sent, where %02Xh was due", call->opcode,
                 call->opcode | 2);
    set_power(model, call);
}

static void set_scheme(struct model *model, const struct call *call)
{
    int scheme = registers_of(model)[REG_SCHEME] = field(model, call, 0, 0x7E, 0);
    is_defined(model, call, (scheme >> 4 & 1) == (scheme >> 1 & 1), "bits 4 and 1 must be equal");
}

static void set_control_scheme(struct model *model, const struct call *call)
{
    struct ssd1603 *chip = model->state;
    field(model, call, 0, 0, 0);
    for (int phase = 0; phase < SSD1603_PHASE_COUNT; phase++) {
        chip->registers[REG_DURATION + phase] = field(model, call, 1 + phase, 0x1F, 0);
    }
    chip->registers[REG_CLEAR_VOLTAGE] = field(model, call, 6, 0x7E, 0);
    chip->registers[REG_DRIVE_VOLTAGE] = field(model, call, 7, 0x7E, 0);
    chip->durations_awaited = false;
}

static void set_repeats(struct model *model, const struct call *call)
{
    registers_of(model)[REG_REPEATS + call->opcode - FIRST_REPEAT_OPCODE] =
        field(model, call, 0, 0x0F, 0);
}

static void set_bias(struct model *model, const struct call *call)
{
    int code = field(model, call, 0, 0x07, 0);
    is_defined(model, call, code != 5 && code != 6, "the codes are 0 to 4, and 7");
}

static void set_analog(struct model *model, const struct call *call)
{
    int enable = field(model, call, 0, 0x1A, 0) >> 3;
    is_defined(model, call, enable == 0 || enable == 3, "bits 4 and 3 must be equal");
    registers_of(model)[REG_ANALOG] = enable == 3;
}

static void set_rows(struct model *model, const struct call *call)
{
    int rows = field(model, call, 0, 0x7F, 0);
    registers_of(model)[REG_ROWS] =
        model_check_range(model, call, "the row count", rows, 2, PAGE_LINES) ? rows : UNKNOWN;
}

static void set_auto_analog(struct model *model, const struct call *call)
{
    registers_of(model)[REG_AUTO_ANALOG] = field(model, call, 0, 0x01, 0);
}

static void set_drive_delay(struct model *model, const struct call *call)
{
    registers_of(model)[REG_DRIVE_DELAY] = field(model, call, 0, 0x1F, 0);
}

static void shut_down(struct model *model, const struct call *call)
{
    field(model, call, 0, 0, 0);
}

static void set_direction(struct model *model, const struct call *call)
{
    registers_of(model)[REG_VERTICAL] = field(model, call, 0, 0x01, 0);
}

static void set_threshold(struct model *model, const struct call *call)
{
    field(model, call, 0, 0x7F, 0);
}

static void set_page(struct model *model, const struct call *call)
{
    ((struct ssd1603 *)model->state)->past_last_page = false;
    page_panel_set_page(model, call);
}

static void set_offset(struct model *model, const struct call *call)
{
    registers_of(model)[REG_OFFSET] = field(model, call, 0, 0x3F, 0);
}

/* The sheet says only that it initialises "internal status registers". */
static void software_reset(struct model *model, const struct call *call)
{
    (void)call;
    struct ssd1603 *chip = model->state;
    page_panel_perhaps_reset(&chip->panel);
    for (enum ssd1603_register i = 0; i < SSD1603_REGISTER_COUNT; i++) {
        chip->registers[i] = perhaps_reset(chip->registers[i], ssd1603_power_on_value(i));
    }
    frames_end(model->frames);
}

static void set_ladder(struct model *model, const struct call *call)
{
    registers_of(model)[REG_LADDER] = field(model, call, 0, 0x80, 0x04) != 0;
}

static void set_oscillator(struct model *model, const struct call *call)
{
    registers_of(model)[REG_OSCILLATOR] = field(model, call, 0, 0x40, 0) != 0;
}

/* The sheet has lost this parameter's row, so its other bits are not judged. */
static void set_lock(struct model *model, const struct call *call)
{
    registers_of(model)[REG_LOCKED] = (call->parameters[0] & LOCK_BIT) != 0;
}

static void set_clock(struct model *model, const struct call *call)
{
    field(model, call, 0, 0x80, 0);
}

const struct command ssd1603_commands[] = {
    {0x00, 0xF0, 0, "column low", page_panel_set_column_low, ROLE_ADDRESS},
    {0x10, 0xF0, 0, "column high", page_panel_set_column_high, ROLE_ADDRESS},
    {0x2A, 0xFA, 0, "power control", set_power},
    {0x2C, 0xFE, 0, "power control, bit 1 clear", set_power_oddly},
    {0x31, 0xFF, 0, "driving update", ssd1603_run_update},
    {0x32, 0xFF, 1, "driving scheme", set_scheme},
    {0x40, 0xC0, 0, "start line", page_panel_set_start_line},
    {0x80, 0xFF, 8, "control scheme", set_control_scheme},
    {0x93, 0xFF, 1, "view area clear repeats", set_repeats},
    {0x94, 0xFF, 1, "idle 1 repeats", set_repeats},
    {0x95, 0xFF, 1, "active area clear repeats", set_repeats},
    {0x96, 0xFF, 1, "idle 2 repeats", set_repeats},
    {0x97, 0xFF, 1, "drive repeats", set_repeats},
    {0xA0, 0xFE, 0, "segment re-map", page_panel_set_mirrored},
    {0xA2, 0xFF, 1, "LCD bias", set_bias},
    {0xA3, 0xFF, 1, "analog control", set_analog},
    {0xA4, 0xFE, 0, "entire display on/off", page_panel_set_all_on},
    {0xA6, 0xFE, 0, "normal/reverse", page_panel_set_inverse},
    {0xA8, 0xFF, 1, "multiplex ratio", set_rows},
    {0xA9, 0xFF, 1, "automatic analog control", set_auto_analog},
    {0xAA, 0xFF, 1, "delay before drive (undocumented)", set_drive_delay},
    {0xAB, 0xFF, 1, "shut-down (undocumented)", shut_down},
    {0xAD, 0xFF, 1, "RAM direction", set_direction},
    {0xAE, 0xFF, 1, "charge pump threshold", set_threshold},
    {0xB0, 0xF8, 0, "page address", set_page, ROLE_ADDRESS},
    {0xC0, 0xF7, 0, "COM scan direction", page_panel_set_reversed},
    {0xD3, 0xFF, 1, "display offset", set_offset},
    {0xE2, 0xFF, 0, "software reset", software_reset},
    {0xE3, 0xFF, 0, "NOP", NULL, ROLE_PLAIN},
    {0xE9, 0xFF, 1, "bias resistor ladder", set_ladder},
    {0xF6, 0xFF, 1, "internal oscillator", set_oscillator},
    {0xFD, 0xFF, 1, "lock/unlock", set_lock},
    {0xFE, 0xFF, 1, "clock enable", set_clock},
};
