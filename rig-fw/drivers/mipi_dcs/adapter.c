#include "../rig_port.h"
#include "mipi_dcs.h"

#define MADCTL_BGR 0x08

static struct mipi_dcs tft;

static int init(const struct mipi_dcs_chip *chip)
{
    struct display_port port = rig_port();
    struct mipi_dcs_config config = {
        .chip = chip,
        .width = panelrig_glass().width,
        .height = panelrig_glass().height,
        .first_column = (uint16_t)panelrig_setting("first_column", 0),
        .first_row = (uint16_t)panelrig_setting("first_row", 0),
        .madctl = (uint8_t)(panelrig_setting("upright_madctl", 0) |
                            (panelrig_setting("bgr", false) ? MADCTL_BGR : 0)),
        .inverted = panelrig_setting("inverted", false),
        .has_reset_pin = panelrig_setting("reset_pin", true),
    };
    return mipi_dcs_init(&tft, &port, &config);
}

FORWARD_DRAWING(mipi_dcs, tft)
FORWARD_POWER(mipi_dcs, tft)
FORWARD_READS(mipi_dcs, tft, uint8_t)

#define DRIVER_FOR(chip)               \
    static int init_##chip(void)       \
    {                                  \
        return init(&mipi_dcs_##chip); \
    }                                  \
    REFERENCE_DRIVER_WITH_INIT(chip, init_##chip, POWER_OPERATIONS, READ_OPERATIONS)

DRIVER_FOR(st7735s)
DRIVER_FOR(st7789v)
DRIVER_FOR(ili9341)
