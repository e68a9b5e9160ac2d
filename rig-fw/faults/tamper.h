/* Planted faults in the bus layer, between a sound driver and the engines. */
#pragma once

#include "rig-fw/engines/engine.h"

void tamper_forget(void);
bool tamper_add_edit(const struct link_edit *edit); /* false if it is malformed, or one too many */
void tamper_set_neglect(const struct link_neglect *neglect);

/* With nothing planted this is the engine itself, so that sound traffic pays nothing. */
const struct engine *tamper_wrap(const struct engine *engine);

/* What the driver gets in place of the truth. */
bool tamper_busy(bool busy);
uint32_t tamper_delay_us(uint32_t time_us);
