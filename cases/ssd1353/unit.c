/* What the unit cases need to know of the SSD1353. */
#include "cases/unit/chips.h"

static void open_ram(bool reading)
{
    rig_write(false, BYTES(0x15));
    rig_write(true, BYTES(0, 7));
    rig_write(false, BYTES(0x75));
    rig_write(true, BYTES(0, 0));
    rig_write(false, BYTES(reading ? 0x5D : 0x5C));
    if (reading) {
        rig_read(true, 1);
    }
}

UNIT_CHIP(ssd1353, true, 4, 1, .open = open_ram);
