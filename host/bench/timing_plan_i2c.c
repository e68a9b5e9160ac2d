/* The phases of an I2C transfer. rig-fw/link/protocol.h says which link phase stands for which. */
#include "host/bench/timing_planner.h"

#include <glib.h>

/* Optional settings: a clock slower than the limits allow, and how long the pull-ups take. */
#define CLOCK_PERIOD_SETTING "scl_period_ns"
#define RISE_SETTING "rise_allowance_ns"

/* UM10204 has receivers bridge this much of SCL's fall themselves, but not every chip does. */
#define DATA_HOLD_PS (300 * PS_PER_NS)

void plan_i2c(const struct planner *planner, int64_t phase_ps[PHASE_COUNT])
{
    /* The engine times from when it lets a line go, and the bus from when the line is high. */
    int64_t rise_ps = planner_setting_ps(planner->module, RISE_SETTING);
    int64_t hold_ps = MAX(DATA_HOLD_PS, module_min_ps(planner->module, MEASURE_CLOCK_TO_DATA) > 0
                                            ? planner_least_ps(planner, MEASURE_CLOCK_TO_DATA)
                                            : 0);
    int64_t low_ps = MAX(planner_least_ps(planner, MEASURE_WRITE_STROBE),
                         hold_ps + rise_ps + planner_least_ps(planner, MEASURE_DATA_SETUP));
    int64_t high_ps = rise_ps + planner_least_ps(planner, MEASURE_WRITE_GAP);
    int64_t cycle_ps = MAX(planner_least_ps(planner, MEASURE_CYCLE),
                           planner_setting_ps(planner->module, CLOCK_PERIOD_SETTING));
    int64_t spare_ps = MAX(0, cycle_ps - low_ps - high_ps);

    phase_ps[PHASE_WRITE_STROBE] = low_ps + spare_ps / 2;
    phase_ps[PHASE_WRITE_GAP] = high_ps + spare_ps - spare_ps / 2;
    phase_ps[PHASE_DATA_SETUP] = phase_ps[PHASE_WRITE_STROBE] - hold_ps;
    phase_ps[PHASE_SELECT_SETUP] = planner_least_ps(planner, MEASURE_START_HOLD) + spare_ps / 2;
    phase_ps[PHASE_SELECT_HOLD] =
        rise_ps + planner_least_ps(planner, MEASURE_STOP_SETUP) + spare_ps / 2;
    phase_ps[PHASE_DESELECT] = rise_ps + planner_least_ps(planner, MEASURE_BUS_FREE) + spare_ps / 2;
}
