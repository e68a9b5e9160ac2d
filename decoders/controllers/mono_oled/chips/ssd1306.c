#include "decoders/controllers/mono_oled/mono_oled.h"

static const struct oled_variant variant = {
    .name = "SSD1306",
    .columns = 128,
    .has_modes = true,
    .mirrors_when_writing = true,
    .pump_off_cause = "the charge pump is off, and no 8Dh 14h turns it on",
    .least_ratio = 16,
    .com_pin_bits = OLED_COM_ALTERNATING | OLED_COM_SWAPPED,
};

/* Later revisions may share the SSD1315's opcodes, so those keep their parameters. */
static const struct command commands[] = {
    OLED_COMMON_COMMANDS,
    {0x20, 0xFF, 1, "addressing mode", oled_set_mode},
    {0x21, 0xFF, 2, "column window", oled_set_columns, ROLE_ADDRESS},
    {0x22, 0xFF, 2, "page window", oled_set_pages, ROLE_ADDRESS},
    {0x26, 0xFE, 6, "horizontal scroll set-up", oled_set_up_scroll, ROLE_PLAIN},
    {0x29, 0xFF, 5, "vertical and right scroll set-up", oled_set_up_scroll, ROLE_PLAIN},
    {0x2A, 0xFF, 5, "vertical and left scroll set-up", oled_set_up_scroll, ROLE_PLAIN},
    {0x2E, 0xFE, 0, "scroll off/on", oled_switch_scroll},
    {0x8D, 0xFF, 1, "charge pump", oled_set_charge_pump},
    {0xA3, 0xFF, 2, "vertical scroll area", oled_set_scroll_area, ROLE_PLAIN},
    {0xC0, 0xF7, 0, "COM scan direction", page_panel_set_reversed},
    {0xDB, 0xFF, 1, "VCOMH level", oled_set_vcomh},
    {0x23, 0xFF, 1, "SSD1315 fade", oled_set_fading, OLED_FOREIGN},
    {0x2C, 0xFE, 6, "SSD1315 content scroll", oled_scroll_one_column, OLED_FOREIGN},
    {0x30, 0xFC, 0, "SH1106 pump voltage", NULL, OLED_FOREIGN},
    {0xAD, 0xFF, 1, "SH1106 DC-DC or SSD1315 current reference", NULL, OLED_FOREIGN},
    {0xD6, 0xFF, 1, "SSD1315 zoom", oled_set_zoom, OLED_FOREIGN},
};

const struct controller ssd1306_controller = {
    .name = "ssd1306",
    .variant = &variant,
    .datasheet = "SSD1306 datasheet Rev 1.1",
    OLED_CONTROLLER(commands),
};
