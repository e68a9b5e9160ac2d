#include "host/bench/emulated/wires.h"

#include "rig-fw/api/panelrig/board.h"

#define PIN(name) ((pin_set)1 << PANELRIG_PIN_##name)
#define KEPT_PINS ((pin_set)0xFF << PANELRIG_PIN_D0)

/* Two cycles of the RP2040's input synchroniser, which rp2040js leaves out. */
#define SYNCHRONISER_PS (16 * PS_PER_NS)

/* Under power a released data line keeps its level, and the module pulls the I2C lines up. */
static pin_set released_levels(const struct wires *wires)
{
    if (!(wires->pico.levels & PIN(VDD_EN))) {
        return 0;
    }
    return (wires->levels & KEPT_PINS) | PIN(SDA) | PIN(SCL);
}

/* Two outputs that both pull an open-drain line low do not fight. */
static void count_contention(struct wires *wires, struct pin_drive module, int64_t at_ps)
{
    pin_set shared = wires->pico.driven & module.driven;
    bool contending = shared & (KEPT_PINS | wires->pico.levels | module.levels);
    if (contending && !wires->contending && wires->contention.count++ == 0) {
        wires->contention.first_ps = at_ps;
    }
    wires->contending = contending;
}

static void resolve(struct wires *wires, int64_t at_ps)
{
    struct pin_drive module =
        wires->module ? virtual_module_drive(wires->module, at_ps) : (struct pin_drive){0};
    count_contention(wires, module, at_ps);
    pin_set driven = wires->pico.driven | module.driven;
    pin_set pulled_low =
        (wires->pico.driven & ~wires->pico.levels) | (module.driven & ~module.levels);
    pin_set levels = (driven & ~pulled_low) | (released_levels(wires) & ~driven);
    levels = wires->module ? virtual_module_bend_levels(wires->module, levels) : levels;
    if (levels == wires->levels) {
        return;
    }
    wires->levels_before = wires->levels;
    wires->levels = levels;
    wires->changed_ps = at_ps;
    if (wires->module) {
        virtual_module_see(wires->module, at_ps, levels);
    }
    if (wires->listener.on_change) {
        wires->listener.on_change(wires->listener.context, at_ps, levels);
    }
}

static int64_t next_change_ps(const struct wires *wires)
{
    return wires->module ? virtual_module_next_change_ps(wires->module) : NEVER;
}

void wires_plug_in(struct wires *wires, struct virtual_module *module, int64_t at_ps)
{
    virtual_module_free(wires->module);
    wires->module = module;
    wires->contention = (struct contention){0};
    virtual_module_see(module, at_ps, wires->levels);
}

void wires_clear(struct wires *wires)
{
    virtual_module_free(wires->module);
    *wires = (struct wires){0};
}

void wires_advance(struct wires *wires, int64_t to_ps)
{
    for (int64_t at_ps = next_change_ps(wires); at_ps <= to_ps; at_ps = next_change_ps(wires)) {
        resolve(wires, at_ps);
    }
}

void wires_drive(struct wires *wires, int64_t at_ps, pin_set levels, pin_set driven)
{
    wires_advance(wires, at_ps);
    wires->pico = (struct pin_drive){driven, levels & driven};
    resolve(wires, at_ps);
}

pin_set wires_sample(struct wires *wires, int64_t at_ps, int64_t *valid_until_ps)
{
    wires_advance(wires, at_ps);
    if (at_ps < wires->changed_ps + SYNCHRONISER_PS) {
        *valid_until_ps = wires->changed_ps + SYNCHRONISER_PS;
        return wires->levels_before;
    }
    *valid_until_ps = next_change_ps(wires);
    return wires->levels;
}
