#include "../rig_port.h"
#include "ssd1353.h"

static struct ssd1353 oled;

static int init(void)
{
    struct display_port port = rig_port();
    uint8_t contrast = (uint8_t)panelrig_setting("contrast", 128);
    struct ssd1353_config config = {
        .width = (uint8_t)panelrig_glass().width,
        .height = (uint8_t)panelrig_glass().height,
        .first_segment = (uint8_t)panelrig_setting("first_column", 0),
        .remap = (uint8_t)panelrig_setting("upright_remap", 0),
        .contrast = {contrast, contrast, contrast},
        .master_current = (uint8_t)panelrig_setting("master_current", 15),
        .drawing_us = (uint32_t)panelrig_setting("drawing_us", 2000),
        .vcc_settle_us = (uint32_t)panelrig_setting("vcc_settle_us", 10000),
        .discharge_us = (uint32_t)panelrig_setting("discharge_us", 10000),
        .reads_three_bytes = panelrig_setting("reads_three_bytes", false),
    };
    return ssd1353_init(&oled, &port, &config);
}

FORWARD_DRAWING(ssd1353, oled)
FORWARD_POWER(ssd1353, oled)
FORWARD_READS(ssd1353, oled, uint8_t)
REFERENCE_DRIVER(ssd1353, POWER_OPERATIONS, READ_OPERATIONS)
