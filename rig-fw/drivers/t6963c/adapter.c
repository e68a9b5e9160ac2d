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
REFERENCE_DRIVER(t6963c, .sleep = display_off, .wake = display_on, .power_down = display_off,
                 READ_OPERATIONS)
