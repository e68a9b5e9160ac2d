/* A small ST7565P driver that toggles the pins of a serial bus itself. It knows nothing of
 * panelrig. */
#pragma once

#include <stdint.h>

#define LCD_WIDTH 128
#define LCD_PAGES 8

struct lcd_pins {
    unsigned clock, data, select, a0, reset;
};

void lcd_attach(struct lcd_pins wiring);
void lcd_start(void);
void lcd_show(const uint8_t pixels[LCD_PAGES * LCD_WIDTH]);
