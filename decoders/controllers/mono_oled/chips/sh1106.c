#include "decoders/controllers/mono_oled/mono_oled.h"

static const struct oled_variant variant = {
    .name = "SH1106",
    .columns = 132,
    .pump_on_at_reset = true,
    .pump_off_cause = "the DC-DC charge pump is off, and no ADh 8Bh turns it on",
    .least_ratio = 1,
    .com_pin_bits = OLED_COM_ALTERNATING,
    .reads_over_i2c = true,
    .status_zero_bits = 0x07,
};

/* The parameters of the SSD1306's opcodes run as commands here. */
static const struct command commands[] = {
    OLED_COMMON_COMMANDS,
    {0x30, 0xFC, 0, "pump voltage", NULL},
    {0xAD, 0xFF, 1, "DC-DC", oled_set_dc_dc},
    {0xC0, 0xF0, 0, "COM scan direction", page_panel_set_reversed},
    {0xDB, 0xFF, 1, "VCOM level", NULL},
    {0xE0, 0xFF, 0, "read-modify-write", page_panel_begin_modifying, ROLE_PLAIN},
    {0xEE, 0xFF, 0, "end of read-modify-write", oled_end_modifying, ROLE_PLAIN},
    {0x20, 0xFF, 0, "SSD1306 addressing mode", NULL, OLED_FOREIGN},
    {0x21, 0xFF, 0, "SSD1306 column window", oled_miss_window, OLED_FOREIGN},
    {0x22, 0xFF, 0, "SSD1306 page window", oled_miss_window, OLED_FOREIGN},
    {0x2E, 0xFF, 0, "SSD1306 scroll off", NULL, OLED_FOREIGN},
    {0x8D, 0xFF, 0, "SSD1306 charge pump", NULL, OLED_FOREIGN},
};

const struct controller sh1106_controller = {
    .name = "sh1106",
    .variant = &variant,
    .datasheet = "SH1106 datasheet V2.2",
    OLED_CONTROLLER(commands),
    .busy_bits = 0x80,
};
