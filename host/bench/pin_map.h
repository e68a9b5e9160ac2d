/* Which GPIO of the Pico carries each signal. */
#pragma once

#include "decoders/core/signals.h"
#include "decoders/model/module_spec.h"

/* One bit for each GPIO. */
typedef uint32_t pin_set;

#define READ_AGAINST_DIR_TEXT                                                              \
    "the driver read with DIR high, which a bench with a transceiver does not allow; see " \
    "panelrig_turn_data_lines"

int signal_pin(enum signal signal);
pin_set signal_pins(signal_set signals);

/* All that is worth a probe on a module: its bus, its other pins, and the capture marker. */
signal_set module_signals(const struct module_spec *module);

/* Turns the levels of pins into those of a set of signals, fast enough for every edge. */
struct pin_translator {
    signal_set signals_of_byte[3][256];
};

void pin_translator_init(struct pin_translator *translator, signal_set signals);

static inline signal_set pin_translate(const struct pin_translator *translator, pin_set pins)
{
    return translator->signals_of_byte[0][pins & 0xFF] |
           translator->signals_of_byte[1][pins >> 8 & 0xFF] |
           translator->signals_of_byte[2][pins >> 16 & 0xFF];
}
