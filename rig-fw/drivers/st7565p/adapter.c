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

static int draw_area(struct panelrig_area area, const uint8_t *pixels)
{
    return st7565p_draw(&lcd, rig_area(area), pixels);
}

static int draw_frame(const uint8_t *pixels)
{
    return draw_area(panelrig_glass(), pixels);
}

static int go_to_sleep(void)
{
    return st7565p_sleep(&lcd);
}

static int wake(void)
{
    return st7565p_wake(&lcd);
}

static int power_down(void)
{
    return st7565p_power_down(&lcd);
}

static int read_status(uint16_t *status)
{
    uint8_t byte = 0;
    int error = st7565p_read_status(&lcd, &byte);
    *status = byte;
    return error;
}

static int read_area(struct panelrig_area area, uint8_t *pixels)
{
    return st7565p_read(&lcd, rig_area(area), pixels);
}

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
