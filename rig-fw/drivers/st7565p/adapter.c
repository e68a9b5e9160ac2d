#include "../rig_port.h"
#include "st7565p.h"

static struct st7565p lcd;

static int init(void)
{
    struct display_port port = rig_port();
    struct st7565p_config config = {
        .width = (uint8_t)panelrig_glass().width,
        .height = (uint8_t)panelrig_glass().height,
        .first_segment = (uint8_t)panelrig_setting("first_column", 0),
        .mirror_columns = panelrig_setting("upright_mirrored", false),
        .reverse_rows = panelrig_setting("upright_reversed", false),
        .bias_one_seventh = panelrig_setting("bias", 9) == 7,
        .booster_times = (uint8_t)panelrig_setting("booster", 4),
        .resistor_ratio = (uint8_t)panelrig_setting("resistor_ratio", 4),
        .volume = (uint8_t)panelrig_setting("volume", 32),
    };
    return st7565p_init(&lcd, &port, &config);
}

FORWARD_DRAWING(st7565p, lcd)
FORWARD_POWER(st7565p, lcd)
FORWARD_READS(st7565p, lcd, uint8_t)

static const struct panelrig_driver driver = {
    .name = REFERENCE_DRIVER_NAME,
    .controller = "st7565p",
    .init = init,
    .draw_frame = draw_frame,
    .draw_area = draw_area,
    .sleep = go_to_sleep,
    .wake = wake,
    .power_down = power_down,
    .read_status = read_status,
    .read_area = read_area,
};

PANELRIG_DRIVER(driver)
