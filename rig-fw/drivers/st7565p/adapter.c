#include "../rig_port.h"
#include "st7565p.h"

static struct st7565p lcd;

static int init(void)
{
    struct display_port port = rig_port();
    struct st7565p_config config = {
        WIRING_OF_GLASS,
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
REFERENCE_DRIVER(st7565p, POWER_OPERATIONS, READ_OPERATIONS)
