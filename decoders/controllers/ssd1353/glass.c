/*
 * From RAM to the glass. The glass is taken to be wired so that the setting upright_remap, with a
 * multiplex ratio of its height, shows RAM upright with red as the first colour on the bus.
 *
 * Dots show grey levels. Gamma, contrast and current change the light, and not the picture.
 */
#include "decoders/controllers/ssd1353/ssd1353.h"

#define HALF (SSD1353_ROWS / 2)
#define NO_ROW (-1)

static const char *const doubt_texts[] = {
    [DOUBT_PLACE] = "something was drawn at a place that is not known",
    [DOUBT_FORMAT] = "pixels were written in a format that is not known",
    [DOUBT_REMAP] =
        "A0h mirrored columns or swapped colours later, which may not affect old pixels",
    [DOUBT_PARTIAL_PIXEL] = "a pixel was left unfinished",
    [DOUBT_SLANTED_LINE] = "no source says which pixels make up a slanted line",
    [DOUBT_COPY] = "a copy overlapped its source or the edge of RAM",
    [DOUBT_DRAW_OPTIONS] = "something was drawn while the options of 26h were not known",
    [DOUBT_SCROLLED] = "rows have scrolled at the pace of the chip's own oscillator",
};

/* The place in the scan at which a COM pad is driven. */
static int scan_position(int pad, int remap, int multiplex)
{
    int line = remap & REMAP_HALVES_SWAPPED ? (pad + HALF) % SSD1353_ROWS : pad;
    if (remap & REMAP_SPLIT) {
        line = line < HALF ? 2 * line : 2 * (line - HALF) + 1;
    }
    return remap & REMAP_REVERSED ? (multiplex - 1 - line + SSD1353_ROWS) % SSD1353_ROWS : line;
}

/* For each line of the glass, the row of RAM that it shows, or NO_ROW if it is not driven. */
static void map_rows(const struct model *model, int rows[SSD1353_ROWS])
{
    const struct ssd1353 *chip = model->state;
    int height = model->module->height;
    int multiplex = known_or(chip->registers[REG_MULTIPLEX], height);
    int offset = known_or(chip->registers[REG_OFFSET], 0);
    int start_line = known_or(chip->registers[REG_START_LINE], 0);
    for (int pad = 0; pad < SSD1353_ROWS; pad++) {
        int line = (scan_position(pad, ssd1353_remap(chip), multiplex) + offset) % SSD1353_ROWS;
        rows[scan_position(pad, chip->upright_remap, height)] =
            line < multiplex ? (line + start_line) % SSD1353_ROWS : NO_ROW;
    }
}

void ssd1353_find_shown_rows(const struct model *model, bool shown[SSD1353_ROWS])
{
    int rows[SSD1353_ROWS] = {0};
    map_rows(model, rows);
    for (int row = 0; row < SSD1353_ROWS; row++) {
        shown[row] = false;
    }
    for (int y = 0; y < model->module->height; y++) {
        if (rows[y] != NO_ROW) {
            shown[rows[y]] = true;
        }
    }
}

/* Turns a column into its segment, and a segment into its column. */
static int through_mirror(const struct ssd1353 *chip, int place)
{
    return ssd1353_remap(chip) & REMAP_MIRRORED ? SSD1353_COLUMNS - 1 - place : place;
}

bool ssd1353_shows_column(const struct model *model, int column)
{
    const struct ssd1353 *chip = model->state;
    int segment = through_mirror(chip, column);
    return segment >= chip->first_segment && segment < chip->first_segment + model->module->width;
}

static struct ssd1353_pixel pixel_at(const struct model *model, int x, int row)
{
    const struct ssd1353 *chip = model->state;
    int mode = chip->registers[REG_MODE];
    if (row == NO_ROW || mode == MODE_ALL_ON) {
        struct ssd1353_pixel dark = {.written = true};
        return row == NO_ROW ? dark : ssd1353_inverted(dark);
    }
    int from_first = chip->upright_remap & REMAP_MIRRORED ? model->module->width - 1 - x : x;
    struct ssd1353_pixel pixel = ssd1353_load(
        chip, (struct cell){through_mirror(chip, chip->first_segment + from_first), row});
    return mode == MODE_INVERSE ? ssd1353_inverted(pixel) : pixel;
}

static struct dot dot_of(const struct ssd1353 *chip, struct ssd1353_pixel pixel)
{
    int red = (ssd1353_remap(chip) ^ chip->upright_remap) & REMAP_COLOURS_SWAPPED ? 2 : 0;
    return pixel.written ? (struct dot){level_widened(pixel.levels[red], 6),
                                        level_widened(pixel.levels[1], 6),
                                        level_widened(pixel.levels[2 - red], 6), 255}
                         : DOT_UNWRITTEN;
}

static const char *register_doubt(const struct ssd1353 *chip)
{
    const int *registers = chip->registers;
    if (registers[REG_REMAP] == UNKNOWN || registers[REG_START_LINE] == UNKNOWN ||
        registers[REG_OFFSET] == UNKNOWN || registers[REG_MULTIPLEX] == UNKNOWN) {
        return "the remap, start line, offset or multiplex ratio is not known: it was set before "
               "the capture or an E2h, or out of range";
    }
    if (registers[REG_MODE] == UNKNOWN || registers[REG_DISPLAY] == UNKNOWN) {
        return "the display mode is not known: it was set before the capture or an E2h";
    }
    const int *contrasts =
        &registers[registers[REG_DISPLAY] == DISPLAY_DIMMED ? REG_DIM_CONTRAST : REG_CONTRAST];
    if (contrasts[0] == 0 || contrasts[1] == 0 || contrasts[2] == 0) {
        return "a colour has a contrast of 0, and may not light at all";
    }
    return NULL;
}

static struct glass state_of_glass(const struct model *model)
{
    const struct ssd1353 *chip = model->state;
    const int *registers = chip->registers;
    int display = registers[REG_DISPLAY];
    const int *contrasts = &registers[display == DISPLAY_DIMMED ? REG_DIM_CONTRAST : REG_CONTRAST];
    if (display != DISPLAY_ASLEEP && !(model->levels & LINE(VCC_EN))) {
        return (struct glass){GLASS_DARK, "VCC is off, with vcc_en low", display != UNKNOWN};
    }
    if (display != DISPLAY_ASLEEP && registers[REG_MODE] == MODE_ALL_OFF) {
        return glass_dark("A6h has the entire display off; on this chip A4h is the normal mode");
    }
    if (ssd1353_is_on(chip) && !contrasts[0] && !contrasts[1] && !contrasts[2]) {
        return (struct glass){GLASS_UNKNOWN, "all three colours have a contrast of 0"};
    }
    return glass_switched(display == UNKNOWN ? UNKNOWN : ssd1353_is_on(chip),
                          "the display is off, and no AFh turns it on");
}

void ssd1353_look(const struct model *model, struct view *view)
{
    const int *registers = ((const struct ssd1353 *)model->state)->registers;
    int height = model->module->height;
    bool all_on = registers[REG_MODE] == MODE_ALL_ON;
    bool too_few_rows = known_or(registers[REG_MULTIPLEX], height) < height;
    bool shown[SSD1353_ROWS];
    ssd1353_find_shown_rows(model, shown);
    for (int row = 0; row < SSD1353_ROWS; row++) {
        if (shown[row] || too_few_rows) {
            strips_add(shown[row] && !all_on ? &view->seen : &view->withheld, row);
        }
    }
    view->glass = state_of_glass(model);
    view->withholding =
        all_on ? glass_dark("A5h has all dots on in place of RAM, and no A4h ends that")
               : glass_dark_unasked(
                     "rows that were drawn are not scanned at the multiplex ratio of A8h");
}

bool ssd1353_holds_picture(const struct model *model, int row)
{
    const struct ssd1353 *chip = model->state;
    for (int column = 0; column < SSD1353_COLUMNS; column++) {
        if (ssd1353_is_lit(chip->ram.as_sent[row][column])) {
            return true;
        }
    }
    return false;
}

const char *ssd1353_render(const struct model *model, struct picture *picture)
{
    const struct ssd1353 *chip = model->state;
    const char *doubt = register_doubt(chip);
    int rows[SSD1353_ROWS] = {0};
    map_rows(model, rows);
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            struct ssd1353_pixel pixel = pixel_at(model, x, rows[y]);
            picture_set(picture, x, y, dot_of(chip, pixel));
            doubt = doubt ? doubt : doubt_texts[pixel.doubt];
        }
    }
    return doubt;
}
