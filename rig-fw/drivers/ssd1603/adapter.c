#include "../rig_port.h"
#include "ssd1603.h"

static struct ssd1603 lcd;

static int init(void)
{
    struct display_port port = rig_port();
    struct ssd1603_config config = {
        WIRING_OF_GLASS,
        .bias_denominator = (uint8_t)panelrig_setting("bias", 9),
        .voltage_byte = (uint8_t)panelrig_setting("voltage_byte", 0x40),
        .clear_repeats = (uint8_t)panelrig_setting("clear_repeats", 1),
        .pump_wait_ms = (uint16_t)panelrig_setting("pump_wait_ms", 300),
        .code_700ms = (uint8_t)panelrig_setting("code_700ms", 0),
    };
    return ssd1603_init(&lcd, &port, &config);
}

static int draw_area(struct panelrig_area area, const uint8_t *pixels)
{
    int error = ssd1603_write(&lcd, rig_area(area), pixels);
    return error ? error : ssd1603_update(&lcd, panelrig_setting("temperature", 25));
}

static int draw_frame(const uint8_t *pixels)
{
    return draw_area(panelrig_glass(), pixels);
}

static int lock(void)
{
    return ssd1603_set_locked(&lcd, true);
}

static int unlock(void)
{
    return ssd1603_set_locked(&lcd, false);
}

REFERENCE_DRIVER(ssd1603, .sleep = lock, .wake = unlock, .power_down = lock)
