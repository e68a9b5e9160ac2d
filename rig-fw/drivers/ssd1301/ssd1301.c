#include "ssd1301.h"

#include <string.h>

#define SEGMENTS 132
#define ROWS 64
#define WRITE_ADDRESS 0x78
#define SA0_BIT 0x02

/* Assumed: the sheet gives no figure. The related SSD1305 wants a pulse of 3 us. */
#define RESET_PULSE_US 100
#define RESET_RECOVERY_US 100

enum control_byte {
    ALL_COMMANDS = 0x00,
    ALL_DATA = 0x40
};

enum opcode {
    LOWER_COLUMN = 0x00,
    HIGHER_COLUMN = 0x10,
    START_LINE = 0x40,
    CONTRAST = 0x81,
    SEGMENT_REMAP = 0xA0,
    FOLLOW_RAM = 0xA4,
    ENTIRE_DISPLAY_ON = 0xA5,
    NOT_INVERSE = 0xA6,
    MULTIPLEX_RATIO = 0xA8,
    PANEL_OFF = 0xAE,
    PANEL_ON = 0xAF,
    PAGE_ADDRESS = 0xB0,
    SCAN_NORMAL = 0xC0,
    SCAN_REMAPPED = 0xC8,
    ICON_OFF = 0xD0,
    DISPLAY_OFFSET = 0xD3,
};

/* Sends up to a page of bytes, or of zeros for NULL. */
static int send(const struct ssd1301 *oled, enum control_byte control, const uint8_t *bytes,
                size_t count)
{
    uint8_t transfer[2 + SEGMENTS] = {WRITE_ADDRESS | (oled->config.sa0_high ? SA0_BIT : 0),
                                      control};
    if (bytes) {
        memcpy(transfer + 2, bytes, count);
    }
    return display_write(&oled->port, false, transfer, 2 + count);
}

static int write_pages(const struct ssd1301 *oled, struct display_area area, const uint8_t *pixels)
{
    const struct ssd1301_config *config = &oled->config;
    unsigned column = area.x + display_left_column(SEGMENTS, config->first_segment, config->width,
                                                   config->mirror_columns);
    int error = DISPLAY_OK;
    for (unsigned page = 0; 8 * page < area.height && !error; page++) {
        const uint8_t place[] = {PAGE_ADDRESS | (area.y / 8 + page), HIGHER_COLUMN | column >> 4,
                                 LOWER_COLUMN | (column & 0x0F)};
        error = send(oled, ALL_COMMANDS, place, sizeof place);
        if (!error) {
            error = send(oled, ALL_DATA, pixels ? pixels + page * area.width : NULL, area.width);
        }
    }
    return error;
}

/* The currents, the precharge and the frame rate keep their power-on values. */
static int configure(const struct ssd1301 *oled)
{
    const struct ssd1301_config *config = &oled->config;
    const uint8_t ratio_with_icon_line = config->height + 1;
    const uint8_t commands[] = {
        MULTIPLEX_RATIO,
        ratio_with_icon_line - 2,
        DISPLAY_OFFSET,
        0,
        START_LINE,
        SEGMENT_REMAP | config->mirror_columns,
        config->reverse_rows ? SCAN_REMAPPED : SCAN_NORMAL,
        ICON_OFF,
        NOT_INVERSE,
        CONTRAST,
        config->contrast,
    };
    return send(oled, ALL_COMMANDS, commands, sizeof commands);
}

int ssd1301_init(struct ssd1301 *oled, const struct display_port *port,
                 const struct ssd1301_config *config)
{
    struct display_area wired = {config->first_segment, 0, config->width, config->height};
    if (!display_area_fits(wired, SEGMENTS, ROWS)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    *oled = (struct ssd1301){*port, *config};
    display_pulse_reset(port, RESET_PULSE_US, RESET_RECOVERY_US);

    struct display_area glass = {0, 0, config->width, config->height};
    int error = configure(oled);
    error = error ? error : write_pages(oled, glass, NULL);
    return error ? error : ssd1301_wake(oled);
}

int ssd1301_draw(const struct ssd1301 *oled, struct display_area area, const uint8_t *pixels)
{
    if (area.y % 8 != 0 || !display_area_fits(area, oled->config.width, oled->config.height)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    return write_pages(oled, area, pixels);
}

int ssd1301_sleep(const struct ssd1301 *oled)
{
    return send(oled, ALL_COMMANDS, DISPLAY_BYTES(PANEL_OFF, ENTIRE_DISPLAY_ON));
}

/* The sheet does not say how sleep ends, so both of its commands are undone. */
int ssd1301_wake(const struct ssd1301 *oled)
{
    return send(oled, ALL_COMMANDS, DISPLAY_BYTES(FOLLOW_RAM, PANEL_ON));
}

int ssd1301_power_down(const struct ssd1301 *oled)
{
    int error = ssd1301_sleep(oled);
    oled->port.set_reset(oled->port.context, false);
    return error;
}
