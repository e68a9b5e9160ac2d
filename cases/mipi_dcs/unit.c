/* What the unit cases need to know of the MIPI DCS chips. */
#include "cases/mipi_dcs/steps.h"
#include "cases/unit/chips.h"

#define READ_POWER_MODE 0x0A
#define POWER_MODE_AFTER_RESET 0x08
#define BACKLIGHT_CONTROL_ON 0x24

/* RAM drops two bits of each byte, so the probe is the brightness, which keeps all eight. */
static void open_brightness(bool reading)
{
    COMMAND(0x53, BACKLIGHT_CONTROL_ON);
    COMMAND(reading ? 0x52 : 0x51);
    if (reading) {
        rig_read(true, 1);
    }
}

/* It has no such register. */
static const struct chip st7735s = {"st7735s", true};

UNIT_CHIP(mipi_dcs, true, 1, 1, .pace_us = 1, .open = open_brightness, .relative = &st7735s,
          .answers_commands_only = true);

static bool is_readable(const struct module_spec *module)
{
    return bus_can_read(module) && dcs_has(module, READ_POWER_MODE);
}

static bool is_readable_ili9341(const struct module_spec *module)
{
    return bus_can_read(module) && controller_goes_by(module->controller, "ili9341");
}

/* Without the dummy byte. */
static const uint8_t *answer_after_reset(uint8_t opcode, uint32_t count)
{
    unit_power_on();
    unit_release_reset();
    COMMAND(opcode);
    size_t place = rig_read(true, 1 + count);
    return unit_response()->output + place + 1;
}

/* A released bus keeps its level, so a module that drives nothing seems to echo the opcode. */
Test(unit, power_mode,
     UNIT_CASE(RANK_LIFE, "The power mode after reset is the datasheet's", .applies = is_readable))
{
    uint8_t mode = *answer_after_reset(READ_POWER_MODE, 1);

    cr_assert(mode != READ_POWER_MODE,
              "the module is dead, or not plugged in: it drives no data line when it is read");
    cr_assert(mode == POWER_MODE_AFTER_RESET,
              "wrong identity: the power mode after reset is %02Xh, not %02Xh", mode,
              POWER_MODE_AFTER_RESET);
}

/* The IDs of 04h are not judged, since a module's maker may set them. */
Test(unit, id4,
     UNIT_CASE(RANK_IDENTITY, "The chip's name is 9341h", .applies = is_readable_ili9341))
{
    const uint8_t *id = answer_after_reset(0xD3, 3);

    cr_assert(id[1] == 0x93 && id[2] == 0x41, "wrong identity: D3h gives %02X%02Xh, not 9341h",
              id[1], id[2]);
}
