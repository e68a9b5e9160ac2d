/* The switches and parameters that decide what the glass shows. */
#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

#define RESET_COLMOD 0x66

static const struct rule rule_depth = {"depth-undefined", SEVERITY_ERROR,
                                       "the chip has no such pixel format", NULL};
static const struct rule rule_scroll_area = {
    "scroll-area", SEVERITY_ERROR,
    "the three areas must add up to the rows of RAM, whatever the glass shows of them", NULL};
static const struct rule rule_scroll_area_advice = {
    "scroll-area", SEVERITY_WARNING,
    "the three areas should add up to the rows of RAM, whatever the glass shows of them", NULL};
static const struct rule rule_scroll_start = {"scroll-start", SEVERITY_WARNING,
                                              "the start must lie in the area that scrolls", NULL};

void dcs_forget_registers(struct dcs_chip *chip)
{
    for (int which = 0; which < SWITCH_COUNT; which++) {
        chip->switches[which] = UNKNOWN;
    }
    for (size_t opcode = 0; opcode < COUNT_OF(chip->parameters); opcode++) {
        for (int i = 0; i < DCS_KEPT_PARAMETERS; i++) {
            chip->parameters[opcode][i] = UNKNOWN;
        }
    }
}

static void default_byte(struct dcs_chip *chip, enum dcs_opcode opcode, int index, int value)
{
    chip->parameters[opcode][index] = (int16_t)known_or(chip->parameters[opcode][index], value);
}

/* Only those that are unknown. */
void dcs_reset_registers(struct dcs_chip *chip)
{
    const struct {
        enum dcs_opcode opcode;
        int words[3];
    } defaults[] = {{DCS_CASET, {0, chip->columns - 1}},
                    {DCS_RASET, {0, chip->rows - 1}},
                    {DCS_PTLAR, {0, chip->rows - 1}},
                    {DCS_VSCRDEF, {0, chip->rows, 0}},
                    {DCS_VSCSAD},
                    {DCS_MADCTL}};
    for (size_t row = 0; row < COUNT_OF(defaults); row++) {
        for (int i = 0; i < DCS_KEPT_PARAMETERS; i++) {
            int word = defaults[row].words[i / 2];
            default_byte(chip, defaults[row].opcode, i, i % 2 ? word & 0xFF : word >> 8);
        }
    }
    default_byte(chip, DCS_COLMOD, 0, RESET_COLMOD);
    for (int which = 0; which < SWITCH_COUNT; which++) {
        chip->switches[which] = known_or(chip->switches[which], 0);
    }
}

int dcs_word(const struct dcs_chip *chip, enum dcs_opcode opcode, int index)
{
    const int16_t *bytes = &chip->parameters[opcode][2 * (size_t)index];
    return bytes[0] == UNKNOWN || bytes[1] == UNKNOWN ? UNKNOWN : bytes[0] << 8 | bytes[1];
}

/* What is not known is taken to be as the glass wants it. */
unsigned dcs_traits(const struct dcs_chip *chip)
{
    unsigned traits = (unsigned)known_or(chip->parameters[DCS_MADCTL][0], chip->upright & 0xFF);
    if (known_or(chip->switches[SWITCH_INVERTED], chip->upright & DCS_NEGATIVE)) {
        traits |= DCS_NEGATIVE;
    }
    for (size_t i = 0; i < chip->variant->modifier_count; i++) {
        const struct dcs_modifier *modifier = &chip->variant->modifiers[i];
        int value = chip->parameters[modifier->opcode][modifier->parameter];
        if ((known_or(value, modifier->reset_value) ^ modifier->reset_value) & modifier->mask) {
            traits = (traits ^ modifier->trait) | (modifier->trait & DCS_GATES_REARRANGED);
        }
    }
    return traits;
}

void dcs_set_switch(struct model *model, const struct call *call)
{
    static const struct {
        uint8_t opcode;
        enum dcs_switch which;
        bool to;
    } effects[] = {{0x12, SWITCH_PARTIAL, true},
                   {0x12, SWITCH_SCROLLING, false},
                   {0x13, SWITCH_PARTIAL, false},
                   {0x13, SWITCH_SCROLLING, false},
                   {0x20, SWITCH_INVERTED, false},
                   {0x21, SWITCH_INVERTED, true},
                   {0x28, SWITCH_ON, false},
                   {0x29, SWITCH_ON, true},
                   {0x38, SWITCH_IDLE, false},
                   {0x39, SWITCH_IDLE, true},
                   {0x2D, SWITCH_OWN_COLOUR_TABLE, true}};
    struct dcs_chip *chip = model->state;
    for (size_t i = 0; i < COUNT_OF(effects); i++) {
        if (effects[i].opcode == call->opcode) {
            chip->switches[effects[i].which] = effects[i].to;
        }
    }
}

void dcs_set_depth(struct model *model, const struct call *call)
{
    struct dcs_chip *chip = model->state;
    if (call->parameter_count == 0) {
        return;
    }
    chip->depth_was_set = true;
    if (!(chip->variant->depths >> (call->parameters[0] & 7) & 1)) {
        findings_add(model->findings, &rule_depth, call->at_ps, "3Ah (COLMOD) got %02Xh",
                     call->parameters[0]);
    }
}

static int scroll_sum(const struct dcs_chip *chip)
{
    int sum = 0;
    for (int i = 0; i < 3; i++) {
        if (dcs_word(chip, DCS_VSCRDEF, i) == UNKNOWN) {
            return UNKNOWN;
        }
        sum += dcs_word(chip, DCS_VSCRDEF, i);
    }
    return sum;
}

bool dcs_scroll_area_fits(const struct dcs_chip *chip)
{
    int sum = scroll_sum(chip);
    return sum == chip->rows || (sum > 0 && sum == chip->variant->other_scroll_sum);
}

bool dcs_scroll_start_fits(const struct dcs_chip *chip)
{
    int top = dcs_word(chip, DCS_VSCRDEF, 0);
    return dcs_span_has((struct dcs_span){top, top + dcs_word(chip, DCS_VSCRDEF, 1) - 1},
                        dcs_word(chip, DCS_VSCSAD, 0));
}

/* It is an error only once it scrolls, and where the sheet is clear about the sum. */
static void check_scroll_area(struct model *model, const struct call *call, bool in_use)
{
    const struct dcs_chip *chip = model->state;
    if (scroll_sum(chip) != UNKNOWN && !dcs_scroll_area_fits(chip)) {
        bool is_error = in_use && !chip->variant->other_scroll_sum;
        findings_add(model->findings, is_error ? &rule_scroll_area : &rule_scroll_area_advice,
                     call->at_ps, "the areas of 33h (VSCRDEF) add up to %d rows, and RAM has %d",
                     scroll_sum(chip), chip->rows);
    }
}

void dcs_set_scroll_area(struct model *model, const struct call *call)
{
    check_scroll_area(model, call, false);
}

void dcs_start_scrolling(struct model *model, const struct call *call)
{
    struct dcs_chip *chip = model->state;
    int start = dcs_word(chip, DCS_VSCSAD, 0);
    chip->switches[SWITCH_SCROLLING] = true;
    check_scroll_area(model, call, start != dcs_word(chip, DCS_VSCRDEF, 0));
    if (start != UNKNOWN && dcs_scroll_area_fits(chip) && !dcs_scroll_start_fits(chip)) {
        findings_add(model->findings, &rule_scroll_start, call->at_ps,
                     "37h (VSCSAD) got row %d, and %d rows scroll from row %d on", start,
                     dcs_word(chip, DCS_VSCRDEF, 1), dcs_word(chip, DCS_VSCRDEF, 0));
    }
}
