/* A module on one of its buses, as its profile and the user's settings describe it. */
#pragma once

#include "decoders/core/timing.h"

struct setting {
    const char *name;
    double value;
    bool assumed;
    double rated_min; /* what the module is made for */
    double rated_max;
};

/* Rows of numbers from the module's datasheet, such as phase durations by temperature. */
struct number_table {
    const char *name;
    const char *source;
    size_t row_count;
    size_t column_count;
    const double *values; /* row by row */
};

struct module_spec {
    const struct controller *controller;
    int width;
    int height;
    enum bus bus;
    signal_set extra_pins;  /* res, busy and the supply switches that the module has */
    signal_set absent_pins; /* cs or res, where a setting says that the board ties it off */

    bool needs_reset;         /* the reset pin must be low after power-up */
    bool inputs_low_when_off; /* no signal may be high while the logic supply is off */

    const struct limit *limits;
    size_t limit_count;
    const struct setting *settings;
    size_t setting_count;
    const struct number_table *tables;
    size_t table_count;
};

/* Those of its bus and its extra ones, less the absent ones. */
static inline signal_set module_pins(const struct module_spec *module)
{
    return (bus_signals(module->bus) | module->extra_pins) & ~module->absent_pins;
}

/* A profile is refused unless it has what its controller lists, so these two cannot miss. */
double module_setting(const struct module_spec *module, const char *name);
const struct number_table *module_table(const struct module_spec *module, const char *name);

/* NULL if the profile lacks it. */
const struct setting *module_find_setting(const struct module_spec *module, const char *name);

/* The strictest limit on a measure, or NO_TIME. */
int64_t module_min_ps(const struct module_spec *module, enum measure measure);
int64_t module_max_ps(const struct module_spec *module, enum measure measure);

/* The time that one byte needs at the datasheet's fastest cycle, or 0 if it gives none. */
int64_t module_fastest_byte_ps(const struct module_spec *module);

/* The longest that the clock can be low while it runs at its top rate, or 0 without such limits. */
int64_t module_full_speed_low_ps(const struct module_spec *module);

/* I2C's tSP: the widest pulse that an input ignores, or 0. */
int64_t module_ignored_spike_ps(const struct module_spec *module);
