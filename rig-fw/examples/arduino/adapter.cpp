// All that panelrig needs to run PageLcd: panelrig run pcog12864p --driver arduino
#include <panelrig/arduino.h>

#include "PageLcd.h"

static PageLcd lcd(PANELRIG_PIN_CS, PANELRIG_PIN_DC, PANELRIG_PIN_RES);

static void begin()
{
    lcd.begin();
}

static void draw(const uint8_t *pixels)
{
    PANELRIG_EACH_DOT (x, y) {
        lcd.drawPixel(x, y, panelrig_dot_of_pages(pixels, x, y));
    }
    lcd.display();
}

PANELRIG_ARDUINO_DRIVER("arduino", "st7565p", PANELRIG_BUS_SPI, begin, draw)
