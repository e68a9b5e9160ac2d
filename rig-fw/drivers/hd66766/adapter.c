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
            display_left_column(SEGMENTS, setting("first_column"), glass.width, mirrored),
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
REFERENCE_DRIVER(hd66766, POWER_OPERATIONS, READ_OPERATIONS)
