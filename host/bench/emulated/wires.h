/* The wires of the emulated bench: what Pico, module and resistors make of each line together. */
#pragma once

#include "decoders/analysis/analysis.h"
#include "host/bench/emulated/virtual_module.h"

/* Hears of every change of the levels. */
struct wire_listener {
    void (*on_change)(void *context, int64_t at_ps, pin_set levels);
    void *context;
};

enum transceiver {
    NO_TRANSCEIVER,
    TRANSCEIVER_BY_DIR,
    TRANSCEIVER_OBLIGING /* it also turns round by itself while the Pico's data pins are inputs */
};

/* 10 uF through the 150 ohms of a TPS22917, from 3 V to a logic low. */
#define USUAL_RAIL_DECAY_PS (2 * PS_PER_MS)

/* What lies between Pico and module. Zeroed, it is plain wires and a rail that takes no time. */
struct bench_parts {
    enum transceiver transceiver; /* on the data lines, with bus hold */
    bool shifters_on_rail;        /* so that nothing passes them while it is down */
    int64_t rail_rise_ps;         /* from an edge of vdd_en until the rail counts as high, */
    int64_t rail_decay_ps;        /* or as low */
};

struct wires {
    struct bench_parts parts;
    struct virtual_module *module;    /* may be NULL */
    struct virtual_module *neighbour; /* a second panel on the connector, or NULL */
    struct wire_listener listener;    /* may be empty */
    struct contention contention;
    bool read_against_dir; /* which only an obliging transceiver lets pass */
    struct pin_drive pico;
    pin_set levels; /* at the module's end, where the probes are */
    pin_set levels_before;
    int64_t changed_ps;
    bool contending;
    bool rail_is_up;
    int64_t rail_turns_ps; /* counts only while the rail is not as vdd_en says */
};

/* Replaces the module, and takes the new one over. A neighbour goes too. */
void wires_plug_in(struct wires *wires, struct virtual_module *module, int64_t at_ps);
void wires_add_neighbour(struct wires *wires, struct virtual_module *neighbour, int64_t at_ps);
void wires_clear(struct wires *wires);

/* Times must not go back. */
void wires_advance(struct wires *wires, int64_t to_ps);
void wires_drive(struct wires *wires, int64_t at_ps, pin_set levels, pin_set driven);

/* What the Pico reads now, and until when it would read the same if it changed no output. */
pin_set wires_sample(struct wires *wires, int64_t at_ps, int64_t *valid_until_ps);
