#include "mipi_dcs.h"

#define SOFTWARE_RESET 0x01
#define READ_POWER_MODE 0x0A
#define SLEEP_IN 0x10
#define SLEEP_OUT 0x11
#define INVERSION_OFF 0x20
#define INVERSION_ON 0x21
#define DISPLAY_OFF 0x28
#define DISPLAY_ON 0x29
#define COLUMN_ADDRESS 0x2A
#define ROW_ADDRESS 0x2B
#define MEMORY_WRITE 0x2C
#define MEMORY_READ 0x2E
#define MEMORY_ACCESS 0x36
#define PIXEL_FORMAT 0x3A

#define FORMAT_16_BITS 0x55
#define FORMAT_18_BITS 0x66

/* Each is a little more than the datasheets ask. */
#define RESET_PULSE_US 20
#define SETTLE_US 121000
#define COMMAND_PAUSE_US 5100

#define PIXELS_READ_AT_ONCE 32

const struct mipi_dcs_chip mipi_dcs_st7735s = {.wake_us = SETTLE_US};
const struct mipi_dcs_chip mipi_dcs_st7789v = {.wake_us = COMMAND_PAUSE_US};
const struct mipi_dcs_chip mipi_dcs_ili9341 = {.wake_us = COMMAND_PAUSE_US};

static int send(const struct mipi_dcs *tft, uint8_t opcode, const uint8_t *bytes, size_t count)
{
    int error = display_write(&tft->port, false, &opcode, 1);
    return error || count == 0 ? error : display_write(&tft->port, true, bytes, count);
}

static int send_and_wait(const struct mipi_dcs *tft, uint8_t opcode, uint32_t wait_us)
{
    int error = send(tft, opcode, NULL, 0);
    display_wait_us(&tft->port, wait_us);
    return error;
}

static int reset(struct mipi_dcs *tft)
{
    if (tft->config.has_reset_pin) {
        display_pulse_reset(&tft->port, RESET_PULSE_US, SETTLE_US);
        return DISPLAY_OK;
    }
    display_wait_us(&tft->port, SETTLE_US); /* for the board's own reset */
    return send_and_wait(tft, SOFTWARE_RESET, SETTLE_US);
}

int mipi_dcs_init(struct mipi_dcs *tft, const struct display_port *port,
                  const struct mipi_dcs_config *config)
{
    *tft = (struct mipi_dcs){*port, *config, false};
    int error = reset(tft);
    error = error ? error : send(tft, PIXEL_FORMAT, DISPLAY_BYTES(FORMAT_16_BITS));
    error = error ? error : send(tft, MEMORY_ACCESS, &config->madctl, 1);
    error = error ? error : send(tft, config->inverted ? INVERSION_ON : INVERSION_OFF, NULL, 0);
    return error ? error : mipi_dcs_wake(tft);
}

static int send_span(const struct mipi_dcs *tft, uint8_t opcode, unsigned first, unsigned size)
{
    unsigned last = first + size - 1;
    return send(tft, opcode, DISPLAY_BYTES(first >> 8, first & 0xFF, last >> 8, last & 0xFF));
}

static int set_window(const struct mipi_dcs *tft, struct display_area area)
{
    const struct mipi_dcs_config *config = &tft->config;
    if (!display_area_fits(area, config->width, config->height)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    int error = send_span(tft, COLUMN_ADDRESS, config->first_column + area.x, area.width);
    return error ? error : send_span(tft, ROW_ADDRESS, config->first_row + area.y, area.height);
}

int mipi_dcs_draw(struct mipi_dcs *tft, struct display_area area, const uint8_t *pixels)
{
    int error = set_window(tft, area);
    return error ? error : send(tft, MEMORY_WRITE, pixels, 2 * (size_t)area.width * area.height);
}

/* With no clock to ask, it waits out the rest of the time that must follow SLPOUT. */
int mipi_dcs_sleep(struct mipi_dcs *tft)
{
    if (!tft->awake) {
        return DISPLAY_OK;
    }
    tft->awake = false;
    int error = send_and_wait(tft, DISPLAY_OFF, SETTLE_US - tft->config.chip->wake_us);
    return error ? error : send_and_wait(tft, SLEEP_IN, SETTLE_US);
}

int mipi_dcs_wake(struct mipi_dcs *tft)
{
    tft->awake = true;
    int error = send_and_wait(tft, SLEEP_OUT, tft->config.chip->wake_us);
    return error ? error : send(tft, DISPLAY_ON, NULL, 0);
}

int mipi_dcs_power_down(struct mipi_dcs *tft)
{
    return mipi_dcs_sleep(tft);
}

/* Every answer begins with a dummy byte. */
static int ask(const struct mipi_dcs *tft, uint8_t opcode)
{
    uint8_t dummy = 0;
    int error = tft->port.read ? send(tft, opcode, NULL, 0) : DISPLAY_ERROR_NO_READ;
    return error ? error : display_read(&tft->port, true, &dummy, 1);
}

int mipi_dcs_read_status(struct mipi_dcs *tft, uint8_t *status)
{
    int error = ask(tft, READ_POWER_MODE);
    return error ? error : display_read(&tft->port, true, status, 1);
}

static int read_pixels(const struct mipi_dcs *tft, uint8_t *pixels, size_t count)
{
    uint8_t wide[3 * PIXELS_READ_AT_ONCE];
    int error = display_read(&tft->port, true, wide, 3 * count);
    for (const uint8_t *rgb = wide; !error && rgb < wide + 3 * count; rgb += 3) {
        *pixels++ = (uint8_t)((rgb[0] & 0xF8) | rgb[1] >> 5);
        *pixels++ = (uint8_t)((rgb[1] & 0x1C) << 3 | rgb[2] >> 3);
    }
    return error;
}

/* RAM is read as 18-bit pixels, and the datasheets advise setting that format meanwhile. */
int mipi_dcs_read(struct mipi_dcs *tft, struct display_area area, uint8_t *pixels)
{
    size_t count = (size_t)area.width * area.height;
    int error = set_window(tft, area);
    error = error ? error : send(tft, PIXEL_FORMAT, DISPLAY_BYTES(FORMAT_18_BITS));
    error = error ? error : ask(tft, MEMORY_READ);
    for (size_t done = 0; !error && done < count; done += PIXELS_READ_AT_ONCE) {
        size_t left = count - done;
        error = read_pixels(tft, pixels + 2 * done,
                            left < PIXELS_READ_AT_ONCE ? left : PIXELS_READ_AT_ONCE);
    }
    int restoring = send(tft, PIXEL_FORMAT, DISPLAY_BYTES(FORMAT_16_BITS));
    return error ? error : restoring;
}
