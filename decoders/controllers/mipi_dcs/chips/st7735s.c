#include "decoders/controllers/mipi_dcs/tables.h"

static const struct command commands[] = {
    DCS_STANDARD_COMMANDS,
    DCS_COLOUR_TABLE_COMMAND,
    SETTING(0xB1, 3, "frame rate"),
    SETTING(0xB2, 3, "idle frame rate"),
    SETTING(0xB3, 6, "partial frame rate"),
    SETTING(0xB4, 1, "drive polarity"),
    SETTING(0xC0, 3, "power 1"),
    SETTING(0xC1, 1, "power 2"),
    SETTING(0xC2, 2, "power 3"),
    SETTING(0xC3, 2, "power 4"),
    SETTING(0xC4, 2, "power 5"),
    SETTING(0xC5, 1, "VCOM"),
    SETTING(0xC7, 1, "VCOM offset"),
    SETTING(0xD1, 1, "write ID2"),
    SETTING(0xD2, 1, "write ID3"),
    FACTORY(0xD9, 1, "NVM control"),
    FACTORY(0xDE, 2, "NVM read"),
    FACTORY(0xDF, 2, "NVM write"),
    SETTING(0xE0, 16, "positive gamma"),
    SETTING(0xE1, 16, "negative gamma"),
    SETTING(0xFC, 1, "pump clock"),
};

static const struct dcs_reply replies[] = {{0x04, 3, 1, {0x7C}}, {0xDA, 1, 1, {0x7C}}};

static const struct dcs_variant variant = {
    .depths = 1U << 3 | 1U << 5 | 1U << 6,
    .held_back = {[EVENT_RESET_PIN] = DCS_SLPOUT,
                  [EVENT_RESET_ASLEEP] = DCS_ANY_COMMAND,
                  [EVENT_RESET_AWAKE] = DCS_ANY_COMMAND,
                  [EVENT_SLEEP] = DCS_ANY_COMMAND,
                  [EVENT_WAKE] = DCS_ANY_COMMAND},
    .other_scroll_sum = 162,
    .replies = replies,
    .reply_count = COUNT_OF(replies),
};

static const struct setting_need settings[] = {DCS_SETTINGS(128, 132, 132, 162)};

DCS_CONTROLLER(st7735s, "ST7735S datasheet", 132, 162);
