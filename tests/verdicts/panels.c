/* How each controller takes a command and a rectangle of cells. */
#include "tests/controllers/hd66766_host.h"
#include "tests/controllers/t6963c_host.h"
#include "tests/verdicts/script.h"

#define T6963C_AREA 40

static void send(struct script *script, bool dc, const uint8_t *bytes, size_t count)
{
    struct wave *wave = script->wave;
    if (script->bus == BUS_I2C) {
        wave_i2c_start(wave);
        wave_i2c_byte(wave, 0x78, true);
        wave_i2c_byte(wave, dc ? 0x40 : 0x00, true);
        for (size_t i = 0; i < count; i++) {
            wave_i2c_byte(wave, bytes[i], true);
        }
        wave_i2c_stop(wave);
        return;
    }
    size_t step = wave->setup.module->controller->bistable ? 1 : count; /* a select for each */
    for (size_t i = 0; i < count; i += step) {
        wave_write(wave, dc, bytes + i, step);
    }
}

void script_data(struct script *script, const uint8_t *bytes, size_t count)
{
    if (!script->wave->setup.module->controller->command_dc) {
        send(script, true, bytes, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        t6963c_data(script->wave, bytes[i]);
    }
}

static void page_command(struct script *script, uint8_t opcode, const uint8_t *bytes, size_t count)
{
    send(script, false, &opcode, 1);
    if (count > 0) {
        send(script, false, bytes, count);
    }
}

static void opcode_first(struct script *script, uint8_t opcode, const uint8_t *bytes, size_t count)
{
    send(script, false, &opcode, 1);
    script_data(script, bytes, count);
}

static void index_first(struct script *script, uint8_t opcode, const uint8_t *bytes, size_t count)
{
    hd66766_word(script->wave, false, opcode);
    script_data(script, bytes, count);
}

static void opcode_last(struct script *script, uint8_t opcode, const uint8_t *bytes, size_t count)
{
    script_data(script, bytes, count);
    t6963c_command(script->wave, opcode);
}

static void send_row(struct script *script, int count, int row, int seed)
{
    uint8_t bytes[2 * SCRIPT_COLUMNS];
    for (int i = 0; i < count; i++) {
        bytes[i] = seed ? (uint8_t)(1 + (37 * i + 11 * row + seed) % 255) : 0;
    }
    script_data(script, bytes, (size_t)count);
}

static void draw_pages(struct script *script, struct cells cells, int seed)
{
    for (int row = cells.row; row < cells.row + cells.rows; row++) {
        send(script, false, BYTES(0xB0 | row, 0x10, cells.column));
        send_row(script, cells.columns, row, seed);
    }
}

static void draw_rows(struct script *script, struct cells cells, int seed)
{
    for (int row = cells.row; row < cells.row + cells.rows; row++) {
        t6963c_set(script->wave, 0x24, script->home + row * T6963C_AREA + cells.column);
        t6963c_command(script->wave, 0xB0);
        send_row(script, cells.columns, row, seed);
        t6963c_command(script->wave, 0xB2);
    }
}

static void send_pixels(struct script *script, struct cells cells, int seed)
{
    for (int row = cells.row; row < cells.row + cells.rows; row++) {
        send_row(script, 2 * cells.columns, row, seed);
    }
}

static void draw_ssd1353(struct script *script, struct cells cells, int seed)
{
    opcode_first(script, 0x15, BYTES(cells.column, cells.column + cells.columns - 1));
    opcode_first(script, 0x75, BYTES(cells.row, cells.row + cells.rows - 1));
    opcode_first(script, 0x5C, NULL, 0);
    send_pixels(script, cells, seed);
}

static void draw_hd66766(struct script *script, struct cells cells, int seed)
{
    index_first(script, 0x16, BYTES(cells.column + cells.columns - 1, cells.column));
    index_first(script, 0x17, BYTES(cells.row + cells.rows - 1, cells.row));
    index_first(script, 0x21, BYTES(cells.row, cells.column));
    index_first(script, 0x22, NULL, 0);
    send_pixels(script, cells, seed);
}

#define ALL_BUT_I2C (1U << BUS_SPI | 1U << BUS_8080 | 1U << BUS_6800)

const struct panel script_panels[] = {
    {"st7565p", "pcog12864p", ALL_BUT_I2C, 1, 8, "A2 A0 C8 25 81:2D 2F", "AF", "AE A5",
     page_command, draw_pages},
    {"ssd1301", "tm128160-sub", 1U << BUS_I2C, 1, 5, "A8:26 A0 C0 40 81:80", "AF", "AE A5",
     page_command, draw_pages},
    {"ssd1603", "g1206zdtrnfg", 1U << BUS_SPI, 1, 8,
     "80:000C0A150A0C4040 32:32 A3:18 F6:40 E9:84 2F +300", "31 busy:1294", "2A", page_command,
     draw_pages},
    {"t6963c", "htm240128a", 1U << BUS_8080, 6, 128, "80 42:0000 43:2800 40:0014 41:2800", "98",
     "90", opcode_last, draw_rows},
    {"ssd1353", "bl160128a", ALL_BUT_I2C, 1, 128, "A8:7F A0:74 A1:00 A2:00 A4", "AF", "AE",
     opcode_first, draw_ssd1353},
    {"hd66766", "tm128160-main", 1U << BUS_8080, 1, 160,
     "00:0001 +50 01:0013 03:5F78 05:0030 14:9F00 20:0000", "07:0003", "07:0000 03:5F7A",
     index_first, draw_hd66766},
};
