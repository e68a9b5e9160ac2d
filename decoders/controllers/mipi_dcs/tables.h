/* What the files under chips/ share: the standard commands, and the controller's hooks. */
#pragma once

#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

/* Parameters are kept for any command, so most need no function. */
#define SETTING(code, count, name) \
    {                              \
        code, 0xFF, count, name    \
    }
#define ACTION(code, count, name, apply) \
    {                                    \
        code, 0xFF, count, name, apply   \
    }
#define PLAIN(code, name, apply)               \
    {                                          \
        code, 0xFF, 0, name, apply, ROLE_PLAIN \
    }
#define QUERY(code, name) PLAIN(code, name, dcs_open_reply)
#define WINDOW(code, name)                                 \
    {                                                      \
        code, 0xFF, 4, name, dcs_move_window, ROLE_ADDRESS \
    }

/* For the module's maker. The cases never send these, since they may change a module for good. */
#define FACTORY(code, count, name)                 \
    {                                              \
        code, 0xFF, count, name, .forbidden = true \
    }

#define DCS_STANDARD_COMMANDS                                                                      \
    PLAIN(0x00, "NOP", NULL), PLAIN(0x01, "SWRESET", dcs_software_reset), QUERY(0x04, "RDDID"),    \
        QUERY(0x09, "RDDST"), QUERY(0x0A, "RDDPM"), QUERY(0x0B, "RDDMADCTL"),                      \
        QUERY(0x0C, "RDDCOLMOD"), QUERY(0x0D, "RDDIM"), QUERY(0x0E, "RDDSM"),                      \
        QUERY(0x0F, "RDDSDR"), ACTION(0x10, 0, "SLPIN", dcs_set_sleep),                            \
        ACTION(0x11, 0, "SLPOUT", dcs_set_sleep), ACTION(0x12, 0, "PTLON", dcs_set_switch),        \
        ACTION(0x13, 0, "NORON", dcs_set_switch), ACTION(0x20, 0, "INVOFF", dcs_set_switch),       \
        ACTION(0x21, 0, "INVON", dcs_set_switch), SETTING(0x26, 1, "GAMSET"),                      \
        ACTION(0x28, 0, "DISPOFF", dcs_set_switch), ACTION(0x29, 0, "DISPON", dcs_set_switch),     \
        WINDOW(0x2A, "CASET"), WINDOW(0x2B, "RASET"), PLAIN(0x2C, "RAMWR", dcs_open_stream),       \
        PLAIN(0x2E, "RAMRD", dcs_open_stream), SETTING(0x30, 4, "PTLAR"),                          \
        ACTION(0x33, 6, "VSCRDEF", dcs_set_scroll_area), SETTING(0x34, 0, "TEOFF"),                \
        SETTING(0x35, 1, "TEON"), SETTING(0x36, 1, "MADCTL"),                                      \
        ACTION(0x37, 2, "VSCSAD", dcs_start_scrolling), ACTION(0x38, 0, "IDMOFF", dcs_set_switch), \
        ACTION(0x39, 0, "IDMON", dcs_set_switch), ACTION(0x3A, 1, "COLMOD", dcs_set_depth),        \
        QUERY(0xDA, "RDID1"), QUERY(0xDB, "RDID2"), QUERY(0xDC, "RDID3")

#define DCS_COLOUR_TABLE_COMMAND ACTION(0x2D, 128, "RGBSET", dcs_set_switch)

/* Those of the chips for 240 by 320 dots. */
#define DCS_FURTHER_COMMANDS                                                              \
    PLAIN(0x3C, "RAMWRC", dcs_open_stream), PLAIN(0x3E, "RAMRDC", dcs_open_stream),       \
        SETTING(0x44, 2, "tear line"), QUERY(0x45, "read scan line"),                     \
        SETTING(0x51, 1, "brightness"), QUERY(0x52, "read brightness"),                   \
        SETTING(0x53, 1, "backlight control"), QUERY(0x54, "read backlight control"),     \
        SETTING(0x55, 1, "adaptive brightness"), QUERY(0x56, "read adaptive brightness"), \
        SETTING(0x5E, 1, "least brightness"), QUERY(0x5F, "read least brightness")

#define DCS_SETTINGS(least_columns, most_columns, least_rows, most_rows)                           \
    {"ram_columns", least_columns, most_columns, true}, {"ram_rows", least_rows, most_rows, true}, \
        {"first_column", 0, (most_columns)-1, true}, {"first_row", 0, (most_rows)-1, true},        \
        {"upright_madctl", 0, 0xC0, true}, {"bgr", 0, 1, true},                                    \
    {                                                                                              \
        "inverted", 0, 1, true                                                                     \
    }

/* Takes the file's `commands`, `settings` and `variant`. */
#define DCS_CONTROLLER(chip, sheet, columns, rows)                \
    const struct controller chip##_controller = {                 \
        .name = #chip,                                            \
        .family = "mipi_dcs",                                     \
        .variant = &variant,                                      \
        .datasheet = (sheet),                                     \
        .buses = 1U << BUS_SPI | 1U << BUS_SPI3 | 1U << BUS_8080, \
        .max_width = (columns),                                   \
        .max_height = (rows),                                     \
        .pixel_format = PIXELS_RGB565,                            \
        .colour_bits = {5, 6, 5},                                 \
        .commands = commands,                                     \
        .command_count = COUNT_OF(commands),                      \
        .settings = settings,                                     \
        .setting_count = COUNT_OF(settings),                      \
        .misfit = dcs_misfit,                                     \
        .state_size = sizeof(struct dcs_chip),                    \
        .start = dcs_start,                                       \
        .reset = dcs_reset,                                       \
        .power_off = dcs_power_off,                               \
        .transfer = dcs_take_transfer,                            \
        .pins_changed = dcs_follow_pins,                          \
        .finish = dcs_finish,                                     \
        .look = dcs_look,                                         \
        .holds_picture = dcs_holds_picture,                       \
        .render = dcs_render,                                     \
        .answer = dcs_answer,                                     \
    }
