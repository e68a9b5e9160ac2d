#include "rig-fw/app/module.h"

#include "rig-fw/board/power.h"
#include "rig-fw/board/reclaim.h"
#include "rig-fw/engines/engine.h"
#include "rig-fw/faults/tamper.h"

#include <pico/stdlib.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SETTINGS 48

static const struct panelrig_driver **drivers;
static size_t driver_count;

static struct {
    struct link_module module;
    const struct panelrig_driver *driver;
    const struct engine *engine;
    const struct engine *running_engine;
    struct link_setting settings[MAX_SETTINGS];
    size_t setting_count;
    bool timing_set;
    bool initialised;
} chosen;

void panelrig_register_driver(const struct panelrig_driver *driver)
{
    if (driver->name && driver->controller && driver->init && driver->draw_frame) {
        /* NOLINTNEXTLINE(bugprone-suspicious-realloc-usage,bugprone-sizeof-expression): it panics
         */
        drivers = realloc(drivers, (driver_count + 1) * sizeof *drivers);
        drivers[driver_count++] = driver;
    }
}

const struct panelrig_driver *driver_at(size_t index)
{
    return index < driver_count ? drivers[index] : NULL;
}

uint32_t driver_operations(const struct panelrig_driver *driver)
{
    return (driver->draw_area ? CAN_DRAW_AREA : 0) |
           (driver->sleep && driver->wake ? CAN_SLEEP : 0) |
           (driver->power_down ? CAN_POWER_DOWN : 0) | (driver->read_status ? CAN_READ_STATUS : 0) |
           (driver->read_area ? CAN_READ_AREA : 0) | (driver->set_up_pins ? HAS_OWN_PINS : 0);
}

bool module_choose(const struct link_module *module)
{
    if (power_is_on()) {
        module_shut_down();
    }
    memset(&chosen, 0, sizeof chosen);
    tamper_forget();
    chosen.module = *module;
    for (size_t i = 0; i < driver_count; i++) {
        if (strncmp(drivers[i]->name, module->driver, sizeof module->driver) == 0 &&
            strncmp(drivers[i]->controller, module->controller, sizeof module->controller) == 0) {
            chosen.driver = drivers[i];
            chosen.engine = engine_for(module->bus);
        }
    }
    return chosen.engine != NULL;
}

bool module_add_setting(const struct link_setting *setting)
{
    if (chosen.setting_count == MAX_SETTINGS) {
        return false;
    }
    chosen.settings[chosen.setting_count++] = *setting;
    return true;
}

bool module_set_timing(const struct link_timing *timing, struct link_timing *achieved)
{
    bool possible = chosen.engine != NULL;
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        possible &= timing->phase_ns[phase] <= LINK_LONGEST_PHASE_NS;
    }
    if (possible) {
        *achieved = chosen.engine->set_timing(&chosen.module, timing);
        chosen.timing_set = true;
    }
    return possible;
}

bool module_power_on(void)
{
    if (!chosen.timing_set || power_is_on()) {
        return false;
    }
    power_on(&chosen.module, (uint32_t)panelrig_setting(LINK_IDLE_HIGH_SETTING, 0));
    if (chosen.driver->set_up_pins) {
        power_ready_pins_for_driver(panelrig_bus());
        chosen.driver->set_up_pins();
    } else {
        chosen.running_engine = tamper_wrap(chosen.engine);
        chosen.engine->start();
    }
    return true;
}

void module_power_off(void)
{
    if (chosen.running_engine) {
        chosen.running_engine->stop();
    }
    chosen.running_engine = NULL;
    chosen.initialised = false;
    power_off();
    if (chosen.driver && chosen.driver->set_up_pins) {
        reclaim_drivers_hardware();
    }
}

void module_apply_tampering(void)
{
    if (chosen.running_engine) {
        chosen.running_engine = tamper_wrap(chosen.engine);
    }
}

const struct panelrig_driver *module_driver(void)
{
    return power_is_on() ? chosen.driver : NULL;
}

void module_set_initialised(bool initialised)
{
    chosen.initialised = initialised;
}

void module_shut_down(void)
{
    if (chosen.initialised && chosen.driver->power_down) {
        chosen.driver->power_down(); /* the supplies go off whether or not it succeeds */
    }
    module_power_off();
}

struct panelrig_area panelrig_glass(void)
{
    return (struct panelrig_area){0, 0, chosen.module.width, chosen.module.height};
}

int32_t panelrig_setting(const char *name, int32_t fallback)
{
    for (size_t i = 0; i < chosen.setting_count; i++) {
        if (strncmp(chosen.settings[i].name, name, LINK_NAME_SIZE) == 0) {
            return chosen.settings[i].value;
        }
    }
    return fallback;
}

enum panelrig_bus panelrig_bus(void)
{
    return (enum panelrig_bus)chosen.module.bus;
}

int panelrig_write(bool dc, const uint8_t *bytes, size_t count)
{
    if (!chosen.running_engine) {
        return PANELRIG_ERROR_UNSUPPORTED;
    }
    return count ? chosen.running_engine->write(dc, bytes, count) : PANELRIG_OK;
}

int panelrig_write_all(const struct panelrig_burst *bursts, size_t count)
{
    bool is_parallel = panelrig_bus() == PANELRIG_BUS_8080 || panelrig_bus() == PANELRIG_BUS_6800;
    if (is_parallel && chosen.running_engine == &burst_engine) {
        return burst_engine_write_closely(bursts, count);
    }
    int error = PANELRIG_OK;
    for (size_t i = 0; i < count && !error; i++) {
        error = panelrig_write(bursts[i].dc, bursts[i].bytes, bursts[i].count);
    }
    return error;
}

int panelrig_read(bool dc, uint8_t *bytes, size_t count)
{
    if (!chosen.running_engine) {
        return PANELRIG_ERROR_UNSUPPORTED;
    }
    return count ? chosen.running_engine->read(dc, bytes, count) : PANELRIG_OK;
}

bool panelrig_is_busy(void)
{
    return tamper_busy(board_is_busy());
}

void panelrig_delay_us(uint32_t time_us)
{
    time_us = tamper_delay_us(time_us);
    if (time_us > 0) {
        board_wait_us(time_us);
    }
}
