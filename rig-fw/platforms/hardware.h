/*
 * The rig's pins, SPI 0 and I2C 0, as the Arduino and STM32 layers use them. A mask has a bit for
 * each GPIO. Pins that lead to no module are ignored, so a backlight or an unused pin does no harm.
 */
#pragma once

#include <panelrig/board.h>
#include <panelrig/dots.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Once the supply is on: CS and the strobes go to their idle levels, and reset stays low. */
void panelrig_pins_attach(void);

/* Each of these takes the setting `pin_change_ns` longer than it need. */
void panelrig_pins_write(uint32_t pins, bool level);
void panelrig_pins_direct(uint32_t pins, bool output);
uint32_t panelrig_pins_read(void);

uint32_t panelrig_pins_written(void);

/* The clock is the fastest that the Pico can make without exceeding the one asked for. */
void panelrig_spi_configure(uint32_t clock_hz, unsigned mode, bool lsb_first);
void panelrig_spi_write(const uint8_t *bytes, size_t count);

struct panelrig_bytes {
    const uint8_t *bytes;
    size_t count;
};

/* Head and body go in one transfer, to a 7-bit address. False for a missing acknowledge. */
void panelrig_i2c_configure(uint32_t clock_hz);
bool panelrig_i2c_write(uint8_t address, struct panelrig_bytes head, struct panelrig_bytes body,
                        bool stop);

/* What the macros of both layers come to. */
#define PANELRIG_LIBRARY_DRIVER(driver_name, controller_name, bus, attach, begin, draw) \
    static int panelrig_call_begin(void)                                                \
    {                                                                                   \
        (begin)();                                                                      \
        return 0;                                                                       \
    }                                                                                   \
    static int panelrig_call_draw(const uint8_t *pixels)                                \
    {                                                                                   \
        (draw)(pixels);                                                                 \
        return 0;                                                                       \
    }                                                                                   \
    static void __attribute__((constructor)) panelrig_register_library(void)            \
    {                                                                                   \
        static struct panelrig_driver driver;                                           \
        driver.name = driver_name;                                                      \
        driver.controller = controller_name;                                            \
        driver.buses = PANELRIG_ON(bus);                                                \
        driver.init = panelrig_call_begin;                                              \
        driver.draw_frame = panelrig_call_draw;                                         \
        driver.set_up_pins = attach;                                                    \
        panelrig_register_driver(&driver);                                              \
    }

#ifdef __cplusplus
}
#endif
