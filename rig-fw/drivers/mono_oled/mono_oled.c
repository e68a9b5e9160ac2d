#include "mono_oled.h"

#include <string.h>

#define ROWS 64
#define WRITE_ADDRESS 0x78
#define SA0_BIT 0x02
#define CONTROL_COMMANDS 0x00
#define CONTROL_DATA 0x40
#define CHUNK_BYTES 128

/* The SH1106's advice, which covers the SSD1306's 3 us and both chips' low supply. */
#define RESET_PULSE_US 20
#define RESET_RECOVERY_US 5
#define DISCHARGE_US 100000

enum opcode {
    LOWER_COLUMN = 0x00,
    HIGHER_COLUMN = 0x10,
    ADDRESSING_MODE = 0x20,
    COLUMN_WINDOW = 0x21,
    PAGE_WINDOW = 0x22,
    SCROLL_OFF = 0x2E,
    PUMP_AT_8_VOLTS = 0x32,
    START_LINE = 0x40,
    CONTRAST = 0x81,
    CHARGE_PUMP = 0x8D,
    SEGMENT_REMAP = 0xA0,
    FOLLOW_RAM = 0xA4,
    NOT_INVERSE = 0xA6,
    MULTIPLEX_RATIO = 0xA8,
    DC_DC = 0xAD,
    PANEL_OFF = 0xAE,
    PANEL_ON = 0xAF,
    PAGE_ADDRESS = 0xB0,
    SCAN_NORMAL = 0xC0,
    SCAN_REMAPPED = 0xC8,
    DISPLAY_OFFSET = 0xD3,
    DISPLAY_CLOCK = 0xD5,
    PRECHARGE = 0xD9,
    COM_PINS = 0xDA,
    VCOM_LEVEL = 0xDB,
};

struct mono_oled_chip {
    uint8_t segments;
    uint8_t least_rows;
    bool has_windows;
    uint8_t pump_off_on[2][2];
    uint32_t pump_settle_us; /* before the display goes on */
    uint8_t set_up_size;
    uint8_t set_up[8]; /* its own commands; the clock and the level get their reset values */
};

const struct mono_oled_chip mono_oled_ssd1306 = {
    .segments = 128,
    .least_rows = 16,
    .has_windows = true,
    .pump_off_on = {{CHARGE_PUMP, 0x10}, {CHARGE_PUMP, 0x14}},
    .set_up_size = 7,
    .set_up = {SCROLL_OFF, ADDRESSING_MODE, 0x00, DISPLAY_CLOCK, 0x80, VCOM_LEVEL, 0x20},
};

const struct mono_oled_chip mono_oled_sh1106 = {
    .segments = 132,
    .least_rows = 1,
    .pump_off_on = {{DC_DC, 0x8A}, {DC_DC, 0x8B}},
    .pump_settle_us = 100000,
    .set_up_size = 5,
    .set_up = {PUMP_AT_8_VOLTS, DISPLAY_CLOCK, 0x50, VCOM_LEVEL, 0x35},
};

/* I2C wants an address and a control byte in front, so there the bytes go in copied chunks. */
static int send(const struct mono_oled *oled, bool dc, const uint8_t *bytes, size_t count)
{
    if (!oled->config.on_i2c) {
        return display_write(&oled->port, dc, bytes, count);
    }
    uint8_t transfer[2 + CHUNK_BYTES];
    transfer[0] = WRITE_ADDRESS | (oled->config.sa0_high ? SA0_BIT : 0);
    transfer[1] = dc ? CONTROL_DATA : CONTROL_COMMANDS;
    int error = DISPLAY_OK;
    for (size_t done = 0; done < count && !error; done += CHUNK_BYTES) {
        size_t size = count - done < CHUNK_BYTES ? count - done : CHUNK_BYTES;
        memcpy(transfer + 2, bytes + done, size);
        error = display_write(&oled->port, false, transfer, 2 + size);
    }
    return error;
}

static unsigned pages_of(struct display_area area)
{
    return (area.height + 7U) / 8;
}

struct address {
    uint8_t commands[6];
    uint8_t size;
};

/* From this page of the area on. Without windows that holds for the one page only. */
static struct address address_of(const struct mono_oled *oled, struct display_area area,
                                 unsigned page)
{
    const struct mono_oled_config *config = &oled->config;
    unsigned column = area.x + display_left_column(config->chip->segments, config->first_segment,
                                                   config->width, config->mirror_columns);
    unsigned top = area.y / 8;
    if (config->chip->has_windows) {
        return (struct address){{COLUMN_WINDOW, column, column + area.width - 1, PAGE_WINDOW,
                                 top + page, top + pages_of(area) - 1},
                                6};
    }
    return (struct address){
        {PAGE_ADDRESS | (top + page), HIGHER_COLUMN | column >> 4, LOWER_COLUMN | (column & 0x0F)},
        3};
}

static bool is_valid_area(const struct mono_oled *oled, struct display_area area)
{
    return area.y % 8 == 0 && display_area_fits(area, oled->config.width, oled->config.height);
}

static int send_all(const struct mono_oled *oled, const struct display_burst *bursts, size_t count)
{
    if (!oled->config.on_i2c) {
        return display_write_all(&oled->port, bursts, count);
    }
    int error = DISPLAY_OK;
    for (size_t i = 0; i < count && !error; i++) {
        error = send(oled, bursts[i].dc, bursts[i].bytes, bursts[i].count);
    }
    return error;
}

int mono_oled_draw(const struct mono_oled *oled, struct display_area area, const uint8_t *pixels)
{
    unsigned pages = pages_of(area);
    if (!is_valid_area(oled, area) || pages > ROWS / 8) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    struct address addresses[ROWS / 8];
    struct display_burst bursts[2 * ROWS / 8];
    size_t count = 0;
    unsigned at_once = oled->config.chip->has_windows ? pages : 1;
    for (unsigned page = 0; page < pages; page += at_once) {
        addresses[page] = address_of(oled, area, page);
        bursts[count++] =
            (struct display_burst){false, addresses[page].commands, addresses[page].size};
        bursts[count++] =
            (struct display_burst){true, pixels + page * area.width, at_once * area.width};
    }
    return send_all(oled, bursts, count);
}

static int clear(const struct mono_oled *oled)
{
    static const uint8_t blank[132];
    int error = DISPLAY_OK;
    for (uint16_t y = 0; y < oled->config.height && !error; y += 8) {
        error = mono_oled_draw(oled, (struct display_area){0, y, oled->config.width, 1}, blank);
    }
    return error;
}

/* Every register is set, since the board may have no reset pin. */
static int configure(const struct mono_oled *oled)
{
    const struct mono_oled_config *config = &oled->config;
    const uint8_t *pump = config->chip->pump_off_on[config->charge_pump];
    const uint8_t commands[] = {
        PANEL_OFF,
        MULTIPLEX_RATIO,
        config->height - 1,
        COM_PINS,
        config->com_pins,
        DISPLAY_OFFSET,
        0,
        START_LINE,
        SEGMENT_REMAP | config->mirror_columns,
        config->reverse_rows ? SCAN_REMAPPED : SCAN_NORMAL,
        NOT_INVERSE,
        FOLLOW_RAM,
        PRECHARGE,
        0x22,
        CONTRAST,
        config->contrast,
        pump[0],
        pump[1],
    };
    int error = send(oled, false, commands, sizeof commands);
    return error ? error : send(oled, false, config->chip->set_up, config->chip->set_up_size);
}

int mono_oled_init(struct mono_oled *oled, const struct display_port *port,
                   const struct mono_oled_config *config)
{
    struct display_area wired = {config->first_segment, 0, config->width, config->height};
    if (!display_area_fits(wired, config->chip->segments, ROWS) ||
        config->height < config->chip->least_rows) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    *oled = (struct mono_oled){*port, *config};
    display_pulse_reset(port, RESET_PULSE_US, RESET_RECOVERY_US);
    int error = configure(oled);
    error = error ? error : clear(oled);
    display_wait_us(port, config->chip->pump_settle_us);
    return error ? error : mono_oled_wake(oled);
}

int mono_oled_sleep(const struct mono_oled *oled)
{
    return send(oled, false, DISPLAY_BYTES(PANEL_OFF));
}

int mono_oled_wake(const struct mono_oled *oled)
{
    return send(oled, false, DISPLAY_BYTES(PANEL_ON));
}

int mono_oled_power_down(const struct mono_oled *oled)
{
    const uint8_t *pump_off = oled->config.chip->pump_off_on[false];
    int error = send(oled, false, DISPLAY_BYTES(PANEL_OFF, pump_off[0], pump_off[1]));
    display_wait_us(&oled->port, DISCHARGE_US);
    return error;
}

int mono_oled_read_status(const struct mono_oled *oled, uint8_t *status)
{
    return display_read(&oled->port, false, status, 1);
}

/* Reads pass through a latch, so the first one after an address holds nothing. */
int mono_oled_read(const struct mono_oled *oled, struct display_area area, uint8_t *pixels)
{
    if (!oled->port.read) {
        return DISPLAY_ERROR_NO_READ;
    }
    int error = is_valid_area(oled, area) ? DISPLAY_OK : DISPLAY_ERROR_ARGUMENT;
    for (unsigned page = 0; page < pages_of(area) && !error; page++, pixels += area.width) {
        struct address address = address_of(oled, area, page);
        error = send(oled, false, address.commands, address.size);
        error = error ? error : display_read(&oled->port, true, pixels, 1);
        error = error ? error : display_read(&oled->port, true, pixels, area.width);
    }
    return error;
}
