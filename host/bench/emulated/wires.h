/* The wires of the emulated bench: what Pico, module and resistors make of each line together. */
#pragma once

#include "decoders/analysis/analysis.h"
#include "host/bench/emulated/virtual_module.h"

/* Hears of every change of the levels. */
struct wire_listener {
    void (*on_change)(void *context, int64_t at_ps, pin_set levels);
    void *context;
};

struct wires {
    struct virtual_module *module; /* may be NULL */
    struct wire_listener listener; /* may be empty */
    struct contention contention;
    struct pin_drive pico;
    pin_set levels;
    pin_set levels_before;
    int64_t changed_ps;
    bool contending;
};

/* Replaces the module, and takes the new one over. */
void wires_plug_in(struct wires *wires, struct virtual_module *module, int64_t at_ps);
void wires_clear(struct wires *wires);

/* Times must not go back. */
void wires_advance(struct wires *wires, int64_t to_ps);
void wires_drive(struct wires *wires, int64_t at_ps, pin_set levels, pin_set driven);

/* What the Pico reads now, and until when it would read the same if it changed no output. */
pin_set wires_sample(struct wires *wires, int64_t at_ps, int64_t *valid_until_ps);
