/* The wires from the module's pins to the served analyzer. */
#pragma once

#include "host/bench/live/bench_file.h"
#include "host/bench/pin_map.h"

#define SERVED_CHANNELS 16
#define BEAGLELOGIC_CHANNELS 14 /* libsigrok names no more, though all 16 bits pass */

/* As they are meant to be, and as they are. */
struct probe_wires {
    unsigned channels; /* those in use */
    enum signal signal_of_channel[SERVED_CHANNELS];
    pin_set pins_of_channel[SERVED_CHANNELS]; /* none when open; of shorted pins, low wins */
};

/* The marker and the bus come first, and then as many of the other pins as there is room for. */
struct probe_wires probe_wires_for(const struct module_spec *module);

/* Each channel keeps the number that ends its name, if that is free. */
bool probe_wires_like(const struct bench_file *file, struct probe_wires *wires, GError **error);

uint16_t probe_wires_read(const struct probe_wires *wires, pin_set levels);

/* Delays every third channel by nothing, half the skew, and all of it. */
struct skewed_probes {
    int64_t skew_ps;
    GArray *pending; /* in order of time */
    uint16_t entered;
    uint16_t arrived;
};

void skewed_probes_enter(struct skewed_probes *probes, int64_t at_ps, uint16_t levels);

/* Takes the next change that has arrived by then into `arrived`, and gives its time. */
bool skewed_probes_next(struct skewed_probes *probes, int64_t until_ps, int64_t *at_ps);
void skewed_probes_clear(struct skewed_probes *probes);
