/* What the SSD1353's cases share. They draw small areas on the dark glass that the driver leaves.
 */
#pragma once

#include "cases/generic/shared_steps.h"

#define RAM_COLUMNS 160
#define RAM_ROWS 132

/* Bits of A0h. */
#define VERTICAL 0x01
#define MIRRORED 0x02
#define COLOURS_SWAPPED 0x04
#define HALVES_SWAPPED 0x08
#define REVERSED 0x10
#define SPLIT 0x20
#define COLOURS_256 0x00
#define COLOURS_65K 0x40
#define COLOURS_262K 0x80

/* An opcode and its parameters. */
#define COMMAND(...) send_command(BYTES(__VA_ARGS__))

static inline void send_command(const uint8_t *bytes, size_t count)
{
    rig_write(false, bytes, 1);
    if (count > 1) {
        rig_write(true, bytes + 1, count - 1);
    }
}

static inline int upright(void)
{
    return case_setting("upright_remap");
}

/* The RAM column that the glass shows at x, while it is upright. */
static inline int column_at(int x)
{
    return ram_column_of(x, RAM_COLUMNS, upright() & MIRRORED);
}

static inline void wait_for_drawing(void)
{
    rig_delay_us((uint32_t)module_setting(rig_module(), "drawing_us"));
}
