// All that panelrig needs to run SpiLcd: panelrig run pcog12864p --bus spi --driver hardware-spi
#include <panelrig/board.h>
#include <panelrig/driver.h>

#include "spi_lcd.hpp"

namespace
{

SpiLcd lcd;

int draw_area(panelrig_area area, const uint8_t *pixels)
{
    for (uint y = 0; y < area.height; y += 8, pixels += area.width) {
        lcd.write_page((area.y + y) / 8, area.x, pixels, area.width);
    }
    return 0;
}

constexpr panelrig_driver describe()
{
    panelrig_driver driver{};
    driver.name = "hardware-spi";
    driver.controller = "st7565p";
    driver.buses = PANELRIG_ON(PANELRIG_BUS_SPI);
    driver.set_up_pins = [] {
        lcd.attach({spi0, PANELRIG_PIN_SCK, PANELRIG_PIN_MOSI, PANELRIG_PIN_CS, PANELRIG_PIN_DC,
                    PANELRIG_PIN_RES});
    };
    driver.init = [] { return lcd.start(), 0; };
    driver.draw_frame = [](const uint8_t *pixels) { return draw_area(panelrig_glass(), pixels); };
    driver.draw_area = draw_area;
    driver.sleep = [] { return lcd.set_sleeping(true), 0; };
    driver.wake = [] { return lcd.set_sleeping(false), 0; };
    return driver;
}

constexpr panelrig_driver driver = describe();
PANELRIG_DRIVER(driver)

} // namespace
