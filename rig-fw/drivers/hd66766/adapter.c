#include "../rig_port.h"
#include "hd66766.h"

#define SEGMENTS 132

static struct hd66766 lcd;

static uint8_t setting(const char *name)
{
    return (uint8_t)panelrig_setting(name, 0);
}

static int init(void)
{
    struct display_port port = rig_port();
    struct panelrig_area glass = panelrig_glass();
    bool mirrored = setting("upright_mirrored");
    bool reversed = setting("upright_reversed");
    struct hd66766_config config = {
        .width = (uint8_t)glass.width,
        .height = (uint8_t)glass.height,
        .first_column =
            mirrored ? SEGMENTS - setting("first_column") - glass.width : setting("first_column"),
        .first_row = reversed ? setting("reversed_rows") - glass.height : 0,
        .mirror_columns = mirrored,
        .reverse_rows = reversed,
        .bias = setting("bias_code"),
        .boost = setting("boost_code"),
        .boost_clock = setting("boost_clock_code"),
        .amplifier = setting("amplifier_code"),
        .vci_factor = setting("vci_code"),
        .regulator = setting("regulator_code"),
        .contrast = setting("contrast_code"),
    };
    return hd66766_init(&lcd, &port, &config);
}

FORWARD_DRAWING(hd66766, lcd)
FORWARD_POWER(hd66766, lcd)
FORWARD_READS(hd66766, lcd, uint16_t)

static const struct panelrig_driver driver = {
    .name = REFERENCE_DRIVER_NAME,
    .controller = "hd66766",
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
