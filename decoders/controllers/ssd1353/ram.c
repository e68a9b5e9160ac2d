#include "decoders/controllers/ssd1353/ssd1353.h"

#include <string.h>

const struct rule ssd1353_rule_window_reversed = {
    "window-reversed", SEVERITY_ERROR, "the chip steps upwards from the start to the end", NULL};

int ssd1353_reset_value(enum ssd1353_register which)
{
    static const int values[REG_COUNT] = {
        [REG_COLUMN_END] = SSD1353_COLUMNS - 1,
        [REG_ROW_END] = SSD1353_ROWS - 1,
        [REG_REMAP] = DEPTH_65K << REMAP_DEPTH_SHIFT,
        [REG_MULTIPLEX] = SSD1353_ROWS,
        [REG_MODE] = MODE_NORMAL,
        [REG_DISPLAY] = DISPLAY_ASLEEP,
        [REG_CONTRAST] = 0x80,
        [REG_CONTRAST + 1] = 0x80,
        [REG_CONTRAST + 2] = 0x80,
        [REG_DIM_CONTRAST] = UNKNOWN,
        [REG_DIM_CONTRAST + 1] = UNKNOWN,
        [REG_DIM_CONTRAST + 2] = UNKNOWN,
        [REG_PHASE_CLOCKS] = 9 + 7,
        [REG_CLOCK_DIVIDER] = 1,
        [REG_SCROLLING_ROWS] = SSD1353_ROWS,
    };
    return values[which];
}

static int remapped_column(const struct ssd1353 *chip, int column)
{
    return ssd1353_remap(chip) & REMAP_MIRRORED ? SSD1353_COLUMNS - 1 - column : column;
}

static struct ssd1353_pixel remapped_colours(const struct ssd1353 *chip, struct ssd1353_pixel pixel)
{
    if (ssd1353_remap(chip) & REMAP_COLOURS_SWAPPED) {
        uint8_t first = pixel.levels[0];
        pixel.levels[0] = pixel.levels[2];
        pixel.levels[2] = first;
    }
    return pixel;
}

struct ssd1353_pixel ssd1353_load(const struct ssd1353 *chip, struct cell cell)
{
    struct ssd1353_pixel pixel = chip->ram.as_sent[cell.row][cell.column];
    struct ssd1353_pixel other =
        remapped_colours(chip, chip->ram.as_remapped[cell.row][remapped_column(chip, cell.column)]);
    if (!pixel.doubt && memcmp(&pixel, &other, sizeof pixel) != 0) {
        pixel.doubt = DOUBT_REMAP;
    }
    return pixel;
}

void ssd1353_store(struct ssd1353 *chip, struct cell cell, struct ssd1353_pixel pixel)
{
    chip->ram.as_sent[cell.row][cell.column] = pixel;
    chip->ram.as_remapped[cell.row][remapped_column(chip, cell.column)] =
        remapped_colours(chip, pixel);
    chip->ram.all_in_doubt = false;
}

void ssd1353_doubt_cell(struct ssd1353 *chip, struct cell cell, enum ssd1353_doubt doubt)
{
    chip->ram.as_sent[cell.row][cell.column].doubt = doubt;
    chip->ram.as_remapped[cell.row][remapped_column(chip, cell.column)].doubt = doubt;
}

void ssd1353_doubt_all(struct ssd1353 *chip, enum ssd1353_doubt doubt)
{
    for (int row = 0; row < SSD1353_ROWS && !chip->ram.all_in_doubt; row++) {
        for (int column = 0; column < SSD1353_COLUMNS; column++) {
            ssd1353_doubt_cell(chip, (struct cell){column, row}, doubt);
        }
    }
    chip->ram.all_in_doubt = true;
}

struct ssd1353_pixel ssd1353_inverted(struct ssd1353_pixel pixel)
{
    for (int i = 0; i < 3 && pixel.written; i++) {
        pixel.levels[i] = SSD1353_TOP_LEVEL - pixel.levels[i];
    }
    return pixel;
}
