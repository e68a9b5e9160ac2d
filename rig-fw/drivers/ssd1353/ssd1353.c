#include "ssd1353.h"

#define SEGMENTS 160
#define MIN_ROWS 16
#define MAX_ROWS 132
#define MAX_MASTER_CURRENT 15
#define REMAP_WIRING_BITS 0x3E
#define REMAP_MIRROR_COLUMNS 0x02
#define REMAP_65K_COLOURS 0x40

/* The datasheet asks for 100 us, both for the pulse and from its start to the panel supply. */
#define RESET_PULSE_US 150
#define RESET_RECOVERY_US 150 /* assumed: no figure is given */
#define SUPPLY_OFF_US 100000  /* tOFF, typical */

enum opcode {
    COLUMN_ADDRESS = 0x15,
    CLEAR_WINDOW = 0x25,
    WRITE_RAM = 0x5C,
    READ_RAM = 0x5D,
    ROW_ADDRESS = 0x75,
    CONTRAST_A = 0x81,
    CONTRAST_B = 0x82,
    CONTRAST_C = 0x83,
    MASTER_CURRENT = 0x87,
    REMAP = 0xA0,
    START_LINE = 0xA1,
    DISPLAY_OFFSET = 0xA2,
    NORMAL_DISPLAY = 0xA4,
    MULTIPLEX_RATIO = 0xA8,
    DISPLAY_OFF = 0xAE,
    DISPLAY_ON = 0xAF,
    LINEAR_GREY_TABLE = 0xB9,
};

struct instruction {
    uint8_t opcode;
    uint8_t count;
    uint8_t parameters[4];
};

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The opcode goes with D/C low, and its parameters with D/C high. */
static int send_all(const struct ssd1353 *oled, const struct instruction *list, size_t count)
{
    const struct display_port *port = &oled->port;
    int error = DISPLAY_OK;
    for (size_t i = 0; i < count && !error; i++) {
        error = display_write(port, false, &list[i].opcode, 1);
        if (!error && list[i].count > 0) {
            error = display_write(port, true, list[i].parameters, list[i].count);
        }
    }
    return error;
}

static int send(const struct ssd1353 *oled, struct instruction instruction)
{
    return send_all(oled, &instruction, 1);
}

static bool is_valid_config(const struct ssd1353_config *config)
{
    return config->width > 0 && config->first_segment + config->width <= SEGMENTS &&
           config->height >= MIN_ROWS && config->height <= MAX_ROWS &&
           !(config->remap & ~REMAP_WIRING_BITS) && config->master_current <= MAX_MASTER_CURRENT;
}

/* Clock, phases and pre-charge stay as the reset leaves them. */
static int configure(const struct ssd1353 *oled)
{
    const struct ssd1353_config *config = &oled->config;
    const struct instruction list[] = {
        {MULTIPLEX_RATIO, 1, {config->height - 1}},
        {REMAP, 1, {REMAP_65K_COLOURS | config->remap}},
        {START_LINE, 1, {0}},
        {DISPLAY_OFFSET, 1, {0}},
        {NORMAL_DISPLAY, 0, {0}},
        {CONTRAST_A, 1, {config->contrast[0]}},
        {CONTRAST_B, 1, {config->contrast[1]}},
        {CONTRAST_C, 1, {config->contrast[2]}},
        {MASTER_CURRENT, 1, {config->master_current}},
        {LINEAR_GREY_TABLE, 0, {0}},
        {CLEAR_WINDOW, 4, {0, 0, SEGMENTS - 1, MAX_ROWS - 1}},
    };
    return send_all(oled, list, COUNT_OF(list));
}

int ssd1353_init(struct ssd1353 *oled, const struct display_port *port,
                 const struct ssd1353_config *config)
{
    if (!is_valid_config(config)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    *oled = (struct ssd1353){*port, *config};
    display_pulse_reset(port, RESET_PULSE_US, RESET_RECOVERY_US);
    int error = configure(oled);
    if (error) {
        return error;
    }
    display_wait_us(&oled->port, config->drawing_us);
    port->set_panel_supply(port->context, true);
    display_wait_us(&oled->port, config->vcc_settle_us);
    return ssd1353_wake(oled);
}

static int open_window(const struct ssd1353 *oled, struct display_area area, enum opcode access)
{
    const struct ssd1353_config *config = &oled->config;
    if (!display_area_fits(area, config->width, config->height)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    unsigned column = area.x + display_left_column(SEGMENTS, config->first_segment, config->width,
                                                   config->remap & REMAP_MIRROR_COLUMNS);
    const struct instruction list[] = {
        {COLUMN_ADDRESS, 2, {column, column + area.width - 1}},
        {ROW_ADDRESS, 2, {area.y, area.y + area.height - 1}},
        {access, 0, {0}},
    };
    return send_all(oled, list, COUNT_OF(list));
}

static size_t dots_in(struct display_area area)
{
    return (size_t)area.width * area.height;
}

int ssd1353_draw(const struct ssd1353 *oled, struct display_area area, const uint8_t *pixels)
{
    int error = open_window(oled, area, WRITE_RAM);
    return error ? error : display_write(&oled->port, true, pixels, 2 * dots_in(area));
}

int ssd1353_sleep(const struct ssd1353 *oled)
{
    return send(oled, (struct instruction){.opcode = DISPLAY_OFF});
}

int ssd1353_wake(const struct ssd1353 *oled)
{
    return send(oled, (struct instruction){.opcode = DISPLAY_ON});
}

int ssd1353_power_down(const struct ssd1353 *oled)
{
    int error = ssd1353_sleep(oled);
    display_wait_us(&oled->port, oled->config.discharge_us);
    oled->port.set_panel_supply(oled->port.context, false);
    display_wait_us(&oled->port, SUPPLY_OFF_US);
    return error;
}

int ssd1353_read_status(const struct ssd1353 *oled, uint8_t *status)
{
    return display_read(&oled->port, false, status, 1);
}

static int read_as_levels(const struct ssd1353 *oled, uint8_t *pixels, size_t count)
{
    int error = DISPLAY_OK;
    for (size_t i = 0; i < count && !error; i++) {
        uint8_t rgb[3] = {0};
        error = display_read(&oled->port, true, rgb, sizeof rgb);
        pixels[2 * i] = (uint8_t)((rgb[0] & 0x3E) << 2 | (rgb[1] & 0x38) >> 3);
        pixels[2 * i + 1] = (uint8_t)((rgb[1] & 0x07) << 5 | (rgb[2] & 0x3E) >> 1);
    }
    return error;
}

int ssd1353_read(const struct ssd1353 *oled, struct display_area area, uint8_t *pixels)
{
    uint8_t dummy = 0;
    int error = open_window(oled, area, READ_RAM);
    error = error ? error : display_read(&oled->port, true, &dummy, 1);
    if (error) {
        return error;
    }
    return oled->config.reads_three_bytes
               ? read_as_levels(oled, pixels, dots_in(area))
               : display_read(&oled->port, true, pixels, 2 * dots_in(area));
}
