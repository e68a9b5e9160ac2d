#include "lcd.h"

#include <pico/stdlib.h>

#define HALF_CLOCK_CYCLES 12 /* 96 ns at 125 MHz */

static struct lcd_pins pins;

static void output(unsigned pin, bool level)
{
    gpio_init(pin);
    gpio_put(pin, level);
    gpio_set_dir(pin, GPIO_OUT);
}

void lcd_attach(struct lcd_pins wiring)
{
    pins = wiring;
    output(pins.reset, false);
    output(pins.select, true);
    output(pins.clock, true);
    output(pins.data, false);
    output(pins.a0, false);
}

static void send(bool a0, const uint8_t *bytes, size_t count)
{
    gpio_put(pins.a0, a0);
    gpio_put(pins.select, false);
    for (size_t i = 0; i < 8 * count; i++) {
        gpio_put(pins.clock, false);
        gpio_put(pins.data, bytes[i / 8] & 0x80 >> i % 8);
        busy_wait_at_least_cycles(HALF_CLOCK_CYCLES);
        gpio_put(pins.clock, true);
        busy_wait_at_least_cycles(HALF_CLOCK_CYCLES);
    }
    gpio_put(pins.select, true);
}

void lcd_start(void)
{
    static const uint8_t set_up[] = {0xA2, 0xA0, 0xC8, 0x40, 0xA4, 0xA6,
                                     0x25, 0x81, 45,   0x2F, 0xAF};
    gpio_put(pins.reset, false);
    sleep_ms(1);
    gpio_put(pins.reset, true);
    sleep_ms(1);
    send(false, set_up, sizeof set_up);
}

void lcd_show(const uint8_t pixels[LCD_PAGES * LCD_WIDTH])
{
    for (uint8_t page = 0; page < LCD_PAGES; page++) {
        const uint8_t address[] = {0xB0 | page, 0x10, 0x00};
        send(false, address, sizeof address);
        send(true, pixels + page * LCD_WIDTH, LCD_WIDTH);
    }
}
