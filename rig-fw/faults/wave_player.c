#include "rig-fw/faults/wave_player.h"

#include <hardware/dma.h>
#include <hardware/pio.h>
#include <panelrig/board.h>

#define PLAYER_PIO pio0
#define PLAYER_SM 0
#define PLAYER_CHANNEL 9

/* Returns the count of words, or 0. An open-drain line is driven where it is to be low. */
static size_t lay_out(const struct link_wave_part *parts, size_t part_count, bool open_drain,
                      struct wave_room room)
{
    size_t count = 0;
    for (size_t i = 0; i < part_count; i++) {
        if (parts[i].ticks > room.capacity - count) {
            return 0;
        }
        for (uint32_t tick = 0; tick < parts[i].ticks; tick++) {
            room.words[count++] = open_drain ? ~parts[i].levels : parts[i].levels;
        }
    }
    return count;
}

static void load_program(bool open_drain)
{
    pio_sm_config config = pio_get_default_sm_config();
    sm_config_set_wrap(&config, 0, 0);
    sm_config_set_out_pins(&config, 0, PANELRIG_PIN_COUNT);
    sm_config_set_out_shift(&config, true, true, PANELRIG_PIN_COUNT);
    PLAYER_PIO->instr_mem[0] =
        pio_encode_out(open_drain ? pio_pindirs : pio_pins, PANELRIG_PIN_COUNT);
    pio_sm_init(PLAYER_PIO, PLAYER_SM, 0, &config);
}

static void stream(const uint32_t *words, size_t count)
{
    dma_channel_config config = dma_channel_get_default_config(PLAYER_CHANNEL);
    channel_config_set_dreq(&config, pio_get_dreq(PLAYER_PIO, PLAYER_SM, true));
    dma_channel_configure(PLAYER_CHANNEL, &config, &PLAYER_PIO->txf[PLAYER_SM], words, count, true);
    pio_sm_set_enabled(PLAYER_PIO, PLAYER_SM, true);
    while (dma_channel_is_busy(PLAYER_CHANNEL) || !pio_sm_is_tx_fifo_empty(PLAYER_PIO, PLAYER_SM)) {
    }
    pio_sm_set_enabled(PLAYER_PIO, PLAYER_SM, false);
}

bool wave_play(const struct link_wave *wave, size_t part_count, bool open_drain,
               struct wave_room room)
{
    size_t count = lay_out((const struct link_wave_part *)(wave + 1), part_count, open_drain, room);
    uint32_t pins = wave->driven_pins | wave->released_pins;
    if (count == 0 || pins >> PANELRIG_PIN_COUNT) {
        return false;
    }
    load_program(open_drain);
    pio_sm_set_pins_with_mask(PLAYER_PIO, PLAYER_SM, open_drain ? 0 : room.words[0], pins);
    pio_sm_set_pindirs_with_mask(PLAYER_PIO, PLAYER_SM,
                                 wave->driven_pins & (open_drain ? room.words[0] : ~0U), pins);
    uint32_t controls[PANELRIG_PIN_COUNT];
    for (uint pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        controls[pin] = io_bank0_hw->io[pin].ctrl;
        if (pins & 1U << pin) {
            pio_gpio_init(PLAYER_PIO, pin);
        }
    }
    stream(room.words, count);
    for (uint pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        io_bank0_hw->io[pin].ctrl = controls[pin];
    }
    return true;
}
