/* A bus engine owns the bus pins while the module is on. */
#pragma once

#include "rig-fw/link/protocol.h"

#include <panelrig/bus.h>

struct engine {
    /* May be called while running. Returns the timing that was achieved. */
    struct link_timing (*set_timing)(const struct link_module *module,
                                     const struct link_timing *timing);
    void (*start)(void); /* takes the pins, at their idle levels */
    void (*stop)(void);  /* the pins are parked afterwards */
    int (*write)(bool dc, const uint8_t *bytes, size_t count);
    int (*read)(bool dc, uint8_t *bytes, size_t count);
};

extern const struct engine burst_engine;
extern const struct engine i2c_engine;

/* For a parallel bus, where the way down to the engine takes as long as eight bytes do. */
int burst_engine_write_closely(const struct panelrig_burst *bursts, size_t count);

/* NULL for a number that is no enum panelrig_bus. */
const struct engine *engine_for(unsigned bus);
