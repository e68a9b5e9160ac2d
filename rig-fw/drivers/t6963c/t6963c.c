#include "t6963c.h"

#define MAX_COLUMNS 80
#define MAX_ROWS 128
#define GRAPHIC_HOME 0x0000

/* Modules ask for 1 ms after power-up. The chip needs a few clocks to get going after it. */
#define RESET_PULSE_US 2000
#define RESET_RECOVERY_US 100

/* The longest wait is a raster line: 3.2 ms with 80 columns at the slowest clock. */
#define EAGER_POLLS 8
#define PATIENT_POLLS 500
#define POLL_PAUSE_US 20

#define COMMAND true /* the levels of C/D */
#define DATA false

enum opcode {
    SET_ADDRESS = 0x24,
    SET_TEXT_HOME = 0x40,
    SET_TEXT_AREA = 0x41,
    SET_GRAPHIC_HOME = 0x42,
    SET_GRAPHIC_AREA = 0x43,
    MODE_OR = 0x80,
    DISPLAY_OFF = 0x90,
    DISPLAY_GRAPHIC = 0x98,
    AUTO_WRITE = 0xB0,
    AUTO_READ = 0xB1,
    AUTO_RESET = 0xB2,
};

int t6963c_read_status(const struct t6963c *lcd, uint8_t *status)
{
    return display_read(&lcd->port, COMMAND, status, 1);
}

static int wait_for(const struct t6963c *lcd, uint8_t ready_bits)
{
    for (unsigned polls = 0; polls < EAGER_POLLS + PATIENT_POLLS; polls++) {
        uint8_t status = 0;
        int error = t6963c_read_status(lcd, &status);
        if (error || (status & ready_bits) == ready_bits) {
            return error;
        }
        if (polls >= EAGER_POLLS) {
            display_wait_us(&lcd->port, POLL_PAUSE_US);
        }
    }
    return DISPLAY_ERROR_TIMEOUT;
}

static int send(const struct t6963c *lcd, uint8_t ready_bits, bool kind, uint8_t byte)
{
    int error = wait_for(lcd, ready_bits);
    return error ? error : display_write(&lcd->port, kind, &byte, 1);
}

static int send_command(const struct t6963c *lcd, enum opcode opcode)
{
    return send(lcd, T6963C_STATUS_READY, COMMAND, opcode);
}

/* Operands go first, the low byte before the high one. */
static int set_register(const struct t6963c *lcd, enum opcode opcode, unsigned value)
{
    int error = send(lcd, T6963C_STATUS_READY, DATA, (uint8_t)value);
    error = error ? error : send(lcd, T6963C_STATUS_READY, DATA, (uint8_t)(value >> 8));
    return error ? error : send_command(lcd, opcode);
}

static unsigned columns_in(const struct t6963c *lcd, unsigned dots)
{
    return dots / lcd->config.font_width;
}

static int begin_auto(const struct t6963c *lcd, enum opcode direction, unsigned x, unsigned y)
{
    unsigned address = GRAPHIC_HOME + y * columns_in(lcd, lcd->config.width) + columns_in(lcd, x);
    int error = set_register(lcd, SET_ADDRESS, address);
    return error ? error : send_command(lcd, direction);
}

static int clear_graphics(const struct t6963c *lcd, unsigned size)
{
    int error = begin_auto(lcd, AUTO_WRITE, 0, 0);
    for (unsigned i = 0; i < size && !error; i++) {
        error = send(lcd, T6963C_STATUS_AUTO_WRITE_READY, DATA, 0);
    }
    return error ? error : send(lcd, T6963C_STATUS_AUTO_WRITE_READY, COMMAND, AUTO_RESET);
}

static bool is_valid_config(const struct t6963c_config *config)
{
    return config->font_width >= 5 && config->font_width <= 8 && config->width > 0 &&
           config->width % config->font_width == 0 &&
           config->width <= MAX_COLUMNS * config->font_width && config->height > 0 &&
           config->height <= MAX_ROWS;
}

static bool is_valid_area(const struct t6963c *lcd, struct display_area area)
{
    return area.x % lcd->config.font_width == 0 && area.width % lcd->config.font_width == 0 &&
           display_area_fits(area, lcd->config.width, lcd->config.height);
}

int t6963c_init(struct t6963c *lcd, const struct display_port *port,
                const struct t6963c_config *config)
{
    if (!is_valid_config(config)) {
        return DISPLAY_ERROR_ARGUMENT;
    }
    if (!port->read) {
        return DISPLAY_ERROR_NO_READ;
    }
    *lcd = (struct t6963c){*port, *config};
    display_pulse_reset(port, RESET_PULSE_US, RESET_RECOVERY_US);

    /* The datasheet does not say that reset ends an auto mode which was cut short. */
    int error = send_command(lcd, AUTO_RESET);
    unsigned columns = columns_in(lcd, config->width);
    unsigned graphic_size = columns * config->height;
    error = error ? error : send_command(lcd, MODE_OR);
    error = error ? error : set_register(lcd, SET_GRAPHIC_HOME, GRAPHIC_HOME);
    error = error ? error : set_register(lcd, SET_GRAPHIC_AREA, columns);
    error = error ? error : set_register(lcd, SET_TEXT_HOME, GRAPHIC_HOME + graphic_size);
    error = error ? error : set_register(lcd, SET_TEXT_AREA, columns);
    error = error ? error : clear_graphics(lcd, graphic_size);
    return error ? error : t6963c_set_display(lcd, true);
}

/* A byte of RAM shows only its low bits, so the dots pass through a shift register. */
static int write_row(const struct t6963c *lcd, unsigned columns, const uint8_t *pixels)
{
    unsigned font_width = lcd->config.font_width;
    unsigned dots = 0;
    unsigned dot_count = 0;
    int error = DISPLAY_OK;
    for (unsigned column = 0; column < columns && !error; column++) {
        if (dot_count < font_width) {
            dots = dots << 8 | *pixels++;
            dot_count += 8;
        }
        dot_count -= font_width;
        error = send(lcd, T6963C_STATUS_AUTO_WRITE_READY, DATA, (uint8_t)(dots >> dot_count));
        dots &= (1U << dot_count) - 1;
    }
    return error ? error : send(lcd, T6963C_STATUS_AUTO_WRITE_READY, COMMAND, AUTO_RESET);
}

int t6963c_draw(const struct t6963c *lcd, struct display_area area, const uint8_t *pixels)
{
    int error = is_valid_area(lcd, area) ? DISPLAY_OK : DISPLAY_ERROR_ARGUMENT;
    for (unsigned row = 0; row < area.height && !error; row++, pixels += (area.width + 7) / 8) {
        error = begin_auto(lcd, AUTO_WRITE, area.x, area.y + row);
        error = error ? error : write_row(lcd, columns_in(lcd, area.width), pixels);
    }
    return error;
}

static int read_row(const struct t6963c *lcd, unsigned columns, uint8_t *pixels)
{
    unsigned font_width = lcd->config.font_width;
    unsigned dots = 0;
    unsigned dot_count = 0;
    int error = DISPLAY_OK;
    for (unsigned column = 0; column < columns && !error; column++) {
        uint8_t byte = 0;
        error = wait_for(lcd, T6963C_STATUS_AUTO_READ_READY);
        error = error ? error : display_read(&lcd->port, DATA, &byte, 1);
        dots = dots << font_width | (byte & ((1U << font_width) - 1));
        dot_count += font_width;
        if (dot_count >= 8) {
            dot_count -= 8;
            *pixels++ = (uint8_t)(dots >> dot_count);
        }
    }
    if (dot_count > 0) {
        *pixels = (uint8_t)(dots << (8 - dot_count));
    }
    return error ? error : send(lcd, T6963C_STATUS_AUTO_READ_READY, COMMAND, AUTO_RESET);
}

int t6963c_read(const struct t6963c *lcd, struct display_area area, uint8_t *pixels)
{
    int error = is_valid_area(lcd, area) ? DISPLAY_OK : DISPLAY_ERROR_ARGUMENT;
    for (unsigned row = 0; row < area.height && !error; row++, pixels += (area.width + 7) / 8) {
        error = begin_auto(lcd, AUTO_READ, area.x, area.y + row);
        error = error ? error : read_row(lcd, columns_in(lcd, area.width), pixels);
    }
    return error;
}

int t6963c_set_display(const struct t6963c *lcd, bool on)
{
    return send_command(lcd, on ? DISPLAY_GRAPHIC : DISPLAY_OFF);
}
