/* The module that the host has chosen: its driver, settings, bus engine and power. */
#pragma once

#include "rig-fw/link/protocol.h"

#include <panelrig/driver.h>

const struct panelrig_driver *driver_at(size_t index); /* NULL past the last */
uint32_t driver_operations(const struct panelrig_driver *driver);

/* Those that return bool give false for a request that cannot be met. */
bool module_choose(const struct link_module *module);
bool module_add_setting(const struct link_setting *setting);
bool module_set_timing(const struct link_timing *timing, struct link_timing *achieved);
bool module_power_on(void);
void module_power_off(void);

/* Call when a fault has been planted in the bus layer. */
void module_apply_tampering(void);

/* NULL unless the module is on. */
const struct panelrig_driver *module_driver(void);

/* Whether the driver has started the display, and so should be the one to stop it. */
void module_set_initialised(bool initialised);

/* Lets the driver power the display down if it is still up, then switches the module off. */
void module_shut_down(void);
