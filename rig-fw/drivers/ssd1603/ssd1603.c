#include "ssd1603.h"

#define SEGMENTS 132
#define ROWS 64
#define MAX_CLEAR_REPEATS 7
#define HOTTEST_CELSIUS 69

/* The sheet asks for a pulse of 20 us. The wait after it is assumed. */
#define RESET_PULSE_US 100
#define RESET_RECOVERY_US 1000

/* Assumed: neither the delay before BUSY rises nor the oscillator's tolerance is stated. */
#define BUSY_RISE_TIMEOUT_MS 100
#define PRESET_WAIT_US 1000
#define UPDATE_TIMEOUT_PERCENT 150
#define POLL_MS 5

enum opcode {
    COLUMN_LOW_NIBBLE = 0x00,
    COLUMN_HIGH_NIBBLE = 0x10,
    PUMP_AND_BUFFER_OFF = 0x2A,
    PUMP_AND_BUFFER_ON = 0x2F,
    DRIVING_UPDATE = 0x31,
    DRIVING_SCHEME = 0x32,
    CONTROL_SCHEME = 0x80,
    VIEW_CLEAR_REPEATS = 0x93,
    FIRST_IDLE_REPEATS = 0x94,
    ACTIVE_CLEAR_REPEATS = 0x95,
    SECOND_IDLE_REPEATS = 0x96,
    DRIVE_REPEATS = 0x97,
    SEGMENT_REMAP = 0xA0,
    LCD_BIAS = 0xA2,
    ANALOG_CONTROL = 0xA3,
    MULTIPLEX_RATIO = 0xA8,
    PUMP_THRESHOLD = 0xAE,
    SET_PAGE = 0xB0,
    SCAN_DOWN = 0xC0,
    SCAN_UP = 0xC8,
    NO_OPERATION = 0xE3,
    BIAS_LADDER = 0xE9,
    OSCILLATOR = 0xF6,
    LOCK = 0xFD,
};

enum parameter {
    OFF = 0x00,
    ANALOG_ON = 0x18,
    ANALOG_ON_WITH_EXTRA_BUFFER = 0x1A,
    LADDER_OFF = 0x04,
    LADDER_ON = 0x84,
    OSCILLATOR_ON = 0x40,
    CLEAR_TO_BRIGHT = 0x32,
    UNLOCKED = 0x12,
    LOCKED = 0x16,
    IDLE_12_MS = 0x0A,
};

/* Table 7 of the module sheet, hottest first. The view area is cleared for as long as a row is
 * driven. */
static const struct band {
    int8_t from_celsius;
    uint8_t drive_code;
    uint8_t clear_code;
    uint16_t drive_ms;
    uint16_t clear_ms;
} bands[] = {
    {50, 0x07, 0x15, 6, 100},    {10, 0x0C, 0x15, 18, 100},  {0, 0x10, 0x16, 35, 150},
    {-5, 0x12, 0x17, 50, 200},   {-10, 0x14, 0x18, 80, 250}, {-15, 0x16, 0x19, 150, 350},
    {-20, 0x19, 0x19, 350, 700},
};

/* Each byte needs a pulse of chip select of its own. NULL sends zeros. */
static int send(const struct ssd1603 *lcd, bool dc, const uint8_t *bytes, size_t count)
{
    static const uint8_t zero;
    int error = DISPLAY_OK;
    for (size_t i = 0; i < count && !error; i++) {
        error = display_write(&lcd->port, dc, bytes ? &bytes[i] : &zero, 1);
    }
    return error;
}

static int load_ram(const struct ssd1603 *lcd, struct display_area area, const uint8_t *pixels)
{
    const struct ssd1603_config *config = &lcd->config;
    unsigned column = area.x + display_left_column(SEGMENTS, config->first_segment, config->width,
                                                   config->mirror_columns);
    int error = DISPLAY_OK;
    for (unsigned row = 0; row < area.height && !error; row += 8) {
        error = send(lcd, false,
                     DISPLAY_BYTES(SET_PAGE | (area.y + row) / 8, COLUMN_HIGH_NIBBLE | column >> 4,
                                   COLUMN_LOW_NIBBLE | (column & 0x0F)));
        error = error ? error
                      : send(lcd, true, pixels ? pixels + row / 8 * area.width : NULL, area.width);
    }
    return error ? error : send(lcd, false, DISPLAY_BYTES(NO_OPERATION));
}

static bool is_valid_config(const struct ssd1603_config *config)
{
    struct display_area wired = {config->first_segment, 0, config->width, config->height};
    return display_area_fits(wired, SEGMENTS, ROWS) && config->height >= 2 &&
           config->bias_denominator >= 4 && config->bias_denominator <= 9 &&
           config->clear_repeats >= 1 && config->clear_repeats <= MAX_CLEAR_REPEATS;
}

int ssd1603_init(struct ssd1603 *lcd, const struct display_port *port,
                 const struct ssd1603_config *config)
{
    if (!is_valid_config(config)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    *lcd = (struct ssd1603){*port, *config};
    display_pulse_reset(port, RESET_PULSE_US, RESET_RECOVERY_US);

    uint8_t bias_code = config->bias_denominator == 4 ? 7 : 9 - config->bias_denominator;
    int error =
        send(lcd, false,
             DISPLAY_BYTES(SEGMENT_REMAP | config->mirror_columns,
                           config->reverse_rows ? SCAN_UP : SCAN_DOWN, MULTIPLEX_RATIO,
                           config->height, LCD_BIAS, bias_code, DRIVING_SCHEME, CLEAR_TO_BRIGHT));
    struct display_area glass = {0, 0, config->width, config->height};
    return error ? error : load_ram(lcd, glass, NULL);
}

int ssd1603_write(const struct ssd1603 *lcd, struct display_area area, const uint8_t *pixels)
{
    bool valid = area.y % 8 == 0 && display_area_fits(area, lcd->config.width, lcd->config.height);
    return valid ? load_ram(lcd, area, pixels) : DISPLAY_ERROR_ARGUMENT;
}

static int wait_for_busy(const struct display_port *port, bool level, uint32_t timeout_ms)
{
    for (uint32_t waited_ms = 0; port->is_busy(port->context) != level; waited_ms += POLL_MS) {
        if (waited_ms >= timeout_ms) {
            return DISPLAY_ERROR_TIMEOUT;
        }
        display_wait_us(port, POLL_MS * 1000);
    }
    return DISPLAY_OK;
}

/* With `others` at 0 every phase is skipped. */
static int start_update(const struct ssd1603 *lcd, uint8_t others, uint8_t active_clears)
{
    return send(lcd, false,
                DISPLAY_BYTES(VIEW_CLEAR_REPEATS, others, FIRST_IDLE_REPEATS, others,
                              ACTIVE_CLEAR_REPEATS, active_clears, SECOND_IDLE_REPEATS, others,
                              DRIVE_REPEATS, others, DRIVING_UPDATE));
}

/* An update with no phases presets the supply to the clear voltage, before the pump starts. */
static int raise_supply(const struct ssd1603 *lcd, const struct band *band, uint8_t clear_code)
{
    const struct display_port *port = &lcd->port;
    uint8_t voltage = lcd->config.voltage_byte;
    int error =
        send(lcd, false,
             DISPLAY_BYTES(ANALOG_CONTROL, ANALOG_ON, OSCILLATOR, OSCILLATOR_ON, PUMP_THRESHOLD, 0,
                           CONTROL_SCHEME, 0, band->drive_code, IDLE_12_MS, clear_code, IDLE_12_MS,
                           band->drive_code, voltage, voltage));
    error = error ? error : start_update(lcd, 0, 0);
    display_wait_us(port, PRESET_WAIT_US);
    error = error ? error : wait_for_busy(port, false, BUSY_RISE_TIMEOUT_MS);
    error = error ? error
                  : send(lcd, false,
                         DISPLAY_BYTES(ANALOG_CONTROL, ANALOG_ON_WITH_EXTRA_BUFFER, BIAS_LADDER,
                                       LADDER_ON, PUMP_AND_BUFFER_ON));
    if (!error) {
        display_wait_us(port, lcd->config.pump_wait_ms * 1000U);
    }
    return error;
}

static int update_in_band(const struct ssd1603 *lcd, const struct band *band)
{
    const struct ssd1603_config *config = &lcd->config;
    bool coldest = band->clear_ms == 700;
    uint8_t clear_code = coldest && config->code_700ms ? config->code_700ms : band->clear_code;
    uint8_t clears = config->clear_repeats * (coldest && !config->code_700ms ? 2 : 1);
    uint32_t length_ms =
        (1U + config->height) * band->drive_ms + config->clear_repeats * band->clear_ms + 2 * 12;

    int error = raise_supply(lcd, band, clear_code);
    error = error ? error : start_update(lcd, 1, clears);
    error = error ? error : wait_for_busy(&lcd->port, true, BUSY_RISE_TIMEOUT_MS);
    error =
        error ? error : wait_for_busy(&lcd->port, false, length_ms * UPDATE_TIMEOUT_PERCENT / 100);

    /* Also after an error: the high voltage must not stay on the glass. */
    int stop_error = send(lcd, false,
                          DISPLAY_BYTES(PUMP_AND_BUFFER_OFF, BIAS_LADDER, LADDER_OFF, OSCILLATOR,
                                        OFF, ANALOG_CONTROL, OFF));
    return error ? error : stop_error;
}

int ssd1603_update(const struct ssd1603 *lcd, int celsius)
{
    for (size_t i = 0; i < sizeof bands / sizeof bands[0] && celsius <= HOTTEST_CELSIUS; i++) {
        if (celsius >= bands[i].from_celsius) {
            return update_in_band(lcd, &bands[i]);
        }
    }
    return DISPLAY_ERROR_ARGUMENT;
}

int ssd1603_set_locked(const struct ssd1603 *lcd, bool locked)
{
    return send(lcd, false, DISPLAY_BYTES(LOCK, locked ? LOCKED : UNLOCKED));
}
