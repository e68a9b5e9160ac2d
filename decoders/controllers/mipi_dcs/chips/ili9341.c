#include "decoders/controllers/mipi_dcs/tables.h"

static const struct command commands[] = {
    DCS_STANDARD_COMMANDS,
    DCS_COLOUR_TABLE_COMMAND,
    DCS_FURTHER_COMMANDS,
    SETTING(0xB0, 1, "video port"),
    SETTING(0xB1, 2, "frame rate"),
    SETTING(0xB2, 2, "idle frame rate"),
    SETTING(0xB3, 2, "partial frame rate"),
    SETTING(0xB4, 1, "drive polarity"),
    SETTING(0xB5, 4, "porch"),
    SETTING(0xB6, 4, "display function"),
    SETTING(0xB7, 1, "entry mode"),
    SETTING(0xB8, 1, "backlight 1"),
    SETTING(0xB9, 1, "backlight 2"),
    SETTING(0xBA, 1, "backlight 3"),
    SETTING(0xBB, 1, "backlight 4"),
    SETTING(0xBC, 1, "backlight 5"),
    SETTING(0xBE, 1, "backlight 7"),
    SETTING(0xBF, 1, "backlight 8"),
    SETTING(0xC0, 1, "power 1"),
    SETTING(0xC1, 1, "power 2"),
    SETTING(0xC5, 2, "VCOM 1"),
    SETTING(0xC7, 1, "VCOM 2"),
    SETTING(0xCB, 5, "power A"),
    SETTING(0xCF, 3, "power B"),
    FACTORY(0xD0, 2, "NVM write"),
    FACTORY(0xD1, 3, "NVM key"),
    QUERY(0xD2, "read NVM status"),
    QUERY(0xD3, "read ID4"),
    SETTING(0xE0, 15, "positive gamma"),
    SETTING(0xE1, 15, "negative gamma"),
    SETTING(0xE2, 16, "digital gamma 1"),
    SETTING(0xE3, 64, "digital gamma 2"),
    SETTING(0xE8, 3, "driver timing A"),
    SETTING(0xE9, 3, "driver timing A, external clock"),
    SETTING(0xEA, 2, "driver timing B"),
    SETTING(0xED, 4, "power-on sequence"),
    SETTING(0xF2, 1, "three gammas"),
    SETTING(0xF6, 3, "interface"),
    SETTING(0xF7, 1, "pump ratio"),
};

static const struct dcs_modifier modifiers[] = {
    {0xF6, 0, 0x80, 0x01, DCS_MY},
    {0xF6, 0, 0x40, 0x01, DCS_MX},
    {0xF6, 0, 0x20, 0x01, DCS_MV},
    {0xF6, 0, 0x08, 0x01, DCS_BGR},
    {0xF6, 0, 0x01, 0x01, DCS_NO_WRAP},
    {0xF6, 2, 0x20, 0x00, DCS_LOW_BYTE_FIRST},
    {0xB6, 1, 0x80, 0x82, DCS_NEGATIVE},
    {0xB6, 1, 0x40, 0x82, DCS_GATES_REVERSED},
    {0xB6, 1, 0x20, 0x82, DCS_SOURCES_REVERSED},
};

static const struct dcs_reply replies[] = {{0xD2, 2}, {0xD3, 3, 3, {0x00, 0x93, 0x41}}};

static const struct dcs_variant variant = {
    .depths = 1U << 5 | 1U << 6,
    .held_back = {[EVENT_RESET_PIN] = DCS_SLPOUT,
                  [EVENT_RESET_ASLEEP] = DCS_NO_COMMAND,
                  [EVENT_RESET_AWAKE] = DCS_SLPOUT,
                  [EVENT_SLEEP] = DCS_SLPOUT,
                  [EVENT_WAKE] = DCS_SLPIN},
    .spare_parameter = {0xB8, 0xBC}, /* the sheet gives them one parameter, and elsewhere two */
    .modifiers = modifiers,
    .modifier_count = COUNT_OF(modifiers),
    .replies = replies,
    .reply_count = COUNT_OF(replies),
};

static const struct setting_need settings[] = {DCS_SETTINGS(240, 240, 320, 320)};

DCS_CONTROLLER(ili9341, "ILI9341 datasheet", 240, 320);
