/* All that panelrig needs to run lcd.c: panelrig run pcog12864p --bus spi --driver bit-banged */
#include <panelrig/board.h>
#include <panelrig/driver.h>

#include "lcd.h"

static void set_up_pins(void)
{
    lcd_attach((struct lcd_pins){PANELRIG_PIN_SCK, PANELRIG_PIN_MOSI, PANELRIG_PIN_CS,
                                 PANELRIG_PIN_DC, PANELRIG_PIN_RES});
}

static int init(void)
{
    lcd_start();
    return 0;
}

static int draw_frame(const uint8_t *pixels)
{
    lcd_show(pixels);
    return 0;
}

static const struct panelrig_driver driver = {.name = "bit-banged",
                                              .controller = "st7565p",
                                              .buses = PANELRIG_ON(PANELRIG_BUS_SPI),
                                              .init = init,
                                              .draw_frame = draw_frame,
                                              .set_up_pins = set_up_pins};
PANELRIG_DRIVER(driver)
