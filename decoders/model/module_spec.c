#include "decoders/model/module_spec.h"

#include <stdlib.h>
#include <string.h>

const struct setting *module_find_setting(const struct module_spec *module, const char *name)
{
    for (size_t i = 0; i < module->setting_count; i++) {
        if (strcmp(module->settings[i].name, name) == 0) {
            return &module->settings[i];
        }
    }
    return NULL;
}

double module_setting(const struct module_spec *module, const char *name)
{
    const struct setting *setting = module_find_setting(module, name);
    if (!setting) {
        abort();
    }
    return setting->value;
}

const struct number_table *module_table(const struct module_spec *module, const char *name)
{
    for (size_t i = 0; i < module->table_count; i++) {
        if (strcmp(module->tables[i].name, name) == 0) {
            return &module->tables[i];
        }
    }
    abort();
}

int64_t module_min_ps(const struct module_spec *module, enum measure measure)
{
    int64_t strictest_ps = NO_TIME;
    for (size_t i = 0; i < module->limit_count; i++) {
        const struct limit *limit = &module->limits[i];
        if (limit->measure == measure && limit->min_ps > strictest_ps) {
            strictest_ps = limit->min_ps;
        }
    }
    return strictest_ps;
}

int64_t module_max_ps(const struct module_spec *module, enum measure measure)
{
    int64_t strictest_ps = NO_TIME;
    for (size_t i = 0; i < module->limit_count; i++) {
        const struct limit *limit = &module->limits[i];
        if (limit->measure == measure && limit->max_ps != NO_TIME &&
            (strictest_ps == NO_TIME || limit->max_ps < strictest_ps)) {
            strictest_ps = limit->max_ps;
        }
    }
    return strictest_ps;
}

int64_t module_fastest_byte_ps(const struct module_spec *module)
{
    int64_t cycle_ps = module_min_ps(module, MEASURE_CYCLE);
    int64_t byte_ps = cycle_ps == NO_TIME ? 0 : cycle_ps * bus_cycles_per_byte(module->bus);
    int64_t pace_ps = module_min_ps(module, MEASURE_BYTE_PACE);
    return pace_ps > byte_ps ? pace_ps : byte_ps;
}

int64_t module_full_speed_low_ps(const struct module_spec *module)
{
    int64_t cycle_ps = module_min_ps(module, MEASURE_CYCLE);
    int64_t high_ps = module_min_ps(module, MEASURE_WRITE_GAP);
    return cycle_ps == NO_TIME || high_ps == NO_TIME ? 0 : cycle_ps - high_ps;
}

int64_t module_ignored_spike_ps(const struct module_spec *module)
{
    for (size_t i = 0; i < module->limit_count && module->bus == BUS_I2C; i++) {
        if (strcmp(module->limits[i].symbol, "tSP") == 0 && module->limits[i].max_ps != NO_TIME) {
            return module->limits[i].max_ps;
        }
    }
    return 0;
}
