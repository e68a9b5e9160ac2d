#include "rig-fw/engines/burst_program.h"

#include "rig-fw/engines/feeder.h"

#include <panelrig/board.h>

/* The bits of a `set pins`. */
#define SET_WR (1U << (PANELRIG_PIN_WR - PANELRIG_PIN_WR))
#define SET_RD (1U << (PANELRIG_PIN_RD - PANELRIG_PIN_WR))
#define SET_DC (1U << (PANELRIG_PIN_DC - PANELRIG_PIN_WR))
#define SET_CS (1U << (PANELRIG_PIN_CS - PANELRIG_PIN_WR))
#define SET_PIN_COUNT 4

/* The strobe's level while it is asserted, between two cycles, and outside a burst. */
struct strobe {
    uint pin;
    bool active;
    bool between;
    bool idle;
};

static struct strobe strobe_of(struct burst_style style)
{
    switch (style.bus) {
    case PANELRIG_BUS_8080:
        return (struct strobe){style.reading ? PANELRIG_PIN_RD : PANELRIG_PIN_WR, false, true,
                               true};
    case PANELRIG_BUS_6800:
        return (struct strobe){PANELRIG_PIN_RD, true, false, false};
    default:
        return (struct strobe){PANELRIG_PIN_SCK, false, true, style.clock_idles_high};
    }
}

static uint wr_and_rd_levels(struct burst_style style)
{
    if (style.bus == PANELRIG_BUS_8080) {
        return SET_WR | SET_RD;
    }
    return style.bus == PANELRIG_BUS_6800 && style.reading ? SET_WR : 0;
}

uint32_t burst_idle_levels(struct burst_style style)
{
    uint32_t levels = (SET_CS | wr_and_rd_levels(style)) << PANELRIG_PIN_WR;
    if (burst_is_serial(style)) {
        const uint32_t d0_to_d5 = 0x3FU << PANELRIG_PIN_D0; /* some chips want them high */
        levels |= d0_to_d5 | (uint32_t)style.clock_idles_high << PANELRIG_PIN_SCK;
    }
    return levels;
}

struct phase_ticks burst_fit_ticks(struct burst_style style, const struct link_timing *timing)
{
    /* 3-wire SPI counts bits in X, so it cannot wait in loops, and ends a byte with two jumps. */
    bool three_wire = style.bus == PANELRIG_BUS_SPI3;
    struct phase_ticks ticks =
        phase_ticks_within(timing, three_wire ? ASSEMBLER_LOOPLESS_TICKS : ASSEMBLER_MAX_TICKS);
    uint *of = ticks.of;
    uint jumps = three_wire ? 2 : 1;
    of[PHASE_WRITE_GAP] = MAX(of[PHASE_WRITE_GAP], jumps);
    of[PHASE_SELECT_HOLD] = MAX(of[PHASE_SELECT_HOLD], jumps);

    /* Data cannot lead the first low phase of a clock that idles low. */
    bool may_lead = !burst_is_serial(style) || style.clock_idles_high;
    uint longest_setup = of[PHASE_WRITE_STROBE] + (may_lead ? of[PHASE_WRITE_GAP] - jumps : 0);
    of[PHASE_DATA_SETUP] = MIN(of[PHASE_DATA_SETUP], longest_setup);
    return ticks;
}

/* From the first edge of a cycle up to its latching edge. Returns what is left of the cycle. */
static uint emit_write(struct assembler *code, struct burst_style style, const uint *ticks,
                       uint put_data)
{
    struct strobe strobe = strobe_of(style);
    uint width = ticks[PHASE_WRITE_STROBE];
    uint setup = ticks[PHASE_DATA_SETUP];
    if (setup > width) {
        assembler_emit(code, put_data, strobe.between, setup - width);
        assembler_emit(code, pio_encode_nop(), strobe.active, width);
        return ticks[PHASE_WRITE_GAP] - (setup - width);
    }
    assembler_emit(code, pio_encode_nop(), strobe.active, width - setup);
    assembler_emit(code, put_data, strobe.active, setup);
    return ticks[PHASE_WRITE_GAP];
}

/* Samples in the strobe's last tick. The input synchroniser makes that two system ticks older. */
static uint emit_read(struct assembler *code, struct burst_style style, const uint *ticks)
{
    struct strobe strobe = strobe_of(style);
    assembler_emit(code, pio_encode_nop(), strobe.active, ticks[PHASE_READ_STROBE] - 1);
    assembler_emit(code, pio_encode_in(pio_pins, 8), strobe.active, 1);
    return ticks[PHASE_READ_GAP];
}

static pio_sm_config config_for(struct burst_style style, uint divider, uint last_address)
{
    bool serial = burst_is_serial(style);
    pio_sm_config config = pio_get_default_sm_config();
    sm_config_set_wrap(&config, 0, last_address);
    sm_config_set_clkdiv_int_frac(&config, (uint16_t)divider, 0);
    sm_config_set_sideset(&config, 1, false, false);
    sm_config_set_sideset_pins(&config, strobe_of(style).pin);
    sm_config_set_set_pins(&config, PANELRIG_PIN_WR, SET_PIN_COUNT);
    sm_config_set_out_pins(&config, serial ? PANELRIG_PIN_MOSI : PANELRIG_PIN_D0, serial ? 1 : 8);
    sm_config_set_in_pins(&config, PANELRIG_PIN_D0);
    /* DMA repeats a byte across the whole word, so its top bit leaves first. */
    sm_config_set_out_shift(&config, false, true, 8);
    sm_config_set_in_shift(&config, false, true, 8);
    return config;
}

/* The clock before a byte of 3-wire SPI. It also starts the count of the byte's bits. Returns the
 * address of the instruction that sets the bit. */
static uint emit_dc_bit(struct burst_program *program, struct burst_style style, const uint *ticks)
{
    struct assembler *code = &program->code;
    uint put_low = pio_encode_mov(pio_pins, pio_null);
    uint address = code->length;
    uint rest = emit_write(code, style, ticks, put_low);
    assembler_emit(code, pio_encode_set(pio_x, 7), strobe_of(style).between, rest);
    while (instruction_replaced(code->instructions[address], put_low) !=
           code->instructions[address]) {
        address++;
    }
    program->dc_bit = put_low ^ pio_encode_mov_not(pio_pins, pio_null);
    return address;
}

/* Makes the conditional jump at `jump` take this many ticks in all to reach its target. */
static void stretch_jump(struct assembler *code, uint jump, bool side, uint ticks)
{
    const uint target_bits = 0x1F;
    if (ticks > 1) {
        uint target = code->instructions[jump] & target_bits;
        uint detour = assembler_emit(code, pio_encode_nop(), side, ticks - 2);
        assembler_emit(code, pio_encode_jmp(target), side, 1);
        code->instructions[jump] = (uint16_t)((code->instructions[jump] & ~target_bits) | detour);
    }
}

void burst_program_build(struct burst_program *program, struct burst_style style,
                         const struct phase_ticks *ticks)
{
    const uint *of = ticks->of;
    bool three_wire = style.bus == PANELRIG_BUS_SPI3;
    struct strobe strobe = strobe_of(style);
    struct assembler *code = &program->code;
    uint select = pio_encode_set(pio_pins, wr_and_rd_levels(style));
    uint deselect = select | SET_CS;
    uint put_data = pio_encode_out(pio_pins, burst_is_serial(style) ? 1 : 8);
    code->length = 0;
    program->dc_bit = SET_DC;

    assembler_emit(code, pio_encode_out(pio_y, 32), strobe.idle, 1);
    program->dc_instructions[0] =
        assembler_emit(code, deselect, strobe.idle, of[PHASE_ADDRESS_SETUP]);
    program->dc_instructions[1] = assembler_emit(code, select, strobe.idle, of[PHASE_SELECT_SETUP]);
    uint first_cycle = code->length;
    uint dc_bit_at = three_wire ? emit_dc_bit(program, style, of) : 0;
    uint cycle = code->length;
    uint rest = style.reading ? emit_read(code, style, of) : emit_write(code, style, of, put_data);

    /* The first jump is the latching edge. After the last one they fall through, to end the burst.
     */
    uint bit_ticks = three_wire ? 1 : 0;
    uint next_bit = assembler_emit(code, pio_encode_jmp_x_dec(cycle), strobe.between, bit_ticks);
    uint again = assembler_emit(code, pio_encode_jmp_y_dec(first_cycle), strobe.between, 1);
    assembler_emit(code, pio_encode_nop(), strobe.between, of[PHASE_SELECT_HOLD] - 1 - bit_ticks);
    program->dc_instructions[2] = assembler_emit(code, deselect, strobe.idle, of[PHASE_DESELECT]);
    uint last = assembler_emit(code, pio_encode_irq_set(false, ENGINE_DONE_FLAG), strobe.idle, 1);
    stretch_jump(code, again, strobe.between, rest - bit_ticks);
    if (three_wire) {
        stretch_jump(code, next_bit, strobe.between, rest);
        for (size_t i = 0; i < count_of(program->dc_instructions); i++) {
            program->dc_instructions[i] = dc_bit_at;
        }
    }

    program->cycles_per_byte = three_wire ? 9 : burst_is_serial(style) ? 8 : 1;
    struct link_timing timing = phase_ticks_timing(ticks);
    enum link_phase first = style.reading ? PHASE_READ_STROBE : PHASE_WRITE_STROBE;
    enum link_phase second = style.reading ? PHASE_READ_GAP : PHASE_WRITE_GAP;
    program->cycle_ns = timing.phase_ns[first] + timing.phase_ns[second];
    program->strobe_idle_level = strobe.idle;
    program->config = config_for(style, ticks->divider, last);
}
