/* Chooses the fastest bus timing that an analyzer can still prove to be legal. */
#pragma once

#include "decoders/model/module_spec.h"
#include "rig-fw/link/protocol.h"

/* The profiles' frame budgets are meant for this analyzer, which is also the emulated one. */
#define USUAL_SAMPLE_RATE_HZ 100000000

/* A profile whose datasheet gives no strobe widths says with this setting what to use. */
#define ASSUMED_PHASE_SETTING "assumed_phase_ns"

struct link_timing timing_plan(const struct module_spec *module, struct resolution resolution,
                               int64_t tick_ps);

/* How many times longer a write takes than with the usual analyzer; at least 1. */
double timing_plan_slowdown(const struct module_spec *module, struct resolution resolution,
                            int64_t tick_ps);
