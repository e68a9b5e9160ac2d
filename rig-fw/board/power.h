/* The module's supplies, reset and straps, and the state of all pins while it is off. */
#pragma once

#include "rig-fw/link/protocol.h"

#include <panelrig/bus.h>

/*
 * Every line low or released, both supplies off. This is the state from boot. SDA and SCL are held
 * low, since their pull-ups would follow the rail as it rises and decays.
 */
void power_init(void);

/*
 * Switches the logic supply on with every line low. Then it raises the straps, and those lines of a
 * parallel bus that are to rest high, and lets SDA and SCL go. Reset and DIR stay low.
 */
void power_on(const struct link_module *module, uint32_t idle_high_pins);

/* For a driver with its own pins, which knows of no transceiver: it is free to make outputs. */
void power_ready_pins_for_driver(enum panelrig_bus bus);

/* Panel supply off, reset low, the data lines low and released, DIR and the rest, the supply. */
void power_off(void);

bool power_is_on(void);

/* To trace a probe wire. Refuses a pin that could harm the module in its present state. */
bool power_flip_pins(uint32_t pins, uint32_t time_us);

/* For a planted fault: overrides whoever has the pins, and frees all others. */
void power_hold_pins(struct link_hold hold);

bool board_is_busy(void);
void board_wait_us(uint32_t time_us); /* at least this long */
