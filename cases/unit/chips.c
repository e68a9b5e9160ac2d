#include "cases/unit/chips.h"

#include <string.h>

#define T6963C_READY 0x03
#define T6963C_AUTO_READ_READY 0x04
#define T6963C_AUTO_WRITE_READY 0x08
#define T6963C_POLL_US 5000
/* A byte takes 16 clocks of an oscillator of at least 400 kHz. */
#define T6963C_PACE_US 40

static void open_st7565p(bool reading)
{
    rig_write(false, BYTES(0xB0, 0x10, 0x04));
    if (reading) {
        rig_read(true, 1);
    }
}

static void open_ssd1353(bool reading)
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

static void send_t6963c(bool dc, uint8_t byte)
{
    rig_poll(true, T6963C_READY, T6963C_POLL_US);
    rig_write(dc, &byte, 1);
}

static void open_t6963c(bool reading)
{
    send_t6963c(false, 0);
    send_t6963c(false, 0);
    send_t6963c(true, 0x24);
    send_t6963c(true, reading ? 0xB1 : 0xB0);
    rig_poll(true, reading ? T6963C_AUTO_READ_READY : T6963C_AUTO_WRITE_READY, T6963C_POLL_US);
}

static void close_t6963c(void)
{
    rig_write(true, BYTES(0xB2));
}

/* Column 4 and row 16 lie in the driver's window whichever way the glass is wired. */
static void open_hd66766(bool reading)
{
    rig_write(false, BYTES(0x00, 0x21));
    rig_write(true, BYTES(16, 4));
    rig_write(false, BYTES(0x00, 0x22));
    if (reading) {
        rig_read(true, 2);
    }
}

static const struct chip chips[] = {
    {"st7565p", true, 4, 1, 0, open_st7565p, NULL},
    {"ssd1353", true, 4, 1, 0, open_ssd1353, NULL},
    {"t6963c", false, 4, 1, T6963C_PACE_US, open_t6963c, close_t6963c},
    {"hd66766", true, 2, 2, 0, open_hd66766, NULL}, /* a read may not advance its address */
};

const struct chip *chip_of(const struct module_spec *module)
{
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        if (strcmp(chips[i].controller, module->controller->name) == 0) {
            return &chips[i];
        }
    }
    return NULL;
}

bool chip_is_readable(const struct module_spec *module)
{
    return bus_can_read(module) && chip_of(module);
}

/* `bytes` is NULL for a read. */
static struct probe move_bytes(const uint8_t *bytes, const struct link_timing *timing)
{
    const struct chip *chip = chip_of(rig_module());
    size_t burst = chip->pace_us ? 1 : chip->probe_bytes;
    chip->open(!bytes);
    struct probe probe = {.achieved = timing ? rig_set_timing(timing) : 0};
    for (size_t i = 0; i < chip->probe_bytes; i += burst) {
        if (bytes) {
            rig_write(chip->data_dc, bytes + i, burst);
        } else {
            probe.bytes = rig_read(chip->data_dc, (uint32_t)burst) - i;
        }
        if (chip->pace_us) {
            rig_delay_us(chip->pace_us);
        }
    }
    if (timing) {
        struct link_timing relaxed = unit_relaxed_timing();
        rig_set_timing(&relaxed);
    }
    if (chip->close) {
        chip->close();
    }
    return probe;
}

struct probe chip_write(const uint8_t *bytes, const struct link_timing *timing)
{
    return move_bytes(bytes, timing);
}

struct probe chip_read(const struct link_timing *timing)
{
    return move_bytes(NULL, timing);
}
