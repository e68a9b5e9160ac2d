#include "host/bench/emulated/wires.h"

#include "rig-fw/api/panelrig/board.h"

#define PIN(name) ((pin_set)1 << PANELRIG_PIN_##name)
#define DATA_PINS ((pin_set)0xFF << PANELRIG_PIN_D0)
#define I2C_PINS (PIN(SDA) | PIN(SCL))
#define SHIFTED_PINS (DATA_PINS | PIN(WR) | PIN(RD) | PIN(DC) | PIN(CS) | PIN(RES))

/* Two cycles of the RP2040's input synchroniser, which rp2040js leaves out. */
#define SYNCHRONISER_PS (16 * PS_PER_NS)

static bool rail_is_turning(const struct wires *wires)
{
    return wires->rail_is_up != !!(wires->pico.levels & PIN(VDD_EN));
}

/* Under power a released data line keeps its level, and the I2C lines are pulled up to the rail. */
static pin_set released_levels(const struct wires *wires)
{
    return wires->rail_is_up ? (wires->levels & DATA_PINS) | I2C_PINS : 0;
}

/* What reaches the module's end of the wires. Outputs that meet the transceiver's are a clash. */
static struct pin_drive drive_from_pico(const struct wires *wires, bool *clashes)
{
    struct pin_drive drive = wires->pico;
    enum transceiver transceiver = wires->parts.transceiver;
    pin_set data_outputs = drive.driven & DATA_PINS;
    if (wires->parts.shifters_on_rail && !wires->rail_is_up) {
        drive.driven &= ~SHIFTED_PINS;
    } else if (transceiver != NO_TRANSCEIVER && !(drive.levels & PIN(DIR))) {
        *clashes = data_outputs;
        drive.driven &= ~DATA_PINS;
    } else if (transceiver == TRANSCEIVER_BY_DIR) {
        drive.levels |= wires->levels & DATA_PINS & ~data_outputs;
        drive.driven |= DATA_PINS;
    }
    drive.levels &= drive.driven;
    return drive;
}

/* Of two that drive a line, low wins. Two that both pull an open-drain line low do not fight. */
static struct pin_drive join(struct pin_drive a, struct pin_drive b, bool *clashes)
{
    pin_set driven = a.driven | b.driven;
    *clashes |= (a.driven & b.driven & (DATA_PINS | a.levels | b.levels)) != 0;
    return (struct pin_drive){driven, driven & ~((a.driven & ~a.levels) | (b.driven & ~b.levels))};
}

static struct pin_drive drive_of(struct virtual_module *module, int64_t at_ps)
{
    return module ? virtual_module_drive(module, at_ps) : (struct pin_drive){0};
}

static pin_set joined_levels(struct wires *wires, int64_t at_ps)
{
    bool clashes = false;
    struct pin_drive module = drive_of(wires->module, at_ps);
    struct pin_drive all = join(drive_from_pico(wires, &clashes), module, &clashes);
    if (wires->neighbour) {
        all = join(all, drive_of(wires->neighbour, at_ps), &clashes);
    }
    pin_set levels = all.levels | (released_levels(wires) & ~all.driven);
    /* A second panel that is selected takes, or answers, what is not meant for it. */
    clashes |= wires->neighbour && virtual_module_is_selected(wires->neighbour);
    if (clashes && !wires->contending && wires->contention.count++ == 0) {
        wires->contention.first_ps = at_ps;
    }
    wires->contending = clashes;
    wires->read_against_dir |= wires->parts.transceiver == TRANSCEIVER_OBLIGING &&
                               module.driven & DATA_PINS && wires->pico.levels & PIN(DIR);
    return wires->module ? virtual_module_bend_levels(wires->module, levels) : levels;
}

/* A module has power from when the rail is up until vdd_en falls. */
static void show(const struct wires *wires, struct virtual_module *module, int64_t at_ps)
{
    if (module) {
        virtual_module_see(module, at_ps, wires->levels & ~(wires->rail_is_up ? 0 : PIN(VDD_EN)));
    }
}

static void resolve(struct wires *wires, int64_t at_ps)
{
    bool rail_turns = rail_is_turning(wires) && at_ps >= wires->rail_turns_ps;
    wires->rail_is_up ^= rail_turns;
    pin_set levels = joined_levels(wires, at_ps);
    if (levels == wires->levels && !rail_turns) {
        return;
    }
    wires->levels_before = wires->levels;
    wires->levels = levels;
    wires->changed_ps = at_ps;
    show(wires, wires->module, at_ps);
    show(wires, wires->neighbour, at_ps);
    if (wires->listener.on_change && levels != wires->levels_before) {
        wires->listener.on_change(wires->listener.context, at_ps, levels);
    }
}

static int64_t next_change_ps(const struct wires *wires)
{
    int64_t next_ps = wires->module ? virtual_module_next_change_ps(wires->module) : NEVER;
    if (wires->neighbour) {
        next_ps = MIN(next_ps, virtual_module_next_change_ps(wires->neighbour));
    }
    return rail_is_turning(wires) ? MIN(next_ps, wires->rail_turns_ps) : next_ps;
}

void wires_plug_in(struct wires *wires, struct virtual_module *module, int64_t at_ps)
{
    virtual_module_free(wires->module);
    wires->module = module;
    wires->contention = (struct contention){0};
    wires->read_against_dir = false;
    wires_add_neighbour(wires, NULL, at_ps);
    show(wires, module, at_ps);
}

void wires_add_neighbour(struct wires *wires, struct virtual_module *neighbour, int64_t at_ps)
{
    virtual_module_free(wires->neighbour);
    wires->neighbour = neighbour;
    show(wires, neighbour, at_ps);
}

void wires_clear(struct wires *wires)
{
    virtual_module_free(wires->module);
    virtual_module_free(wires->neighbour);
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
    if ((wires->pico.levels ^ (levels & driven)) & PIN(VDD_EN)) {
        const struct bench_parts *parts = &wires->parts;
        wires->rail_turns_ps =
            at_ps + (wires->rail_is_up ? parts->rail_decay_ps : parts->rail_rise_ps);
    }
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
