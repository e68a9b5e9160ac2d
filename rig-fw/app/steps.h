/* What each step of a program does. */
#pragma once

#include "rig-fw/link/protocol.h"

struct output {
    uint8_t *bytes;
    uint32_t size;
    uint32_t capacity;
};

/* The payload follows the step in memory. Sets `error` when the driver or the bus gives one. */
enum link_stop step_run(const struct link_step *step, struct output *output, int32_t *error);
