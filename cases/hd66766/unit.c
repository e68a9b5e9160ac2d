/* What the unit cases need to know of the HD66766. */
#include <string.h>

#include "cases/unit/chips.h"

#define DEVICE_CODE 0x0766
#define OSCILLATOR_START_US 20000

/* Column 4 and row 16 lie in the driver's window whichever way the glass is wired. */
static void open_ram(bool reading)
{
    rig_write(false, BYTES(0x00, 0x21));
    rig_write(true, BYTES(16, 4));
    rig_write(false, BYTES(0x00, 0x22));
    if (reading) {
        rig_read(true, 2);
    }
}

/* Two bytes at a time, since a read may not advance its address. */
UNIT_CHIP(hd66766, true, 2, 2, .open = open_ram);

static bool is_this_chip(const struct module_spec *module)
{
    return strcmp(module->controller->name, hd66766_chip.controller) == 0;
}

Test(unit, device_code,
     UNIT_CASE(RANK_IDENTITY, "The device code is 0766h", .applies = is_this_chip))
{
    unit_power_on();
    unit_release_reset();
    rig_write(false, BYTES(0x00, 0x00));
    rig_write(true, BYTES(0x00, 0x01));
    rig_delay_us(OSCILLATOR_START_US);
    size_t place = rig_read(true, 2);

    const uint8_t *bytes = unit_response()->output + place;

    int code = bytes[0] << 8 | bytes[1];
    cr_assert(code == DEVICE_CODE, "wrong identity: the device code is %04Xh, not %04Xh", code,
              DEVICE_CODE);
}
