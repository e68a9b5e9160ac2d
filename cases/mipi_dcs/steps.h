/* What the cases of the MIPI DCS chips share. They draw small areas, and compare only those. */
#pragma once

#include "cases/generic/shared_steps.h"

#define MY 0x80
#define MX 0x40
#define MV 0x20
#define BGR 0x08

/* An opcode and its parameters. */
#define COMMAND(...) dcs_send(BYTES(__VA_ARGS__))
#define WORD(value) (uint8_t)((value) >> 8), (uint8_t)(value)

static inline void dcs_send(const uint8_t *bytes, size_t count)
{
    rig_write(false, bytes, 1);
    if (count > 1) {
        rig_write(true, bytes + 1, count - 1);
    }
}

static inline bool dcs_has(const struct module_spec *module, uint8_t opcode)
{
    return controller_goes_by(module->controller, "mipi_dcs") &&
           controller_command(module->controller, opcode);
}
