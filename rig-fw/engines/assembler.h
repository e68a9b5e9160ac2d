/*
 * Builds PIO programs at run time. Putting each phase's length into the instructions themselves
 * makes every length exact from a single tick upwards, which loop counters in a fixed program
 * cannot do. All programs have one side-set pin, which every instruction drives.
 */
#pragma once

#include "rig-fw/link/protocol.h"

#include <hardware/pio.h>

#define ASSEMBLER_MAX_TICKS 512     /* for one phase; slower buses divide the clock */
#define ASSEMBLER_LOOPLESS_TICKS 32 /* a phase up to this long leaves X alone */

struct assembler {
    uint16_t instructions[PIO_INSTRUCTION_COUNT];
    uint length;
};

/* The length of each phase in ticks of a divided clock. */
struct phase_ticks {
    uint divider;
    uint of[PHASE_COUNT];
};

/* Rounds each phase up, towards the slower bus, and to at least one tick. */
struct phase_ticks phase_ticks_within(const struct link_timing *timing, uint max_ticks);

static inline struct phase_ticks phase_ticks_from(const struct link_timing *timing)
{
    return phase_ticks_within(timing, ASSEMBLER_MAX_TICKS);
}

struct link_timing phase_ticks_timing(const struct phase_ticks *ticks);
uint32_t system_tick_ps(void);

/*
 * Adds an instruction, and up to two more that wait until `ticks` have passed since it began.
 * Waiting uses the X register. With 0 ticks nothing is added. Returns the instruction's address.
 */
uint assembler_emit(struct assembler *program, uint instruction, bool side, uint ticks);

/* Gives an instruction another operation, and keeps its side-set and delay. */
static inline uint16_t instruction_replaced(uint16_t old, uint instruction)
{
    const uint side_and_delay = 0x1F00;
    return (uint16_t)((old & side_and_delay) | instruction);
}

void assembler_load(const struct assembler *program, PIO pio);
