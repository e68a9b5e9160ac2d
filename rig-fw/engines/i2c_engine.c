/*
 * I2C writes on the engines' state machine. Both lines are open drain: their level is always 0,
 * and the program only switches their direction. The pull-ups are the board's.
 *
 * A transfer goes on after a missing acknowledge, which the hardware I2C block cannot do. The
 * clock is never read back, since no supported controller can stretch it.
 */
#include "rig-fw/engines/assembler.h"
#include "rig-fw/engines/engine.h"
#include "rig-fw/engines/feeder.h"

#include <panelrig/board.h>
#include <panelrig/driver.h>
#include <pico/stdlib.h>

#define BUS_PINS (1U << PANELRIG_PIN_SDA | 1U << PANELRIG_PIN_SCL)
#define NO_ACKNOWLEDGE_FLAG 1
#define CLOCKS_PER_BYTE 9
#define BUS_FREE_TIMEOUT_US 1000

/* With phases of up to two instructions each, the program fits its memory. */
#define MAX_PHASE_TICKS 32

/* I2C has no D/C, so that phase is free to hold the time from SCL's fall to SDA's change. */
#define PHASE_DATA_HOLD PHASE_ADDRESS_SETUP

/* As pin directions. */
#define PULLED true
#define RELEASED false

static struct assembler program;
static pio_sm_config config;
static bool loaded;
static bool expects_acknowledge;
static uint32_t byte_ns;
static uint32_t framing_ns;

static uint emit(uint instruction, bool scl, uint ticks)
{
    return assembler_emit(&program, instruction, scl, ticks);
}

static uint set_sda(bool sda)
{
    return pio_encode_set(pio_pindirs, sda);
}

/* A 1 is sent by letting go, so the byte is inverted into pin directions. */
static void emit_data_bits(const uint *ticks)
{
    emit(pio_encode_pull(false, true), PULLED, 1);
    emit(pio_encode_mov_not(pio_osr, pio_osr), PULLED, ticks[PHASE_DATA_HOLD] - 1);
    uint bit = emit(pio_encode_out(pio_pindirs, 1), PULLED, ticks[PHASE_DATA_SETUP]);
    emit(pio_encode_nop(), RELEASED, ticks[PHASE_WRITE_GAP]);
    emit(pio_encode_nop(), PULLED, ticks[PHASE_DATA_HOLD] - 1);
    emit(pio_encode_jmp_not_osre(bit), PULLED, 1);
}

/* Takes the number of bytes less one, and then a byte in each word. Returns its last address. */
static uint build_program(const uint *ticks)
{
    program.length = 0;
    emit(pio_encode_pull(false, true), RELEASED, 1);
    emit(pio_encode_mov(pio_y, pio_osr), RELEASED, 1);
    emit(set_sda(PULLED), RELEASED, ticks[PHASE_SELECT_SETUP]);

    uint byte = program.length;
    emit_data_bits(ticks);
    emit(set_sda(RELEASED), PULLED, ticks[PHASE_DATA_SETUP]);
    emit(pio_encode_nop(), RELEASED, ticks[PHASE_WRITE_GAP] - 2);
    uint sample = emit(pio_encode_jmp_pin(0), RELEASED, 1);
    uint next_byte = emit(pio_encode_jmp_y_dec(byte), RELEASED, 1);

    emit(pio_encode_nop(), PULLED, ticks[PHASE_DATA_HOLD]);
    emit(set_sda(PULLED), PULLED, ticks[PHASE_DATA_SETUP]);
    emit(pio_encode_nop(), RELEASED, ticks[PHASE_SELECT_HOLD]);
    emit(set_sda(RELEASED), RELEASED, ticks[PHASE_DESELECT]);
    uint last = emit(pio_encode_irq_set(false, ENGINE_DONE_FLAG), RELEASED, 1);

    uint refused = emit(pio_encode_irq_set(false, NO_ACKNOWLEDGE_FLAG), RELEASED, 1);
    emit(pio_encode_jmp(next_byte), RELEASED, 1);
    program.instructions[sample] =
        instruction_replaced(program.instructions[sample], pio_encode_jmp_pin(refused));
    return last;
}

static void configure(uint divider, uint last_address)
{
    config = pio_get_default_sm_config();
    sm_config_set_wrap(&config, 0, last_address);
    sm_config_set_clkdiv_int_frac(&config, (uint16_t)divider, 0);
    sm_config_set_sideset(&config, 1, false, true);
    sm_config_set_sideset_pins(&config, PANELRIG_PIN_SCL);
    sm_config_set_set_pins(&config, PANELRIG_PIN_SDA, 1);
    sm_config_set_out_pins(&config, PANELRIG_PIN_SDA, 1);
    sm_config_set_jmp_pin(&config, PANELRIG_PIN_SDA);
    /* DMA repeats a byte across the whole word, so its top bit leaves first. */
    sm_config_set_out_shift(&config, false, false, 8);
}

/* The hold and the set-up are rounded up each by itself, and the low phase is their sum. */
static struct phase_ticks fitted_ticks(struct link_timing timing)
{
    uint32_t *ns = timing.phase_ns;
    ns[PHASE_DATA_SETUP] = MIN(ns[PHASE_DATA_SETUP], ns[PHASE_WRITE_STROBE]);
    ns[PHASE_DATA_HOLD] = ns[PHASE_WRITE_STROBE] - ns[PHASE_DATA_SETUP];
    struct phase_ticks ticks = phase_ticks_within(&timing, MAX_PHASE_TICKS);
    ticks.of[PHASE_DATA_HOLD] = MAX(ticks.of[PHASE_DATA_HOLD], 2);
    ticks.of[PHASE_WRITE_GAP] = MAX(ticks.of[PHASE_WRITE_GAP], 3);
    ticks.of[PHASE_WRITE_STROBE] = ticks.of[PHASE_DATA_HOLD] + ticks.of[PHASE_DATA_SETUP];
    return ticks;
}

static struct link_timing set_timing(const struct link_module *module,
                                     const struct link_timing *timing)
{
    (void)module;
    struct phase_ticks ticks = fitted_ticks(*timing);
    configure(ticks.divider, build_program(ticks.of));
    loaded = false;
    expects_acknowledge = panelrig_setting("acknowledges", true);

    struct link_timing achieved = phase_ticks_timing(&ticks);
    const uint32_t *ns = achieved.phase_ns;
    byte_ns = CLOCKS_PER_BYTE * (ns[PHASE_WRITE_STROBE] + ns[PHASE_WRITE_GAP]);
    framing_ns = ns[PHASE_SELECT_SETUP] + ns[PHASE_WRITE_STROBE] + ns[PHASE_SELECT_HOLD] +
                 ns[PHASE_DESELECT];
    return achieved;
}

static void load(void)
{
    pio_sm_set_pins_with_mask(ENGINE_PIO, ENGINE_SM, 0, BUS_PINS);
    pio_sm_set_pindirs_with_mask(ENGINE_PIO, ENGINE_SM, 0, BUS_PINS);
    assembler_load(&program, ENGINE_PIO);
    pio_sm_set_config(ENGINE_PIO, ENGINE_SM, &config);
    pio_sm_restart(ENGINE_PIO, ENGINE_SM);
    pio_sm_exec(ENGINE_PIO, ENGINE_SM, pio_encode_jmp(0));
    loaded = true;
}

static void start(void)
{
    feeder_start();
    load();
    panelrig_turn_data_lines(true); /* so that the data lines of a second panel do not float */
    static const uint pins[] = {PANELRIG_PIN_SCL, PANELRIG_PIN_SDA};
    for (size_t i = 0; i < count_of(pins); i++) {
        gpio_disable_pulls(pins[i]); /* the Pico's pull-up leads to 3.3 V, the module's limit */
        pio_gpio_init(ENGINE_PIO, pins[i]);
    }
}

/* An SDA that is stuck low would otherwise pass for an acknowledge of every byte. */
static bool bus_comes_free(void)
{
    absolute_time_t deadline = make_timeout_time_us(BUS_FREE_TIMEOUT_US);
    while ((gpio_get_all() & BUS_PINS) != BUS_PINS) {
        if (time_reached(deadline)) {
            return false;
        }
    }
    return true;
}

static int write_transfer(bool dc, const uint8_t *bytes, size_t count)
{
    (void)dc;
    if (!loaded) {
        load();
    }
    if (!bus_comes_free()) {
        return PANELRIG_ERROR_TIMEOUT;
    }
    pio_interrupt_clear(ENGINE_PIO, NO_ACKNOWLEDGE_FLAG);
    pio_sm_put(ENGINE_PIO, ENGINE_SM, count - 1);
    uint32_t expected_us = (uint32_t)((framing_ns + (uint64_t)count * byte_ns) / 1000);
    int status =
        feeder_run(&(struct feed){.from = bytes, .count = count, .expected_us = expected_us});
    if (status != PANELRIG_OK) {
        load();
        return status;
    }
    bool refused = expects_acknowledge && pio_interrupt_get(ENGINE_PIO, NO_ACKNOWLEDGE_FLAG);
    return refused ? PANELRIG_ERROR_NO_ACKNOWLEDGE : PANELRIG_OK;
}

static int read_nothing(bool dc, uint8_t *bytes, size_t count)
{
    (void)dc;
    (void)bytes;
    (void)count;
    return PANELRIG_ERROR_UNSUPPORTED;
}

const struct engine i2c_engine = {set_timing, start, feeder_stop, write_transfer, read_nothing};
