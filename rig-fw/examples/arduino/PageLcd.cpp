#include "PageLcd.h"

#include <SPI.h>

static const uint8_t set_up[] PROGMEM = {0xA2, 0xA0, 0xC8, 0x40, 0xA4, 0xA6,
                                         0x25, 0x81, 45,   0x2F, 0xAF};

void PageLcd::send(int level, uint8_t value) const
{
    digitalWrite(a0, level);
    digitalWrite(select, LOW);
    SPI.transfer(value);
    digitalWrite(select, HIGH);
}

void PageLcd::begin()
{
    pinMode(select, OUTPUT);
    pinMode(a0, OUTPUT);
    pinMode(reset, OUTPUT);
    digitalWrite(select, HIGH);
    SPI.begin();
    SPI.beginTransaction(SPISettings(8000000, MSBFIRST, SPI_MODE3));
    digitalWrite(reset, LOW);
    delay(1);
    digitalWrite(reset, HIGH);
    delay(1);
    for (const uint8_t &command : set_up) {
        send(LOW, pgm_read_byte(&command));
    }
}

void PageLcd::drawPixel(int x, int y, bool on)
{
    bitWrite(pages[y / 8][x], y % 8, on);
}

void PageLcd::display()
{
    for (uint8_t page = 0; page < 8; page++) {
        send(LOW, 0xB0 | page);
        send(LOW, 0x10);
        send(LOW, 0x00);
        for (uint8_t column : pages[page]) {
            send(HIGH, column);
        }
    }
}
