/* What the unit cases need to know of the ST7565P. */
#include "cases/unit/chips.h"

static void open_ram(bool reading)
{
    rig_write(false, BYTES(0xB0, 0x10, 0x04));
    if (reading) {
        rig_read(true, 1);
    }
}

UNIT_CHIP(st7565p, true, 4, 1, .open = open_ram,
          .status = {.mask = 0xFF, .idle = 0x60, .busy_mask = 0x80});
