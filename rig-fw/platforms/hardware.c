#include "rig-fw/platforms/hardware.h"

#include <hardware/clocks.h>
#include <hardware/i2c.h>
#include <hardware/spi.h>
#include <pico/stdlib.h>

#define PIN(name) (1U << PANELRIG_PIN_##name)
#define DATA_PINS (0xFFU << PANELRIG_PIN_D0)
#define I2C_PINS (PIN(SDA) | PIN(SCL))
#define MODULE_PINS \
    (DATA_PINS | I2C_PINS | PIN(WR) | PIN(RD) | PIN(DC) | PIN(CS) | PIN(RES) | PIN(VCC_EN))

#define PROBE_PHASE_US 5 /* half a clock at 100 kHz */

static bool attached;
static uint32_t early_outputs; /* made so by constructors, which run before any supply is on */
static uint32_t change_cycles;
static uint32_t spi_clock_hz; /* 0 until the block has its pins, as is the next */
static uint32_t i2c_clock_hz;
static unsigned spi_mode;
static bool spi_lsb_first;

/* The side that is to stop driving does so first, so that a transceiver never fights the Pico. */
static void direct(uint32_t pins, bool output)
{
    if (output && pins & DATA_PINS) {
        panelrig_turn_data_lines(true);
    }
    gpio_set_dir_masked(pins, output ? pins : 0);
    if (pins & DATA_PINS && !(sio_hw->gpio_oe & DATA_PINS) && !spi_clock_hz) {
        panelrig_turn_data_lines(false);
    }
}

void panelrig_pins_attach(void)
{
    static const uint32_t idle_high[] = {[PANELRIG_BUS_SPI] = PIN(CS),
                                         [PANELRIG_BUS_SPI3] = PIN(CS),
                                         [PANELRIG_BUS_8080] = PIN(CS) | PIN(WR) | PIN(RD),
                                         [PANELRIG_BUS_6800] = PIN(CS),
                                         [PANELRIG_BUS_I2C] = 0};
    attached = true;
    spi_clock_hz = i2c_clock_hz = 0;
    change_cycles =
        (uint32_t)panelrig_setting("pin_change_ns", 0) * (clock_get_hz(clk_sys) / 1000000) / 1000;
    gpio_set_mask(idle_high[panelrig_bus()]);
    gpio_disable_pulls(PANELRIG_PIN_SDA);
    gpio_disable_pulls(PANELRIG_PIN_SCL);
    direct(early_outputs & DATA_PINS, true);
}

static void pay_for_pin(void)
{
    if (change_cycles) {
        busy_wait_at_least_cycles(change_cycles);
    }
}

void panelrig_pins_write(uint32_t pins, bool level)
{
    pay_for_pin();
    pins &= attached ? MODULE_PINS : 0;
    if (level) {
        gpio_set_mask(pins);
    } else {
        gpio_clr_mask(pins);
    }
}

void panelrig_pins_direct(uint32_t pins, bool output)
{
    pay_for_pin();
    if (attached) {
        direct(pins & MODULE_PINS, output);
    } else if (output) {
        early_outputs |= pins;
    }
}

uint32_t panelrig_pins_read(void)
{
    pay_for_pin();
    return gpio_get_all() & (MODULE_PINS | PIN(BUSY));
}

uint32_t panelrig_pins_written(void)
{
    return sio_hw->gpio_out;
}

static bool is_on(enum panelrig_bus bus)
{
    return attached && panelrig_bus() == bus;
}

void panelrig_spi_configure(uint32_t clock_hz, unsigned mode, bool lsb_first)
{
    spi_lsb_first = lsb_first;
    if (!is_on(PANELRIG_BUS_SPI) || (clock_hz == spi_clock_hz && mode == spi_mode)) {
        return;
    }
    (spi_clock_hz ? spi_set_baudrate : spi_init)(spi0, clock_hz);
    spi_set_format(spi0, 8, (spi_cpol_t)(mode >> 1 & 1), (spi_cpha_t)(mode & 1), SPI_MSB_FIRST);
    spi_clock_hz = clock_hz;
    spi_mode = mode;
    panelrig_turn_data_lines(true);
    gpio_set_function(PANELRIG_PIN_SCK, GPIO_FUNC_SPI);
    gpio_set_function(PANELRIG_PIN_MOSI, GPIO_FUNC_SPI);
}

void panelrig_spi_write(const uint8_t *bytes, size_t count)
{
    if (spi_clock_hz && !spi_lsb_first) {
        spi_write_blocking(spi0, bytes, count);
    }
    for (size_t i = 0; spi_clock_hz && spi_lsb_first && i < count; i++) {
        uint8_t reversed = 0;
        for (int bit = 0; bit < 8; bit++) {
            reversed = (uint8_t)(reversed << 1 | (bytes[i] >> bit & 1));
        }
        spi_write_blocking(spi0, &reversed, 1);
    }
}

static void give_i2c_pins_to(gpio_function_t function)
{
    gpio_set_function(PANELRIG_PIN_SDA, function);
    gpio_set_function(PANELRIG_PIN_SCL, function);
}

void panelrig_i2c_configure(uint32_t clock_hz)
{
    if (is_on(PANELRIG_BUS_I2C) && clock_hz != i2c_clock_hz) {
        (i2c_clock_hz ? i2c_set_baudrate : i2c_init)(i2c0, clock_hz);
        i2c_clock_hz = clock_hz;
        give_i2c_pins_to(GPIO_FUNC_I2C);
    }
}

static void set_open_drain(uint pin, bool level, uint32_t then_wait_us)
{
    gpio_set_dir(pin, !level);
    busy_wait_us_32(then_wait_us + 1);
}

/* The block cannot send an address alone, which is how libraries look for their module. */
static bool probe(uint8_t address)
{
    gpio_set_dir_in_masked(I2C_PINS);
    gpio_clr_mask(I2C_PINS);
    give_i2c_pins_to(GPIO_FUNC_SIO);
    busy_wait_us_32(PROBE_PHASE_US + 1);
    set_open_drain(PANELRIG_PIN_SDA, false, PROBE_PHASE_US);
    bool acknowledged = false;
    unsigned bits = (unsigned)address << 3 | 2; /* write, room for the answer, and low for STOP */
    for (int bit = 9; bit >= 0; bit--) {
        acknowledged = !gpio_get(PANELRIG_PIN_SDA); /* the last to count is the ninth clock's */
        set_open_drain(PANELRIG_PIN_SCL, false, 0);
        set_open_drain(PANELRIG_PIN_SDA, bits >> bit & 1, PROBE_PHASE_US);
        set_open_drain(PANELRIG_PIN_SCL, true, PROBE_PHASE_US);
    }
    set_open_drain(PANELRIG_PIN_SDA, true, PROBE_PHASE_US);
    give_i2c_pins_to(GPIO_FUNC_I2C);
    return acknowledged;
}

bool panelrig_i2c_write(uint8_t address, struct panelrig_bytes head, struct panelrig_bytes body,
                        bool stop)
{
    if (!i2c_clock_hz) {
        return false;
    }
    if (head.count == 0 || body.count == 0) {
        body = head.count ? head : body;
    } else if (i2c_write_burst_blocking(i2c0, address, head.bytes, head.count) != (int)head.count) {
        return false;
    }
    return body.count
               ? i2c_write_blocking(i2c0, address, body.bytes, body.count, !stop) == (int)body.count
               : probe(address);
}
