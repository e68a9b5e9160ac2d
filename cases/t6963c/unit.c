/* What the unit cases need to know of the T6963C. */
#include "cases/t6963c/steps.h"
#include "cases/unit/chips.h"

/* A byte takes 16 clocks of an oscillator of at least 400 kHz. */
#define PACE_US 40

static void open_ram(bool reading)
{
    t6963c_set_register(0x24, 0);
    t6963c_command(reading ? 0xB1 : 0xB0);
    rig_poll(true, reading ? AUTO_READ_READY : AUTO_WRITE_READY, POLL_TIMEOUT_US);
}

static void close_ram(void)
{
    rig_write(true, BYTES(0xB2));
}

UNIT_CHIP(t6963c, false, 4, 1, PACE_US, open_ram, close_ram,
          {.mask = READY, .idle = READY, .busy_mask = READY});
