#include "host/bench/program.h"

#include <math.h>

#include "host/bench/link.h"
#include "host/bench/pin_map.h"

static size_t padded(size_t size)
{
    return (size + 3) & ~(size_t)3;
}

void program_add(GByteArray *program, enum step_type type, int argument, const void *payload,
                 size_t size)
{
    static const uint8_t padding[3];
    struct link_step step = {(uint16_t)type, (uint16_t)argument, (uint32_t)size};
    g_byte_array_append(program, (const uint8_t *)&step, sizeof step);
    g_byte_array_append(program, payload, (guint)size);
    g_byte_array_append(program, padding, (guint)(padded(size) - size));
}

/* With neither CS nor reset to hide it, the clock's rise after power-up would count as a bit. */
static bool clock_may_idle_high(const struct module_spec *module)
{
    return module_pins(module) & (LINE(CS) | LINE(RES));
}

static void add_module(GByteArray *program, const struct profile *profile,
                       const struct profile_bus *bus, const char *driver)
{
    struct link_module module = {
        .supply_settle_us = (uint32_t)profile_setting(profile, SETTLE_SETTING)->value,
        .width = (uint16_t)bus->spec.width,
        .height = (uint16_t)bus->spec.height,
        .bus = firmware_bus(bus->bus),
        .clock_idles_high = bus->clock_idles_high && clock_may_idle_high(&bus->spec),
        .straps = {strap_is_high(&bus->straps[0]), strap_is_high(&bus->straps[1])}};
    g_strlcpy(module.driver, driver, sizeof module.driver);
    g_strlcpy(module.controller, bus->spec.controller->name, sizeof module.controller);
    program_add(program, STEP_MODULE, 0, &module, sizeof module);
}

void program_add_setup(GByteArray *program, const struct profile *profile,
                       const struct profile_bus *bus, const char *driver,
                       const struct link_timing *timing)
{
    add_module(program, profile, bus, driver);
    for (size_t i = 0; i < bus->spec.setting_count; i++) {
        struct link_setting setting = {.value = (int32_t)floor(bus->spec.settings[i].value)};
        g_strlcpy(setting.name, bus->spec.settings[i].name, sizeof setting.name);
        program_add(program, STEP_SETTING, 0, &setting, sizeof setting);
    }
    if (bus->idle_high) {
        struct link_setting idle = {LINK_IDLE_HIGH_SETTING, (int32_t)signal_pins(bus->idle_high)};
        program_add(program, STEP_SETTING, 0, &idle, sizeof idle);
    }
    program_add(program, STEP_TIMING, 0, timing, sizeof *timing);
}

const struct link_step *program_next_step(const GByteArray *program, size_t *offset)
{
    if (*offset + sizeof(struct link_step) > program->len) {
        return NULL;
    }
    const struct link_step *step = (const void *)(program->data + *offset);
    *offset += sizeof *step + padded(step->size);
    return *offset <= program->len ? step : NULL;
}

const char *step_description(uint32_t type)
{
    static const char *const descriptions[STEP_TYPE_COUNT] = {
        [STEP_MODULE] = "choose the module",
        [STEP_SETTING] = "take a setting",
        [STEP_TIMING] = "set the bus timing",
        [STEP_MARK] = "set the marker",
        [STEP_POWER_ON] = "switch the supply on",
        [STEP_POWER_OFF] = "switch the supply off",
        [STEP_DELAY] = "wait",
        [STEP_INIT] = "initialise",
        [STEP_DRAW_FRAME] = "draw a frame",
        [STEP_DRAW_AREA] = "draw an area",
        [STEP_DRAW_PACKED] = "draw a large picture",
        [STEP_SLEEP] = "go to sleep",
        [STEP_WAKE] = "wake up",
        [STEP_POWER_DOWN] = "power down",
        [STEP_READ_STATUS] = "read the status",
        [STEP_READ_AREA] = "read an area",
        [STEP_WRITE] = "write to the bus",
        [STEP_READ] = "read from the bus",
        [STEP_POLL] = "poll the status",
        [STEP_RESET] = "set the reset pin",
        [STEP_PANEL_SUPPLY] = "switch the panel supply",
        [STEP_WAIT_NOT_BUSY] = "wait for BUSY to fall",
        [STEP_FLIP_PINS] = "flip pins",
        [STEP_DROP_OUTPUT] = "drop a planted fault's output",
        [STEP_HOLD_PINS] = "hold pins for a planted fault",
        [STEP_WAVE] = "play a planted fault's waveform",
        [STEP_EDIT] = "edit the driver's bytes",
        [STEP_NEGLECT] = "make the driver careless",
    };
    return type < STEP_TYPE_COUNT && descriptions[type] ? descriptions[type] : "do an unknown step";
}
