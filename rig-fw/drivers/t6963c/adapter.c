#include "../rig_port.h"
#include "t6963c.h"

static struct t6963c lcd;

static int init(void)
{
    struct display_port port = rig_port();
    struct t6963c_config config = {panelrig_glass().width, panelrig_glass().height,
                                   (uint8_t)panelrig_setting("font_width", 8)};
    return t6963c_init(&lcd, &port, &config);
}

static int display_off(void)
{
    return t6963c_set_display(&lcd, false);
}

static int display_on(void)
{
    return t6963c_set_display(&lcd, true);
}

FORWARD_DRAWING(t6963c, lcd)
FORWARD_READS(t6963c, lcd, uint8_t)

static const struct panelrig_driver driver = {
    .name = REFERENCE_DRIVER_NAME,
    .controller = "t6963c",
    .init = init,
    .draw_frame = draw_frame,
    .draw_area = draw_area,
    .sleep = display_off,
    .wake = display_on,
    .power_down = display_off,
    .read_status = read_status,
    .read_area = read_area,
};

PANELRIG_DRIVER(driver)
