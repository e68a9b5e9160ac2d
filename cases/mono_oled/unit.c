/* What the unit cases need to know of the SSD1306 and the SH1106. */
#include "cases/mono_oled/steps.h"
#include "cases/unit/chips.h"

static void open_ram(bool reading)
{
    oled_use_pages();
    COMMAND(0xB0, 0x10, 0x04);
    if (reading) {
        rig_read(true, 1);
    }
}

/* The SSD1306's driver draws through windows. */
static void close_ram(void)
{
    COMMAND(0x20, 0x00);
}

static const struct chip sh1106 = {"sh1106",
                                   true,
                                   4,
                                   1,
                                   .open = open_ram,
                                   .status = {.mask = 0xC7, .idle = 0x40, .busy_mask = 0x80}};

/* The SSD1306 defines only bit 6 of its status, for a display that is off, and is never busy. */
UNIT_CHIP(mono_oled, true, 4, 1, .open = open_ram, .close = close_ram,
          .status = {.mask = 0x40, .idle = 0x40, .busy_mask = 0x80}, .relative = &sh1106);
