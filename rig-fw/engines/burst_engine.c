/* SPI, 8080 and 6800 on one PIO state machine, fed and drained by DMA. */
#include "rig-fw/engines/burst_program.h"
#include "rig-fw/engines/engine.h"
#include "rig-fw/engines/feeder.h"

#include <panelrig/board.h>
#include <pico/stdlib.h>

#define DATA_PINS (0xFFU << PANELRIG_PIN_D0)
#define BUS_PINS (DATA_PINS | 0xFU << PANELRIG_PIN_WR)

static struct burst_style style;
static struct burst_program write_program;
static struct burst_program read_program;
static const struct burst_program *loaded;
static uint32_t framing_us;

static struct link_timing set_timing(const struct link_module *module,
                                     const struct link_timing *timing)
{
    style = (struct burst_style){(enum panelrig_bus)module->bus, module->clock_idles_high, false};
    struct burst_style read_style = {style.bus, style.clock_idles_high, true};
    struct phase_ticks ticks = burst_fit_ticks(style, timing);
    burst_program_build(&write_program, style, &ticks);
    burst_program_build(&read_program, read_style, &ticks);
    loaded = NULL;

    struct link_timing achieved = phase_ticks_timing(&ticks);
    const uint32_t *ns = achieved.phase_ns;
    framing_us = (ns[PHASE_ADDRESS_SETUP] + ns[PHASE_SELECT_SETUP] + ns[PHASE_SELECT_HOLD] +
                  ns[PHASE_DESELECT]) /
                 1000;
    return achieved;
}

static void execute(const struct burst_program *program, uint instruction)
{
    pio_sm_exec(ENGINE_PIO, ENGINE_SM,
                instruction | pio_encode_sideset(1, program->strobe_idle_level));
}

static void drive_data_lines(const struct burst_program *program, bool driven)
{
    execute(program,
            driven ? pio_encode_mov_not(pio_osr, pio_null) : pio_encode_mov(pio_osr, pio_null));
    execute(program, pio_encode_out(pio_pindirs, 8));
}

/* Whichever side is to stop driving does so first, so that no two outputs ever meet. */
static void load(const struct burst_program *program)
{
    assembler_load(&program->code, ENGINE_PIO);
    pio_sm_set_config(ENGINE_PIO, ENGINE_SM, &program->config);
    pio_sm_restart(ENGINE_PIO, ENGINE_SM);
    if (program == &read_program) {
        drive_data_lines(program, false);
        panelrig_turn_data_lines(false);
    } else {
        panelrig_turn_data_lines(true);
        drive_data_lines(program, true);
    }
    execute(program, pio_encode_jmp(0));
    loaded = program;
}

static void start(void)
{
    feeder_start();
    pio_sm_set_pins_with_mask(ENGINE_PIO, ENGINE_SM, burst_idle_levels(style), BUS_PINS);
    pio_sm_set_pindirs_with_mask(ENGINE_PIO, ENGINE_SM, BUS_PINS, BUS_PINS);

    /* From CS downwards, so that the chip is deselected before anything else moves. */
    for (int pin = PANELRIG_PIN_CS; pin >= PANELRIG_PIN_WR; pin--) {
        pio_gpio_init(ENGINE_PIO, (uint)pin);
    }
    load(&write_program);
    for (uint pin = PANELRIG_PIN_D0; pin < PANELRIG_PIN_D0 + 8; pin++) {
        gpio_set_pulls(pin, true, true); /* both pulls make a keeper, so a released line stays */
        pio_gpio_init(ENGINE_PIO, pin);
    }
}

/* It takes no structure, since clearing and copying one would double the gap between bursts. */
static int run_burst(const struct burst_program *program, bool dc, const uint8_t *from, uint8_t *to,
                     size_t count)
{
    if (loaded != program) {
        load(program);
    }
    uint32_t cycles = count * program->cycles_per_byte;
    burst_program_set_dc(program, ENGINE_PIO, dc);
    pio_sm_put(ENGINE_PIO, ENGINE_SM, (style.bus == PANELRIG_BUS_SPI3 ? count : cycles) - 1);
    /* In two factors, since a 64-bit product would take longer than a short burst. Rounds down. */
    uint32_t expected_us = framing_us + (cycles >> 10) * program->cycle_ns +
                           ((cycles & 1023) * program->cycle_ns >> 10);
    int status = feeder_run(&(struct feed){from, to, count, expected_us});
    if (status != PANELRIG_OK) {
        loaded = NULL;
    }
    return status;
}

static int write_burst(bool dc, const uint8_t *bytes, size_t count)
{
    return run_burst(&write_program, dc, bytes, NULL, count);
}

int burst_engine_write_closely(const struct panelrig_burst *bursts, size_t count)
{
    if (loaded != &write_program) {
        load(&write_program);
    }
    uint32_t expected_us = 0;
    for (size_t i = 0; i < count; i++) {
        expected_us +=
            framing_us + 1 + (uint32_t)((uint64_t)bursts[i].count * write_program.cycle_ns >> 10);
    }
    uint32_t deadline_us = feeder_deadline_us(expected_us);
    for (const struct panelrig_burst *burst = bursts; burst < bursts + count; burst++) {
        if (burst->count == 0) {
            continue;
        }
        burst_program_set_dc(&write_program, ENGINE_PIO, burst->dc);
        pio_sm_put(ENGINE_PIO, ENGINE_SM, burst->count - 1);
        if (!feeder_send(burst->bytes, burst->count, deadline_us)) {
            loaded = NULL;
            return PANELRIG_ERROR_TIMEOUT;
        }
    }
    return PANELRIG_OK;
}

static int read_burst(bool dc, uint8_t *bytes, size_t count)
{
    if (burst_is_serial(style)) {
        return PANELRIG_ERROR_UNSUPPORTED;
    }
    return run_burst(&read_program, dc, NULL, bytes, count);
}

const struct engine burst_engine = {set_timing, start, feeder_stop, write_burst, read_burst};
