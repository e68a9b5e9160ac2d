#include "hd66766.h"

#define RAM_COLUMNS 132
#define RAM_ROWS 176
#define MAX_CONTRAST 127

/* The module sheet gives only the oscillator's 10 ms. The rest is known to work on other glass. */
#define RESET_PULSE_US 10000
#define RESET_RECOVERY_US 50000
#define OSCILLATOR_START_US 20000
#define POWER_SETTLE_US 100000

/* Assumed: how fast the LCD supply drains depends on the module's capacitors. */
#define DISCHARGE_US 50000

#define INDEX false /* the levels of RS */
#define VALUE true

enum register_index {
    OSCILLATION = 0x00, /* reads as the device code */
    DRIVER_OUTPUT = 0x01,
    WAVEFORM = 0x02,
    POWER_1 = 0x03,
    CONTRAST = 0x04,
    ENTRY_MODE = 0x05,
    COMPARE = 0x06,
    DISPLAY_CONTROL = 0x07,
    FRAME_FREQUENCY = 0x0B, /* the module sheet prints 08h, which no working driver uses */
    POWER_2 = 0x0C,
    SCROLL = 0x11,
    SCREEN_1 = 0x14,
    SCREEN_2 = 0x15,
    WINDOW_COLUMNS = 0x16,
    WINDOW_ROWS = 0x17,
    WRITE_MASK = 0x20,
    RAM_ADDRESS = 0x21,
    RAM_DATA = 0x22,
};

enum register_value {
    OSCILLATION_START = 0x0001,
    POWER_1_SLEEP = 0x0002,
    ENTRY_ROW_BY_ROW = 0x0030,
    DISPLAY_OFF = 0x0000,
    DISPLAY_ON = 0x0003,
    FRAME_CLOCK_HALVED = 0x0100,
};

struct assignment {
    uint8_t index;
    uint16_t value;
};

static int write_word(const struct hd66766 *lcd, bool kind, unsigned word)
{
    const uint8_t bytes[] = {(uint8_t)(word >> 8), (uint8_t)word};
    return display_write(&lcd->port, kind, bytes, sizeof bytes);
}

static int read_word(const struct hd66766 *lcd, bool kind, uint16_t *word)
{
    uint8_t bytes[2] = {0};
    int error = display_read(&lcd->port, kind, bytes, sizeof bytes);
    *word = (uint16_t)(bytes[0] << 8 | bytes[1]);
    return error;
}

static int set_register(const struct hd66766 *lcd, unsigned index, unsigned value)
{
    int error = write_word(lcd, INDEX, index);
    return error ? error : write_word(lcd, VALUE, value);
}

static int set_and_wait(const struct hd66766 *lcd, unsigned index, unsigned value, uint32_t time_us)
{
    int error = set_register(lcd, index, value);
    display_wait_us(&lcd->port, time_us);
    return error;
}

static uint16_t range_of(unsigned first, unsigned count)
{
    return (uint16_t)((first + count - 1) << 8 | first);
}

static uint16_t contrast_word(const struct hd66766_config *config)
{
    return (uint16_t)(config->regulator << 8 | config->contrast);
}

static uint16_t power_word(const struct hd66766_config *config, unsigned amplifier)
{
    return (uint16_t)(config->bias << 12 | config->boost << 8 | config->boost_clock << 4 |
                      amplifier << 2);
}

static bool is_valid_config(const struct hd66766_config *config)
{
    bool glass_fits = config->width > 0 && config->first_column + config->width <= RAM_COLUMNS &&
                      config->height > 0 && config->first_row + config->height <= RAM_ROWS;
    return glass_fits && config->bias <= 15 && config->boost <= 15 && config->boost_clock <= 7 &&
           config->amplifier >= 1 && config->amplifier <= 3 && config->vci_factor <= 7 &&
           config->regulator <= 7 && config->contrast <= MAX_CONTRAST;
}

/* No reset value is known, so every register but the palette is written. */
static int configure(const struct hd66766 *lcd)
{
    const struct hd66766_config *config = &lcd->config;
    unsigned duty_code = (config->first_row + config->height - 1U) / 8;
    const struct assignment assignments[] = {
        {DISPLAY_CONTROL, DISPLAY_OFF},
        {DRIVER_OUTPUT, config->reverse_rows << 9 | config->mirror_columns << 8 | duty_code},
        {WAVEFORM, 0},
        {FRAME_FREQUENCY, FRAME_CLOCK_HALVED},
        {ENTRY_MODE, ENTRY_ROW_BY_ROW},
        {COMPARE, 0},
        {WRITE_MASK, 0},
        {SCROLL, 0},
        {SCREEN_1, range_of(config->first_row, config->height)},
        {SCREEN_2, 0},
        {POWER_2, config->vci_factor},
        {CONTRAST, contrast_word(config)},
    };
    int error = DISPLAY_OK;
    for (size_t i = 0; i < sizeof assignments / sizeof *assignments && !error; i++) {
        error = set_register(lcd, assignments[i].index, assignments[i].value);
    }
    return error;
}

static int select_pixel(const struct hd66766 *lcd, unsigned x, unsigned y)
{
    const struct hd66766_config *config = &lcd->config;
    int error =
        set_register(lcd, RAM_ADDRESS, (config->first_row + y) << 8 | (config->first_column + x));
    return error ? error : write_word(lcd, INDEX, RAM_DATA);
}

static int open_window(const struct hd66766 *lcd, struct display_area area)
{
    const struct hd66766_config *config = &lcd->config;
    if (!display_area_fits(area, config->width, config->height)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    uint16_t columns = range_of(config->first_column + area.x, area.width);
    uint16_t rows = range_of(config->first_row + area.y, area.height);
    int error = set_register(lcd, WINDOW_COLUMNS, columns);
    error = error ? error : set_register(lcd, WINDOW_ROWS, rows);
    return error ? error : select_pixel(lcd, area.x, area.y);
}

static int clear_glass(const struct hd66766 *lcd)
{
    static const uint8_t black[2048];
    struct display_area glass = {0, 0, lcd->config.width, lcd->config.height};
    int error = open_window(lcd, glass);
    for (size_t left = 2U * glass.width * glass.height; left > 0 && !error;) {
        size_t count = left < sizeof black ? left : sizeof black;
        error = display_write(&lcd->port, VALUE, black, count);
        left -= count;
    }
    return error;
}

int hd66766_init(struct hd66766 *lcd, const struct display_port *port,
                 const struct hd66766_config *config)
{
    if (!is_valid_config(config)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    *lcd = (struct hd66766){*port, *config};
    display_pulse_reset(port, RESET_PULSE_US, RESET_RECOVERY_US);

    int error = set_and_wait(lcd, OSCILLATION, OSCILLATION_START, OSCILLATOR_START_US);
    error = error ? error : configure(lcd);
    error = error ? error : set_register(lcd, POWER_1, power_word(config, 0));
    error = error ? error : clear_glass(lcd);
    return error ? error : hd66766_wake(lcd);
}

int hd66766_draw(const struct hd66766 *lcd, struct display_area area, const uint8_t *pixels)
{
    int error = open_window(lcd, area);
    return error ? error : display_write(&lcd->port, VALUE, pixels, 2U * area.width * area.height);
}

int hd66766_set_contrast(struct hd66766 *lcd, uint8_t contrast)
{
    if (contrast > MAX_CONTRAST) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    lcd->config.contrast = contrast;
    return set_register(lcd, CONTRAST, contrast_word(&lcd->config));
}

int hd66766_sleep(const struct hd66766 *lcd)
{
    int error = set_register(lcd, DISPLAY_CONTROL, DISPLAY_OFF);
    return error ? error : set_register(lcd, POWER_1, power_word(&lcd->config, 0) | POWER_1_SLEEP);
}

int hd66766_wake(const struct hd66766 *lcd)
{
    uint16_t running = power_word(&lcd->config, lcd->config.amplifier);
    int error = set_and_wait(lcd, POWER_1, running, POWER_SETTLE_US);
    return error ? error : set_register(lcd, DISPLAY_CONTROL, DISPLAY_ON);
}

int hd66766_power_down(const struct hd66766 *lcd)
{
    int error = hd66766_sleep(lcd);
    display_wait_us(&lcd->port, DISCHARGE_US);
    return error;
}

int hd66766_read_status(const struct hd66766 *lcd, uint16_t *status)
{
    return read_word(lcd, INDEX, status);
}

int hd66766_read_device_code(const struct hd66766 *lcd, uint16_t *code)
{
    int error = write_word(lcd, INDEX, OSCILLATION);
    return error ? error : read_word(lcd, VALUE, code);
}

/* The first word is a dummy. A read may not move the counter, so each pixel gets its address. */
static int read_pixel(const struct hd66766 *lcd, unsigned x, unsigned y, uint8_t *pixel)
{
    uint8_t bytes[4] = {0};
    int error = select_pixel(lcd, x, y);
    error = error ? error : display_read(&lcd->port, VALUE, bytes, sizeof bytes);
    pixel[0] = bytes[2];
    pixel[1] = bytes[3];
    return error;
}

int hd66766_read(const struct hd66766 *lcd, struct display_area area, uint8_t *pixels)
{
    int error = lcd->port.read ? open_window(lcd, area) : DISPLAY_ERROR_NO_READ;
    for (unsigned y = area.y; y < area.y + area.height && !error; y++) {
        for (unsigned x = area.x; x < area.x + area.width && !error; x++, pixels += 2) {
            error = read_pixel(lcd, x, y, pixels);
        }
    }
    return error;
}
