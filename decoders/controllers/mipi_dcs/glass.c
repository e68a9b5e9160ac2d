/* From RAM to the glass. Dots show levels: gamma and the backlight change only the light. */
#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

#define NO_ROW (-1)
#define TOP_LEVEL 63

static const char *const doubt_texts[] = {
    [DOUBT_PLACE] = "pixels were written to a place that is not known",
    [DOUBT_FORMAT] = "pixels were written in a format that is not known",
    [DOUBT_COLOUR_TABLE] = "pixels went through a colour table of 2Dh, which is not modelled",
};

static bool is_set(const struct dcs_chip *chip, enum dcs_switch which)
{
    return chip->switches[which] == 1;
}

static int from_other_end(int place, int size, bool reversed)
{
    return reversed ? size - 1 - place : place;
}

static bool knows_scrolling(const struct dcs_chip *chip)
{
    return dcs_scroll_area_fits(chip) && dcs_scroll_start_fits(chip);
}

static int scrolled(const struct dcs_chip *chip, int line)
{
    int top = dcs_word(chip, DCS_VSCRDEF, 0);
    int size = dcs_word(chip, DCS_VSCRDEF, 1);
    if (!is_set(chip, SWITCH_SCROLLING) || !dcs_scroll_start_fits(chip) || top == UNKNOWN ||
        line < top || line >= top + size) {
        return line;
    }
    return top + (line + dcs_word(chip, DCS_VSCSAD, 0) - 2 * top) % size;
}

static bool is_driven(const struct dcs_chip *chip, int line)
{
    int first = dcs_word(chip, DCS_PTLAR, 0);
    int last = dcs_word(chip, DCS_PTLAR, 1);
    if (!is_set(chip, SWITCH_PARTIAL) || first == UNKNOWN || last == UNKNOWN) {
        return true;
    }
    return first <= last ? line >= first && line <= last : line >= first || line <= last;
}

/* The row of RAM on a gate line. With ML, scrolling and partial mode count from the other end. */
static int row_on_gate(const struct dcs_chip *chip, unsigned traits, int gate)
{
    bool upwards = traits & DCS_ML;
    int line = from_other_end(gate, chip->rows, !(traits & DCS_GATES_REVERSED) == upwards);
    int row = scrolled(chip, line);
    return is_driven(chip, line) && row < chip->rows ? from_other_end(row, chip->rows, upwards)
                                                     : NO_ROW;
}

void dcs_find_shown_rows(const struct dcs_chip *chip, bool shown[DCS_MAX_ROWS])
{
    unsigned traits = dcs_traits(chip);
    for (int row = 0; row < DCS_MAX_ROWS; row++) {
        shown[row] = false;
    }
    for (int gate = chip->glass.rows.first; gate <= chip->glass.rows.last; gate++) {
        int row = row_on_gate(chip, traits, gate);
        if (row != NO_ROW) {
            shown[row] = true;
        }
    }
}

static struct glass state_of_glass(const struct dcs_chip *chip)
{
    int awake = chip->switches[SWITCH_AWAKE];
    int on = chip->switches[SWITCH_ON];
    if (awake == 0) {
        return glass_dark(on == 0 ? "the chip is asleep and the display is off, with no 11h "
                                    "(SLPOUT) and no 29h (DISPON)"
                                  : "the chip is asleep, and no 11h (SLPOUT) wakes it");
    }
    if (awake == UNKNOWN && on == 1) {
        return (struct glass){GLASS_UNKNOWN, "the capture shows no 11h (SLPOUT) to end sleep"};
    }
    return glass_switched(on, "the display is off, and no 29h (DISPON) turns it on");
}

void dcs_look(const struct model *model, struct view *view)
{
    const struct dcs_chip *chip = model->state;
    bool shown[DCS_MAX_ROWS];
    dcs_find_shown_rows(chip, shown);
    for (int row = 0; row < chip->rows; row++) {
        if (shown[row] || chip->misplaced) {
            strips_add(shown[row] ? &view->seen : &view->withheld, row);
        }
    }
    view->glass = state_of_glass(chip);
    view->withholding =
        glass_dark("the picture lies partly beside the glass, as if an offset were missing");
    view->may_be_meant = true;
}

bool dcs_holds_picture(const struct model *model, int row)
{
    const struct dcs_chip *chip = model->state;
    for (int column = 0; column < chip->columns && row < chip->rows; column++) {
        if (dcs_is_lit(chip->ram[row][column])) {
            return true;
        }
    }
    return row == DCS_MAX_ROWS;
}

static struct dot dot_of(const struct dcs_chip *chip, unsigned traits, struct dcs_pixel pixel)
{
    unsigned wrong = traits ^ chip->upright;
    uint8_t light[3];
    for (int i = 0; i < 3; i++) {
        unsigned level = pixel.levels[from_other_end(i, 3, wrong & DCS_BGR)];
        level = is_set(chip, SWITCH_IDLE) ? level / 32 * TOP_LEVEL : level;
        light[i] = level_widened(wrong & DCS_NEGATIVE ? TOP_LEVEL - level : level, 6);
    }
    return pixel.written ? (struct dot){light[0], light[1], light[2], 255} : DOT_UNWRITTEN;
}

static const char *register_doubt(const struct dcs_chip *chip)
{
    if (chip->lost_place) {
        return doubt_texts[DOUBT_PLACE];
    }
    if (chip->switches[SWITCH_INVERTED] == UNKNOWN || chip->switches[SWITCH_SCROLLING] == UNKNOWN ||
        chip->switches[SWITCH_PARTIAL] == UNKNOWN) {
        return "the display mode is not known: it was set before the capture";
    }
    if (is_set(chip, SWITCH_SCROLLING) && !knows_scrolling(chip)) {
        return "the scroll area or its start is not known, or out of range";
    }
    if (is_set(chip, SWITCH_PARTIAL) && dcs_word(chip, DCS_PTLAR, 1) == UNKNOWN) {
        return "the partial area was set before the capture";
    }
    return dcs_traits(chip) & DCS_GATES_REARRANGED
               ? "E4h moved the first gate or changed the scan, which is not modelled"
               : NULL;
}

static int along(struct dcs_span span, int place, bool mirrored)
{
    return mirrored ? span.last - place : span.first + place;
}

const char *dcs_render(const struct model *model, struct picture *picture)
{
    const struct dcs_chip *chip = model->state;
    unsigned traits = dcs_traits(chip);
    const char *doubt = register_doubt(chip);
    for (int y = 0; y < picture->height; y++) {
        int row = row_on_gate(chip, traits, along(chip->glass.rows, y, chip->upright & DCS_MY));
        for (int x = 0; x < picture->width; x++) {
            if (row == NO_ROW) {
                picture_set(picture, x, y, DOT_DARK);
                continue;
            }
            int source = along(chip->glass.columns, x, chip->upright & DCS_MX);
            struct dcs_pixel pixel = chip->ram[row][from_other_end(source, chip->columns,
                                                                   traits & DCS_SOURCES_REVERSED)];
            picture_set(picture, x, y, dot_of(chip, traits, pixel));
            doubt = doubt ? doubt : doubt_texts[pixel.doubt];
        }
    }
    return doubt;
}
