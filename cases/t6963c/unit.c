/* What the unit cases need to know of the T6963C. */
#include "cases/unit/chips.h"

#define READY 0x03
#define AUTO_READ_READY 0x04
#define AUTO_WRITE_READY 0x08
#define POLL_US 5000
/* A byte takes 16 clocks of an oscillator of at least 400 kHz. */
#define PACE_US 40

static void send(bool dc, uint8_t byte)
{
    rig_poll(true, READY, POLL_US);
    rig_write(dc, &byte, 1);
}

static void open_ram(bool reading)
{
    send(false, 0);
    send(false, 0);
    send(true, 0x24);
    send(true, reading ? 0xB1 : 0xB0);
    rig_poll(true, reading ? AUTO_READ_READY : AUTO_WRITE_READY, POLL_US);
}

static void close_ram(void)
{
    rig_write(true, BYTES(0xB2));
}

UNIT_CHIP(t6963c, false, 4, 1, PACE_US, open_ram, close_ram,
          {.mask = READY, .idle = READY, .busy_mask = READY});
