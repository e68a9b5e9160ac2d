#include "../rig_port.h"
#include "ssd1301.h"

static struct ssd1301 oled;

static int init(void)
{
    struct display_port port = rig_port();
    struct ssd1301_config config = {
        WIRING_OF_GLASS,
        .sa0_high = panelrig_setting("sa0", 0) == 1,
        .contrast = (uint8_t)panelrig_setting("contrast", 0x80),
    };
    return ssd1301_init(&oled, &port, &config);
}

FORWARD_DRAWING(ssd1301, oled)
FORWARD_POWER(ssd1301, oled)
REFERENCE_DRIVER(ssd1301, POWER_OPERATIONS)
