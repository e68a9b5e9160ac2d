#include "st7565p.h"

#define SEGMENTS 132
#define ROWS 64
#define RAM_PAGES 9 /* with the icon line, which some glass shows */
#define MAX_RESISTOR_RATIO 7
#define MAX_VOLUME 63

/* The datasheet asks for 3 us at 1.8 V, and less above, both for the pulse and after it. */
#define RESET_PULSE_US 10
#define RESET_RECOVERY_US 10

/* Assumed: how fast V0 drains depends on the module's capacitors, and no figure is given. */
#define DISCHARGE_US 50000

enum opcode {
    COLUMN_LOW = 0x00,
    COLUMN_HIGH = 0x10,
    RESISTOR_RATIO = 0x20,
    POWER_ALL_ON = 0x2F,
    START_LINE = 0x40,
    VOLUME = 0x81,
    ADC_NORMAL = 0xA0,
    ADC_REVERSE = 0xA1,
    BIAS_ONE_NINTH = 0xA2,
    BIAS_ONE_SEVENTH = 0xA3,
    ALL_POINTS_OFF = 0xA4,
    ALL_POINTS_ON = 0xA5,
    DISPLAY_NORMAL = 0xA6,
    DISPLAY_OFF = 0xAE,
    DISPLAY_ON = 0xAF,
    PAGE = 0xB0,
    COM_NORMAL = 0xC0,
    COM_REVERSE = 0xC8,
    BOOSTER_RATIO = 0xF8,
};

static int send_commands(const struct st7565p *lcd, const uint8_t *bytes, size_t count)
{
    return display_write(&lcd->port, false, bytes, count);
}

static int set_address(const struct st7565p *lcd, unsigned page, unsigned column)
{
    const uint8_t bytes[] = {PAGE | page, COLUMN_HIGH | column >> 4, COLUMN_LOW | (column & 0x0F)};
    return send_commands(lcd, bytes, sizeof bytes);
}

static int write_page(const struct st7565p *lcd, unsigned page, unsigned column,
                      const uint8_t *bytes, size_t count)
{
    int error = set_address(lcd, page, column);
    return error ? error : display_write(&lcd->port, true, bytes, count);
}

static unsigned column_of(const struct st7565p_config *config, unsigned x)
{
    return x + display_left_column(SEGMENTS, config->first_segment, config->width,
                                   config->mirror_columns);
}

static bool is_valid_config(const struct st7565p_config *config)
{
    return config->width > 0 && config->first_segment + config->width <= SEGMENTS &&
           config->height > 0 && config->height <= ROWS && config->booster_times >= 2 &&
           config->booster_times <= 6 && config->resistor_ratio <= MAX_RESISTOR_RATIO &&
           config->volume <= MAX_VOLUME;
}

static bool is_valid_area(const struct st7565p *lcd, struct display_area area)
{
    return area.y % 8 == 0 && display_area_fits(area, lcd->config.width, lcd->config.height);
}

/* In the datasheet's order, and in one burst: it wants the supply up within 5 ms of the reset. */
static int configure(const struct st7565p *lcd)
{
    static const uint8_t booster_codes[] = {[2] = 0, [3] = 0, [4] = 0, [5] = 1, [6] = 3};
    const struct st7565p_config *config = &lcd->config;
    const uint8_t bytes[] = {
        config->bias_one_seventh ? BIAS_ONE_SEVENTH : BIAS_ONE_NINTH,
        config->mirror_columns ? ADC_REVERSE : ADC_NORMAL,
        config->reverse_rows ? COM_REVERSE : COM_NORMAL,
        START_LINE,
        DISPLAY_NORMAL,
        ALL_POINTS_OFF,
        BOOSTER_RATIO,
        booster_codes[config->booster_times],
        RESISTOR_RATIO | config->resistor_ratio,
        VOLUME,
        config->volume,
        POWER_ALL_ON,
    };
    return send_commands(lcd, bytes, sizeof bytes);
}

static int clear_ram(const struct st7565p *lcd)
{
    static const uint8_t blank[SEGMENTS];
    int error = DISPLAY_OK;
    for (unsigned page = 0; page < RAM_PAGES && !error; page++) {
        error = write_page(lcd, page, 0, blank, sizeof blank);
    }
    return error;
}

int st7565p_init(struct st7565p *lcd, const struct display_port *port,
                 const struct st7565p_config *config)
{
    if (!is_valid_config(config)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    *lcd = (struct st7565p){*port, *config};
    display_pulse_reset(port, RESET_PULSE_US, RESET_RECOVERY_US);
    int error = configure(lcd);
    error = error ? error : clear_ram(lcd);
    return error ? error : send_commands(lcd, DISPLAY_BYTES(DISPLAY_ON));
}

int st7565p_draw(const struct st7565p *lcd, struct display_area area, const uint8_t *pixels)
{
    int error = is_valid_area(lcd, area) ? DISPLAY_OK : DISPLAY_ERROR_ARGUMENT;
    for (unsigned y = area.y; y < area.y + area.height && !error; y += 8, pixels += area.width) {
        error = write_page(lcd, y / 8, column_of(&lcd->config, area.x), pixels, area.width);
    }
    return error;
}

int st7565p_sleep(const struct st7565p *lcd)
{
    return send_commands(lcd, DISPLAY_BYTES(DISPLAY_OFF, ALL_POINTS_ON));
}

int st7565p_wake(const struct st7565p *lcd)
{
    return send_commands(lcd, DISPLAY_BYTES(ALL_POINTS_OFF, DISPLAY_ON));
}

int st7565p_power_down(const struct st7565p *lcd)
{
    int error = st7565p_sleep(lcd);
    lcd->port.set_reset(lcd->port.context, false);
    display_wait_us(&lcd->port, DISCHARGE_US);
    return error;
}

int st7565p_read_status(const struct st7565p *lcd, uint8_t *status)
{
    return display_read(&lcd->port, false, status, 1);
}

/* Reads pass through a latch, so the first one after an address holds nothing. */
static int read_page(const struct st7565p *lcd, unsigned page, unsigned column, uint8_t *bytes,
                     size_t count)
{
    int error = set_address(lcd, page, column);
    error = error ? error : display_read(&lcd->port, true, bytes, 1);
    return error ? error : display_read(&lcd->port, true, bytes, count);
}

int st7565p_read(const struct st7565p *lcd, struct display_area area, uint8_t *pixels)
{
    int error = is_valid_area(lcd, area) ? DISPLAY_OK : DISPLAY_ERROR_ARGUMENT;
    for (unsigned y = area.y; y < area.y + area.height && !error; y += 8, pixels += area.width) {
        error = read_page(lcd, y / 8, column_of(&lcd->config, area.x), pixels, area.width);
    }
    return error;
}
