/* A command that came with too few operands is applied too: what it sets becomes unknown. */
#include "decoders/controllers/t6963c/t6963c.h"

#include "decoders/core/rules.h"

static const struct rule rule_alias = {"opcode-alias", SEVERITY_WARNING,
                                       "the datasheet does not list this opcode",
                                       "T6963C application notes"};
static const struct rule rule_outside = {"outside-graphic-area", SEVERITY_WARNING,
                                         "the chip then ignores the command and sets STA6",
                                         "HTM240128A 9.2.8"};
static const struct rule rule_strapped_area = {
    "area-not-strapped", SEVERITY_WARNING,
    "peek and copy need both areas equal to the column count that the chip's pins set",
    "T6963C datasheet, with the setting strapped_columns"};
static const struct rule rule_copy_attributes = {
    "copy-in-attribute-mode", SEVERITY_ERROR,
    "it cannot be used while the graphic area holds attributes", "HTM240128A 9.2.9"};

static bool is_complete(const struct call *call)
{
    return call->parameter_count == call->command->parameter_count;
}

static int word_of(const struct call *call)
{
    return is_complete(call) ? call->parameters[1] << 8 | call->parameters[0] : UNKNOWN;
}

/* For the commands whose second operand is 00h. */
static int first_operand(struct model *model, const struct call *call, uint8_t mask)
{
    if (!is_complete(call)) {
        return UNKNOWN;
    }
    model_masked_parameter(model, call, 1, 0x00);
    return model_masked_parameter(model, call, 0, mask);
}

static struct t6963c *chip_with_layout_changed(struct model *model, const struct call *call)
{
    struct t6963c *chip = model->state;
    chip->layout_changed_ps = call->at_ps;
    return chip;
}

static void set_cursor(struct model *model, const struct call *call)
{
    struct t6963c *chip = model->state;
    chip->cursor_column = chip->cursor_row = UNKNOWN;
    if (is_complete(call)) {
        chip->cursor_column = model_masked_parameter(model, call, 0, 0x7F);
        chip->cursor_row = model_masked_parameter(model, call, 1, 0x1F);
        model_check_range(model, call, "the column", chip->cursor_column, 0,
                          T6963C_MAX_COLUMNS - 1);
        model_check_range(model, call, "the row", chip->cursor_row, 0,
                          T6963C_MAX_ROWS / T6963C_CELL_HEIGHT - 1);
    }
}

static void set_offset(struct model *model, const struct call *call)
{
    ((struct t6963c *)model->state)->glyph_page = first_operand(model, call, 0x1F);
}

static void set_address(struct model *model, const struct call *call)
{
    struct t6963c *chip = model->state;
    chip->address = word_of(call);
    chip->address_assumed_after = NULL;
}

static struct t6963c_layer *layer_of(struct model *model, const struct call *call)
{
    struct t6963c *chip = chip_with_layout_changed(model, call);
    return call->opcode & 2 ? &chip->graphic : &chip->text;
}

static void set_home(struct model *model, const struct call *call)
{
    struct t6963c *chip = model->state;
    struct t6963c_layer *layer = layer_of(model, call);
    chip->flips |=
        layer == &chip->graphic && layer->home != UNKNOWN && layer->home != word_of(call);
    layer->home = word_of(call);
}

static void set_area(struct model *model, const struct call *call)
{
    layer_of(model, call)->area = first_operand(model, call, 0xFF);
}

static void set_mode(struct model *model, const struct call *call)
{
    int combination = call->opcode & T6963C_COMBINATION;
    bool defined = combination == T6963C_OR || combination == T6963C_XOR ||
                   combination == T6963C_AND || combination == T6963C_ATTRIBUTE;
    chip_with_layout_changed(model, call)->mode = defined ? call->opcode & 0x0F : UNKNOWN;
    if (!defined) {
        findings_add(model->findings, &rule_parameter_range, call->at_ps,
                     "%02Xh (mode set) chose mode %d, which is none of 0, 1, 3 and 4", call->opcode,
                     combination);
    }
}

static void set_display(struct model *model, const struct call *call)
{
    if (!(call->opcode & (T6963C_TEXT | T6963C_GRAPHIC))) {
        t6963c_check_layout(model);
    }
    chip_with_layout_changed(model, call)->display = call->opcode & 0x0F;
}

static void set_cursor_height(struct model *model, const struct call *call)
{
    ((struct t6963c *)model->state)->cursor_height = (call->opcode & 7) + 1;
}

static void report_alias(struct model *model, const struct call *call)
{
    if (call->opcode != call->command->code) {
        findings_add(model->findings, &rule_alias, call->at_ps, "%02Xh was sent, and acts as %02Xh",
                     call->opcode, call->command->code);
    }
}

static void begin_auto_write(struct model *model, const struct call *call)
{
    (void)call;
    ((struct t6963c *)model->state)->flow = T6963C_AUTO_WRITE;
}

static void begin_auto_read(struct model *model, const struct call *call)
{
    (void)call;
    struct t6963c *chip = model->state;
    chip->flow = T6963C_AUTO_READ;
    if (!(model->probed & LINE(RD))) {
        chip->address = UNKNOWN; /* reads that nobody sees will move it */
    }
}

static void end_auto(struct model *model, const struct call *call)
{
    report_alias(model, call);
    ((struct t6963c *)model->state)->flow = T6963C_COMMANDS;
}

static int step_of(const struct call *call)
{
    static const int steps[] = {1, -1, 0, 0};
    return steps[call->opcode >> 1 & 3];
}

static void write_data(struct model *model, const struct call *call)
{
    const struct t6963c *chip = model->state;
    report_alias(model, call);
    if (is_complete(call)) {
        t6963c_store(model, &chip->operands[1], (struct t6963c_byte){call->parameters[0], 0xFF},
                     step_of(call));
    } else {
        t6963c_store(model, &(struct transfer){.at_ps = call->at_ps, .dc = true},
                     (struct t6963c_byte){0}, step_of(call));
    }
}

static void read_data(struct model *model, const struct call *call)
{
    struct t6963c *chip = model->state;
    report_alias(model, call);
    chip->fetched = t6963c_fetch(model, call->at_ps, step_of(call));
    chip->has_fetched = true;
}

static void change_bit(struct model *model, const struct call *call)
{
    struct t6963c *chip = model->state;
    uint8_t bit = (uint8_t)(1 << (call->opcode & 7));
    struct t6963c_byte byte = t6963c_ram_at(chip, chip->address);
    byte.value = call->opcode & 8 ? byte.value | bit : byte.value & ~bit;
    byte.known |= bit;
    t6963c_store(model, &(struct transfer){.at_ps = call->at_ps, .dc = true}, byte, 0);
    chip->address_assumed_after = "a bit set or reset";
}

/* Finds the place on the screen for a peek or a copy, and sets STA6. */
static bool locate_on_screen(struct model *model, const struct call *call, struct cell *cell,
                             const char **doubt)
{
    struct t6963c *chip = model->state;
    if (chip->address == UNKNOWN || chip->graphic.home == UNKNOWN ||
        chip->graphic.area == UNKNOWN) {
        *doubt = "a screen copy went to an unknown place";
        return false;
    }
    int columns = (int)module_setting(model->module, "strapped_columns");
    if (chip->graphic.area != columns || known_or(chip->text.area, columns) != columns) {
        findings_add(model->findings, &rule_strapped_area, call->at_ps,
                     "%02Xh (%s) came with an area other than %d columns", call->opcode,
                     call->command->name, columns);
        *doubt = "a screen copy was made with areas that do not fit the strapped columns";
    }
    bool inside = t6963c_graphic_cell(model, cell);
    chip->outside_graphic_area = *doubt ? UNKNOWN : !inside;
    if (!inside) {
        findings_add(model->findings, &rule_outside, call->at_ps,
                     "%02Xh (%s) came with the address pointer at %04Xh", call->opcode,
                     call->command->name, chip->address);
    }
    return inside;
}

static void peek(struct model *model, const struct call *call)
{
    struct t6963c *chip = model->state;
    const char *doubt = NULL;
    struct cell cell;
    chip->fetched = (struct t6963c_byte){0};
    chip->has_fetched = true;
    if (locate_on_screen(model, call, &cell, &doubt)) {
        t6963c_fetch(model, call->at_ps, 0);
        chip->fetched = t6963c_combined(chip, cell, &doubt);
        chip->fetched.known &= doubt ? 0 : (1 << chip->font_width) - 1;
        chip->address_assumed_after = "a screen peek";
    }
}

static void copy_line(struct model *model, const struct call *call)
{
    struct t6963c *chip = model->state;
    const char *doubt = NULL;
    struct cell cell;
    if (chip->mode != UNKNOWN && (chip->mode & T6963C_COMBINATION) == T6963C_ATTRIBUTE) {
        findings_add(model->findings, &rule_copy_attributes, call->at_ps,
                     "E8h (screen copy) came in attribute mode");
        doubt = "a screen copy was made in attribute mode";
    } else if (locate_on_screen(model, call, &cell, &doubt)) {
        for (; cell.column < chip->graphic.area; cell.column++) {
            t6963c_store(model, &(struct transfer){.at_ps = call->at_ps, .dc = true},
                         t6963c_combined(chip, cell, &doubt), 1);
        }
        chip->address_assumed_after = "a screen copy";
    }
    chip->ram_doubt = doubt ? doubt : chip->ram_doubt;
}

const struct command t6963c_commands[] = {
    {0x21, 0xFF, 2, "cursor pointer", set_cursor},
    {0x22, 0xFF, 2, "offset register", set_offset},
    {0x24, 0xFF, 2, "address pointer", set_address, ROLE_ADDRESS},
    {0x40, 0xFF, 2, "text home address", set_home},
    {0x41, 0xFF, 2, "text area", set_area},
    {0x42, 0xFF, 2, "graphic home address", set_home},
    {0x43, 0xFF, 2, "graphic area", set_area},
    {0x80, 0xF0, 0, "mode set", set_mode},
    {0x90, 0xF0, 0, "display mode", set_display},
    {0xA0, 0xF8, 0, "cursor pattern", set_cursor_height},
    {0xB0, 0xFF, 0, "data auto write", begin_auto_write, ROLE_PLAIN},
    {0xB1, 0xFF, 0, "data auto read", begin_auto_read, ROLE_PLAIN},
    {0xB2, 0xFE, 0, "auto reset", end_auto, ROLE_PLAIN},
    {0xC0, 0xFF, 1, "data write and increment", write_data, ROLE_PLAIN},
    {0xC1, 0xFF, 0, "data read and increment", read_data, ROLE_PLAIN},
    {0xC2, 0xFF, 1, "data write and decrement", write_data, ROLE_PLAIN},
    {0xC3, 0xFF, 0, "data read and decrement", read_data, ROLE_PLAIN},
    {0xC4, 0xFD, 1, "data write", write_data, ROLE_PLAIN},
    {0xC5, 0xFD, 0, "data read", read_data, ROLE_PLAIN},
    {0xE0, 0xFF, 0, "screen peek", peek, ROLE_PLAIN},
    {0xE8, 0xFF, 0, "screen copy", copy_line, ROLE_PLAIN},
    {0xF0, 0xF8, 0, "bit reset", change_bit, ROLE_PLAIN},
    {0xF8, 0xF8, 0, "bit set", change_bit, ROLE_PLAIN},
};
