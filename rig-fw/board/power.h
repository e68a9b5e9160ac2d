/* The module's supplies, reset and straps, and the state of all pins while it is off. */
#pragma once

#include "rig-fw/link/protocol.h"

#include <stdbool.h>

/* Every line low or released, both supplies off. This is the state from boot. */
void power_init(void);

/* Switches the logic supply on with every line low, then raises the straps. Reset stays low. */
void power_on(const struct link_module *module);

/* Panel supply off, reset low, every other line low, and the logic supply last. */
void power_off(void);

bool power_is_on(void);

/* To trace a probe wire. Refuses a pin that could harm the module in its present state. */
bool power_flip_pins(uint32_t pins, uint32_t time_us);

/* For a planted fault: overrides whoever has the pins, and frees all others. */
void power_hold_pins(struct link_hold hold);

bool board_is_busy(void);
void board_wait_us(uint32_t time_us); /* at least this long */
