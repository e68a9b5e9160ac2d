#include "../rig_port.h"
#include "ssd1301.h"

static struct ssd1301 oled;

static int init(void)
{
    struct display_port port = rig_port();
    struct ssd1301_config config = {
        .width = (uint8_t)panelrig_glass().width,
        .height = (uint8_t)panelrig_glass().height,
        .first_segment = (uint8_t)panelrig_setting("first_column", 0),
        .mirror_columns = panelrig_setting("upright_mirrored", false),
        .reverse_rows = panelrig_setting("upright_reversed", false),
        .sa0_high = panelrig_setting("sa0", 0) == 1,
        .contrast = (uint8_t)panelrig_setting("contrast", 0x80),
    };
    return ssd1301_init(&oled, &port, &config);
}

FORWARD_DRAWING(ssd1301, oled)
FORWARD_POWER(ssd1301, oled)

static const struct panelrig_driver driver = {
    .name = REFERENCE_DRIVER_NAME,
    .controller = "ssd1301",
    .init = init,
    .draw_frame = draw_frame,
    .draw_area = draw_area,
    .sleep = go_to_sleep,
    .wake = wake,
    .power_down = power_down,
};

PANELRIG_DRIVER(driver)
