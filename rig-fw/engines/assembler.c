#include "rig-fw/engines/assembler.h"

#include <hardware/clocks.h>

#define TICKS_PER_INSTRUCTION 16 /* at most: one, and the four delay bits that side-set leaves */

static uint32_t divide_up(uint32_t dividend, uint32_t divisor)
{
    return (dividend + divisor - 1) / divisor;
}

uint32_t system_tick_ps(void)
{
    return (uint32_t)(1000000000000ULL / clock_get_hz(clk_sys));
}

struct phase_ticks phase_ticks_within(const struct link_timing *timing, uint max_ticks)
{
    uint32_t tick_ps = system_tick_ps();
    struct phase_ticks ticks = {.divider = 1};
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        ticks.of[phase] = MAX(1, divide_up(timing->phase_ns[phase] * 1000, tick_ps));
        ticks.divider = MAX(ticks.divider, divide_up(ticks.of[phase], max_ticks));
    }
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        ticks.of[phase] = divide_up(ticks.of[phase], ticks.divider);
    }
    return ticks;
}

struct link_timing phase_ticks_timing(const struct phase_ticks *ticks)
{
    uint32_t tick_ps = system_tick_ps() * ticks->divider;
    struct link_timing timing;
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        timing.phase_ns[phase] = ticks->of[phase] * tick_ps / 1000;
    }
    return timing;
}

static void add(struct assembler *program, uint instruction, bool side, uint ticks)
{
    hard_assert(program->length < PIO_INSTRUCTION_COUNT);
    program->instructions[program->length++] =
        (uint16_t)(instruction | pio_encode_sideset(1, side) | pio_encode_delay(ticks - 1));
}

uint assembler_emit(struct assembler *program, uint instruction, bool side, uint ticks)
{
    uint address = program->length;
    if (ticks > ASSEMBLER_LOOPLESS_TICKS) {
        uint waiting = ticks - 2;
        add(program, instruction, side, 1 + waiting % TICKS_PER_INSTRUCTION);
        add(program, pio_encode_set(pio_x, waiting / TICKS_PER_INSTRUCTION - 1), side, 1);
        add(program, pio_encode_jmp_x_dec(program->length), side, TICKS_PER_INSTRUCTION);
    } else if (ticks > TICKS_PER_INSTRUCTION) {
        add(program, instruction, side, TICKS_PER_INSTRUCTION);
        add(program, pio_encode_nop(), side, ticks - TICKS_PER_INSTRUCTION);
    } else if (ticks > 0) {
        add(program, instruction, side, ticks);
    }
    return address;
}

void assembler_load(const struct assembler *program, PIO pio)
{
    for (uint address = 0; address < program->length; address++) {
        pio->instr_mem[address] = program->instructions[address];
    }
}
