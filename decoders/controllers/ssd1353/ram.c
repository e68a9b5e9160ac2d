#include "decoders/controllers/ssd1353/ssd1353.h"

#include <string.h>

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
