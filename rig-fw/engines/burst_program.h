/*
 * The PIO program for one burst on SPI, 8080 or 6800. These differ only in which pin is the
 * strobe, which way it points, and how many bits a cycle carries.
 *
 * The program takes one word, the number of cycles (on 3-wire SPI, of bytes) less one, and then a
 * byte in each further word. It raises ENGINE_DONE_FLAG when the burst is over.
 */
#pragma once

#include "rig-fw/engines/assembler.h"

#include <panelrig/bus.h>

struct burst_style {
    enum panelrig_bus bus;
    bool clock_idles_high; /* SPI only */
    bool reading;
};

struct burst_program {
    struct assembler code;
    pio_sm_config config;
    bool strobe_idle_level;
    uint dc_instructions[3]; /* the addresses of those that carry the level of D/C; may repeat */
    uint dc_bit;             /* that makes it high */
    uint32_t cycle_ns;
    uint32_t cycles_per_byte;
};

static inline bool burst_is_serial(struct burst_style style)
{
    return style.bus == PANELRIG_BUS_SPI || style.bus == PANELRIG_BUS_SPI3;
}

/* Moves the phases that the program cannot make to the nearest that it can. */
struct phase_ticks burst_fit_ticks(struct burst_style style, const struct link_timing *timing);

void burst_program_build(struct burst_program *program, struct burst_style style,
                         const struct phase_ticks *ticks);

/* Patches the program, which must be loaded and not running. */
static inline void burst_program_set_dc(const struct burst_program *program, PIO pio, bool dc)
{
    uint level = dc ? program->dc_bit : 0;
    for (size_t i = 0; i < count_of(program->dc_instructions); i++) {
        uint address = program->dc_instructions[i];
        pio->instr_mem[address] = program->code.instructions[address] | level;
    }
}

/* The levels between bursts, as a mask of GPIOs. */
uint32_t burst_idle_levels(struct burst_style style);
