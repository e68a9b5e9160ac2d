/* A controller's model, answering on the pins of the emulated Pico. */
#pragma once

#include "host/bench/emulated/defects.h"

#define NEVER INT64_MAX

struct pin_drive {
    pin_set driven;
    pin_set levels;
};

struct virtual_module;

/* The spec must last for as long as the module sees edges. */
struct virtual_module *virtual_module_new(const struct module_spec *spec,
                                          const struct defects *defects);
void virtual_module_free(struct virtual_module *module);

const struct model *virtual_module_model(const struct virtual_module *module);

/* Whether it is out of reset, on a bus with a chip select, and that is low. */
bool virtual_module_is_selected(const struct virtual_module *module);

/* The levels that the wires take with this module on them, given those that they would have. */
pin_set virtual_module_bend_levels(const struct virtual_module *module, pin_set levels);

void virtual_module_see(struct virtual_module *module, int64_t at_ps, pin_set levels);

/* Its outputs never change at once: each change is announced here first, or else this is NEVER. */
int64_t virtual_module_next_change_ps(const struct virtual_module *module);

/* Makes the changes that are due, and returns its outputs. */
struct pin_drive virtual_module_drive(struct virtual_module *module, int64_t at_ps);
