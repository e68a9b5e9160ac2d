#include "../rig_port.h"
#include "mono_oled.h"

static struct mono_oled oled;

static int init_chip(const struct mono_oled_chip *chip)
{
    struct display_port port = rig_port();
    struct mono_oled_config config = {
        .chip = chip,
        .on_i2c = panelrig_bus() == PANELRIG_BUS_I2C,
        .sa0_high = panelrig_setting("sa0", 0) == 1,
        WIRING_OF_GLASS,
        .com_pins = (uint8_t)panelrig_setting("com_pins", 0x12),
        .charge_pump = panelrig_setting("charge_pump", true),
        .contrast = (uint8_t)panelrig_setting("contrast", 0x80),
    };
    return mono_oled_init(&oled, &port, &config);
}

static int init_ssd1306(void)
{
    return init_chip(&mono_oled_ssd1306);
}

static int init_sh1106(void)
{
    return init_chip(&mono_oled_sh1106);
}

FORWARD_DRAWING(mono_oled, oled)
FORWARD_POWER(mono_oled, oled)
FORWARD_READS(mono_oled, oled, uint8_t)
REFERENCE_DRIVER_WITH_INIT(ssd1306, init_ssd1306, POWER_OPERATIONS, READ_OPERATIONS)
REFERENCE_DRIVER_WITH_INIT(sh1106, init_sh1106, POWER_OPERATIONS, READ_OPERATIONS)
