/* The panels of a served bench. The one that the host chooses is plugged in, as a user would. */
#pragma once

#include "host/bench/emulated/wires.h"
#include "host/bench/live/checkup_steps.h"
#include "rig-fw/link/frame.h"

struct connector {
    GArray *buses; /* of struct wired_bus */
    size_t chosen;
    struct bench_parts parts; /* as for a module behind level shifters */
    struct frame_reader reader;
};

/* Another module on pins of its own stays connected beside the chosen one. */
void connector_plug_in(const struct connector *connector, struct wires *wires, int64_t at_ps);

/* Overhears the host's requests. Returns whether they choose another module or bus. */
bool connector_overhear(struct connector *connector, const uint8_t *bytes, size_t size);
