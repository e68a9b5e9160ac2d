/* What `panelrig emulate` can do wrong, to show how a bench's faults are reported. */
#pragma once

#include "host/base/error.h"
#include "host/bench/pin_map.h"

#define SERVED_CHANNELS 14 /* as many as libsigrok's BeagleLogic driver has */

enum bench_fault {
    FAULT_PICO_VANISHES = 1 << 0,
    FAULT_PICO_GARBAGE = 1 << 1,
    FAULT_WRONG_VERSION = 1 << 2,
    FAULT_ANALYZER_STALLS = 1 << 3,
    FAULT_ANALYZER_HANGS_UP = 1 << 4,
    FAULT_SMALL_MEMORY = 1 << 5,
    FAULT_SAMPLES_LOST = 1 << 6,
    FAULT_SAMPLES_LOST_ONCE = 1 << 7,
};

/* The probe wires, as they are meant to be and as they are. */
struct probe_wires {
    int count;
    enum signal signal_of_channel[SERVED_CHANNELS];
    pin_set pins_of_channel[SERVED_CHANNELS]; /* none when open; of shorted pins, low wins */
};

/* The marker and the bus come first, and then as many of the other pins as there is room for. */
struct probe_wires probe_wires_for(const struct module_spec *module);
uint16_t probe_wires_read(const struct probe_wires *wires, pin_set levels);

/* Adds a fault by its name to the set, or to the wires. */
bool bench_fault_plant(const char *text, unsigned *faults, struct probe_wires *wires,
                       GError **error);
