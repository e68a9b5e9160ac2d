/* The graphic acceleration commands. They take no time here, since no source gives any. */
#include "decoders/controllers/ssd1353/ssd1353.h"

#include "decoders/core/rules.h"

#include <stdlib.h>

#define OPTION_FILL 0x01
#define OPTION_INVERT_COPY 0x10
#define DIMMED_FROM_LEVEL 16

static const struct rule rule_copy_undefined = {"copy-undefined", SEVERITY_WARNING,
                                                "the result of such a copy is not defined",
                                                "SSD1353 datasheet, copy"};

/* Both corners belong to it. */
struct box {
    struct cell first;
    struct cell last;
};

static bool read_cell(struct model *model, const struct call *call, int index, struct cell *cell)
{
    *cell = (struct cell){call->parameters[index], call->parameters[index + 1]};
    bool inside =
        model_check_range(model, call, "a column", cell->column, 0, SSD1353_COLUMNS - 1) &&
        model_check_range(model, call, "a row", cell->row, 0, SSD1353_ROWS - 1);
    if (!inside) {
        ssd1353_doubt_all(model->state, DOUBT_PLACE);
    }
    return inside;
}

static bool read_box(struct model *model, const struct call *call, const struct rule *if_reversed,
                     struct box *box)
{
    if (!read_cell(model, call, 0, &box->first) || !read_cell(model, call, 2, &box->last)) {
        return false;
    }
    if (box->first.column > box->last.column || box->first.row > box->last.row) {
        findings_add(model->findings, if_reversed, call->at_ps,
                     "%02Xh (%s) runs backwards, from column %d, row %d to column %d, row %d",
                     call->opcode, call->command->name, box->first.column, box->first.row,
                     box->last.column, box->last.row);
        ssd1353_doubt_all(model->state, DOUBT_PLACE);
        return false;
    }
    return true;
}

/* Steps through a box row by row. Returns false after its last cell. */
static bool next_cell(struct box box, struct cell *cell)
{
    if (++cell->column > box.last.column) {
        *cell = (struct cell){box.first.column, cell->row + 1};
    }
    return cell->row <= box.last.row;
}

static struct ssd1353_pixel colour_at(const struct call *call, int index)
{
    const uint8_t *bytes = &call->parameters[index];
    return (struct ssd1353_pixel){{bytes[0] & 0x3F, bytes[1] & 0x3F, bytes[2] & 0x3F}, true};
}

static void note_drawn(struct model *model, const struct call *call, int one_row, int other_row,
                       bool lit)
{
    int last = one_row > other_row ? one_row : other_row;
    for (int row = one_row + other_row - last; row <= last && row < SSD1353_ROWS; row++) {
        glass_watch_write(model, call->at_ps, row, lit);
    }
}

/* Where a line is after `step` of its `steps`; `rounding` is 0 for down and `steps - 1` for up. */
static struct cell along(struct box line, int step, int steps, int rounding)
{
    int rest = steps - step;
    return (struct cell){(line.first.column * rest + line.last.column * step + rounding) / steps,
                         (line.first.row * rest + line.last.row * step + rounding) / steps};
}

void ssd1353_draw_line(struct model *model, const struct call *call)
{
    struct box line;
    if (!read_cell(model, call, 0, &line.first) || !read_cell(model, call, 2, &line.last)) {
        return;
    }
    note_drawn(model, call, line.first.row, line.last.row, ssd1353_is_lit(colour_at(call, 4)));
    int across = abs(line.last.column - line.first.column);
    int down = abs(line.last.row - line.first.row);
    int steps = across > down ? across : down;
    ssd1353_store(model->state, line.first, colour_at(call, 4));
    for (int step = 1; step <= steps; step++) {
        ssd1353_store(model->state, along(line, step, steps, steps / 2), colour_at(call, 4));
        if (across > 0 && down > 0) {
            ssd1353_doubt_cell(model->state, along(line, step, steps, 0), DOUBT_SLANTED_LINE);
            ssd1353_doubt_cell(model->state, along(line, step, steps, steps - 1),
                               DOUBT_SLANTED_LINE);
        }
    }
}

void ssd1353_draw_rectangle(struct model *model, const struct call *call)
{
    struct ssd1353 *chip = model->state;
    int options = chip->registers[REG_DRAW_OPTIONS];
    struct box box;
    if (!read_box(model, call, &rule_parameter_range, &box)) {
        return;
    }
    note_drawn(model, call, box.first.row, box.last.row,
               ssd1353_is_lit(colour_at(call, 4)) ||
                   (options & OPTION_FILL && ssd1353_is_lit(colour_at(call, 7))));
    struct cell cell = box.first;
    do {
        if (cell.column == box.first.column || cell.column == box.last.column ||
            cell.row == box.first.row || cell.row == box.last.row) {
            ssd1353_store(chip, cell, colour_at(call, 4));
        } else if (options == UNKNOWN) {
            ssd1353_doubt_cell(chip, cell, DOUBT_DRAW_OPTIONS);
        } else if (options & OPTION_FILL) {
            ssd1353_store(chip, cell, colour_at(call, 7));
        }
    } while (next_cell(box, &cell));
}

/* Why a copy that moves a box by `shift` has no defined result, or NULL. */
static const char *copy_fault(struct box box, struct cell shift)
{
    if (box.last.column + shift.column >= SSD1353_COLUMNS ||
        box.last.row + shift.row >= SSD1353_ROWS) {
        return "runs over the edge of RAM";
    }
    bool overlaps = abs(shift.column) <= box.last.column - box.first.column &&
                    abs(shift.row) <= box.last.row - box.first.row;
    return overlaps && (shift.column || shift.row) ? "overlaps its source" : NULL;
}

static void copy_box(struct ssd1353 *chip, struct box box, struct cell shift,
                     enum ssd1353_doubt doubt)
{
    bool inverting = known_or(chip->registers[REG_DRAW_OPTIONS], 0) & OPTION_INVERT_COPY;
    struct cell cell = box.first;
    do {
        /* From the far side if need be, so that no pixel is overwritten before it is read. */
        struct cell from = {shift.column > 0 ? box.first.column + box.last.column - cell.column
                                             : cell.column,
                            shift.row > 0 ? box.first.row + box.last.row - cell.row : cell.row};
        struct cell to = {from.column + shift.column, from.row + shift.row};
        struct ssd1353_pixel pixel = ssd1353_load(chip, from);
        if (to.column < SSD1353_COLUMNS && to.row < SSD1353_ROWS) {
            ssd1353_store(chip, to, inverting ? ssd1353_inverted(pixel) : pixel);
        }
        if (doubt) {
            ssd1353_doubt_cell(
                chip, (struct cell){to.column % SSD1353_COLUMNS, to.row % SSD1353_ROWS}, doubt);
        }
    } while (next_cell(box, &cell));
}

void ssd1353_copy(struct model *model, const struct call *call)
{
    struct ssd1353 *chip = model->state;
    struct box box;
    struct cell target;
    if (!read_box(model, call, &ssd1353_rule_window_reversed, &box) ||
        !read_cell(model, call, 4, &target)) {
        return;
    }
    struct cell shift = {target.column - box.first.column, target.row - box.first.row};
    enum ssd1353_doubt doubt =
        chip->registers[REG_DRAW_OPTIONS] == UNKNOWN ? DOUBT_DRAW_OPTIONS : DOUBT_NONE;
    const char *fault = copy_fault(box, shift);
    if (fault) {
        findings_add(model->findings, &rule_copy_undefined, call->at_ps,
                     "the copy to column %d, row %d %s", target.column, target.row, fault);
        doubt = DOUBT_COPY;
    }
    copy_box(chip, box, shift, doubt);
    note_drawn(model, call, target.row, box.last.row + shift.row, false);
}

static void change_window(struct model *model, const struct call *call,
                          struct ssd1353_pixel (*changed)(struct ssd1353_pixel pixel))
{
    struct box box;
    if (!read_box(model, call, &ssd1353_rule_window_reversed, &box)) {
        return;
    }
    note_drawn(model, call, box.first.row, box.last.row, false);
    struct cell cell = box.first;
    do {
        ssd1353_store(model->state, cell, changed(ssd1353_load(model->state, cell)));
    } while (next_cell(box, &cell));
}

static struct ssd1353_pixel dimmed(struct ssd1353_pixel pixel)
{
    for (int i = 0; i < 3; i++) {
        pixel.levels[i] /= pixel.levels[i] >= DIMMED_FROM_LEVEL ? 4 : 1;
    }
    return pixel;
}

static struct ssd1353_pixel cleared(struct ssd1353_pixel pixel)
{
    (void)pixel;
    return (struct ssd1353_pixel){.written = true};
}

void ssd1353_dim_window(struct model *model, const struct call *call)
{
    change_window(model, call, dimmed);
}

void ssd1353_clear_window(struct model *model, const struct call *call)
{
    change_window(model, call, cleared);
}
