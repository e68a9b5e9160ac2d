/* What the timing plans of all buses share. */
#pragma once

#include "host/bench/timing_plan.h"

struct planner {
    const struct module_spec *module;
    struct resolution resolution;
    int64_t tick_ps;
};

/* 0 if the profile has no such setting. */
int64_t planner_setting_ps(const struct module_spec *module, const char *name_in_ns);

/* The shortest time, in whole ticks, that the analyzer can prove to keep a measure's minimum. */
int64_t planner_least_ps(const struct planner *planner, enum measure measure);

void plan_i2c(const struct planner *planner, int64_t phase_ps[PHASE_COUNT]);
