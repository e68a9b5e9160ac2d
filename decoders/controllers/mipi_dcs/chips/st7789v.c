#include "decoders/controllers/mipi_dcs/tables.h"

static const struct command commands[] = {
    DCS_STANDARD_COMMANDS,
    DCS_FURTHER_COMMANDS,
    QUERY(0x68, "read brightness self-test"),
    SETTING(0xB0, 2, "RAM control"),
    SETTING(0xB1, 3, "video port"),
    SETTING(0xB2, 5, "porch"),
    SETTING(0xB3, 3, "idle and partial frame rate"),
    SETTING(0xB5, 1, "partial control"),
    SETTING(0xB7, 1, "gate voltages"),
    SETTING(0xB8, 4, "gate timing"),
    SETTING(0xBA, 1, "digital gamma"),
    SETTING(0xBB, 1, "VCOM"),
    SETTING(0xBC, 1, "power saving"),
    SETTING(0xBD, 1, "power saving when off"),
    SETTING(0xC0, 1, "panel control"),
    SETTING(0xC1, 3, "write IDs"),
    SETTING(0xC2, 2, "VDV and VRH enable"),
    SETTING(0xC3, 1, "VRH"),
    SETTING(0xC4, 1, "VDV"),
    SETTING(0xC5, 1, "VCOM offset"),
    SETTING(0xC6, 1, "frame rate"),
    SETTING(0xC7, 1, "backlight pin"),
    SETTING(0xC8, 1, "register selection 1"),
    SETTING(0xCA, 1, "register selection 2"),
    SETTING(0xCC, 1, "backlight frequency"),
    SETTING(0xD0, 2, "power 1"),
    SETTING(0xD2, 1, "VAP and VAN output"),
    SETTING(0xDF, 4, "unlock"),
    SETTING(0xE0, 14, "positive gamma"),
    SETTING(0xE1, 14, "negative gamma"),
    SETTING(0xE2, 64, "red gamma table"),
    SETTING(0xE3, 64, "blue gamma table"),
    SETTING(0xE4, 3, "gate control"),
    SETTING(0xE7, 1, "two-lane SPI"),
    SETTING(0xE8, 1, "power 2"),
    SETTING(0xE9, 3, "equalising time"),
    FACTORY(0xEC, 1, "NVM mode"),
    FACTORY(0xFA, 4, "NVM enable"),
    FACTORY(0xFC, 2, "NVM setting"),
    FACTORY(0xFE, 2, "NVM write"),
};

/* The modules are described with the reset value of C0h in force. */
static const struct dcs_modifier modifiers[] = {
    {0xC0, 0, 0x40, 0x2C, DCS_MY},
    {0xC0, 0, 0x20, 0x2C, DCS_BGR},
    {0xC0, 0, 0x10, 0x2C, DCS_NEGATIVE},
    {0xC0, 0, 0x08, 0x2C, DCS_MX},
    {0xC0, 0, 0x02, 0x2C, DCS_MV},
    {0xC0, 0, 0x01, 0x2C, DCS_GATES_REVERSED},
    {0xB0, 1, 0x08, 0xF0, DCS_LOW_BYTE_FIRST},
    {0xE4, 1, 0xFF, 0x00, DCS_GATES_REARRANGED},
    {0xE4, 2, 0x0F, 0x00, DCS_GATES_REARRANGED},
};

static const struct dcs_reply replies[] = {{0x04, 3, 3, {0x85, 0x85, 0x52}},
                                           {0xDA, 1, 1, {0x85}},
                                           {0xDB, 1, 1, {0x85}},
                                           {0xDC, 1, 1, {0x52}}};

static const struct dcs_variant variant = {
    .depths = 1U << 3 | 1U << 5 | 1U << 6 | 1U << 7,
    .held_back = {[EVENT_RESET_PIN] = DCS_SLPOUT,
                  [EVENT_RESET_ASLEEP] = DCS_SLPOUT,
                  [EVENT_RESET_AWAKE] = DCS_NO_COMMAND,
                  [EVENT_SLEEP] = DCS_NO_COMMAND,
                  [EVENT_WAKE] = DCS_SLPIN},
    .modifiers = modifiers,
    .modifier_count = COUNT_OF(modifiers),
    .replies = replies,
    .reply_count = COUNT_OF(replies),
};

static const struct setting_need settings[] = {DCS_SETTINGS(240, 240, 320, 320)};

DCS_CONTROLLER(st7789v, "ST7789VW datasheet", 240, 320);
