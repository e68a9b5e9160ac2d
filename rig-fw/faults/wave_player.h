/* Plays any waveform to the tick, for planted faults whose shape no engine can make. */
#pragma once

#include "rig-fw/link/protocol.h"

#include <stdbool.h>
#include <stddef.h>

struct wave_room {
    uint32_t *words; /* the wave takes one for each tick */
    size_t capacity;
};

/*
 * The parts follow the wave in memory. Borrows the pins, PIO 0 and a DMA channel, so it is not for
 * use beside a driver with its own pins. False if the wave is empty, or does not fit.
 */
bool wave_play(const struct link_wave *wave, size_t part_count, bool open_drain,
               struct wave_room room);
