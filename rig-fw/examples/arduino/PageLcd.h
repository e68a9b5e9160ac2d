// A small ST7565P library in Arduino's manner. It knows nothing of panelrig.
#pragma once

#include <Arduino.h>

class PageLcd
{
  public:
    PageLcd(int select, int a0, int reset) : select(select), a0(a0), reset(reset)
    {
    }
    void begin();
    void drawPixel(int x, int y, bool on);
    void display();

  private:
    void send(int level, uint8_t value) const;

    int select, a0, reset;
    uint8_t pages[8][128] = {};
};
