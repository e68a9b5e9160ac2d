#include "host/bench/live/wire_check.h"

#include "host/bench/live/checkup_steps.h"
#include "host/bench/pin_map.h"
#include "host/bench/program.h"

#define FLIPS 4
#define FLIP_US 200
#define SLOW_RAIL_US 20000 /* so that a supply that is late does not pass for an open wire */
#define MOST_DEAD_PINS_TO_PAIR 4

#define PANEL_SUPPLY_PIN ((pin_set)1 << PANELRIG_PIN_VCC_EN)
#define LOGIC_SUPPLY_PIN ((pin_set)1 << PANELRIG_PIN_VDD_EN)

struct surveyor {
    struct live_bench *bench;
    struct link *link;
    struct wired_bus wired;
    bool harmless; /* the Pico is emulated */
    struct wire_survey *survey;
};

/* The panel supply must not be flipped, so the driver switches it on and off in good order. */
static GByteArray *program_to_move(pin_set pins)
{
    const struct link_flip flip = {pins, FLIP_US};
    GByteArray *program = g_byte_array_new();
    if (pins == PANEL_SUPPLY_PIN) {
        program_add(program, STEP_INIT, 0, NULL, 0);
        program_add(program, STEP_POWER_DOWN, 0, NULL, 0);
        return program;
    }
    for (int i = 0; i < FLIPS; i++) {
        program_add(program, STEP_FLIP_PINS, 0, &flip, sizeof flip);
        program_add(program, STEP_DELAY, 0, &flip.time_us, sizeof flip.time_us);
    }
    return program;
}

/* A floating probe picks up noise, so only the very number of flips counts as a move. */
static uint32_t moved_channels(const struct samples *samples, bool any_edge_counts)
{
    uint32_t moved = 0;
    for (int channel = 0; channel < ANALYZER_MAX_CHANNELS; channel++) {
        size_t edges = 0;
        for (size_t i = 1; i < samples->change_count; i++) {
            edges += (samples->changes[i].levels ^ samples->changes[i - 1].levels) >> channel & 1;
        }
        moved |= (uint32_t)(any_edge_counts ? edges > 0 : edges == (size_t)2 * FLIPS) << channel;
    }
    return moved;
}

/* From a fresh start each time, since the firmware switches off when the host is slow. */
static bool prepare(const struct surveyor *surveyor, bool powered, GError **error)
{
    g_autoptr(GByteArray) program = checkup_program(surveyor->wired);
    if (powered) {
        program_add(program, STEP_POWER_ON, 0, NULL, 0);
    }
    checkup_add_delay(program, SLOW_RAIL_US);
    return checkup_run(surveyor->link, program, NULL, error);
}

/* BUSY may answer to reset and the supply, and pull-ups follow the rail. A true short shows from
 * its other end. */
static uint32_t without_echoes(const struct wiring *wiring, pin_set pins, uint32_t moved)
{
    signal_set echoes = LINE(BUSY) | (pins == LOGIC_SUPPLY_PIN ? LINE(SDA) | LINE(SCL) : 0);
    uint32_t others = moved & ~wiring_channels(wiring, echoes);
    bool may_echo = pins & (LOGIC_SUPPLY_PIN | (pin_set)1 << PANELRIG_PIN_RES);
    return may_echo && others ? others : moved;
}

static bool move_pins(const struct surveyor *surveyor, pin_set pins, uint32_t *moved,
                      GError **error)
{
    struct live_bench *bench = surveyor->bench;
    struct acquisition acquisition = checkup_slow_acquisition(bench);
    g_autoptr(GByteArray) program = program_to_move(pins);
    g_auto(samples_t) samples = {0};
    if (!prepare(surveyor, pins != LOGIC_SUPPLY_PIN, error) ||
        !analyzer_start(bench->analyzer, acquisition, error) ||
        !checkup_run(surveyor->link, program, NULL, error) ||
        !analyzer_finish(bench->analyzer, &samples, error)) {
        return false;
    }
    *moved = pins == PANEL_SUPPLY_PIN
                 ? moved_channels(&samples, true) & wiring_channels(&bench->wiring, LINE(VCC_EN))
                 : without_echoes(&bench->wiring, pins, moved_channels(&samples, false));
    return true;
}

/* Two shorted pins that rest at one level may hold each other there, until both are flipped. */
static bool try_pairs(const struct surveyor *surveyor, pin_set dead, GError **error)
{
    for (; dead && __builtin_popcount(dead) <= MOST_DEAD_PINS_TO_PAIR; dead &= dead - 1) {
        for (pin_set rest = dead & (dead - 1); rest; rest &= rest - 1) {
            int first = __builtin_ctz(dead);
            int second = __builtin_ctz(rest);
            uint32_t moved = 0;
            if (!move_pins(surveyor, 1U << first | 1U << second, &moved, error)) {
                return false;
            }
            surveyor->survey->moved_channels[first] |= moved;
            surveyor->survey->moved_channels[second] |= moved;
        }
    }
    return true;
}

static bool survey_bus(const struct surveyor *surveyor, GError **error)
{
    struct wire_survey *survey = surveyor->survey;
    signal_set probed =
        bench_file_probes(surveyor->bench->file, &surveyor->wired.bus->spec) & ~LINE(BUSY);
    if (!surveyor->harmless && !profile_check_harmless(surveyor->wired.profile, NULL)) {
        probed &= ~LINE(VCC_EN); /* only a start-up by the driver moves it */
    }
    pin_set dead = 0;
    for (signal_set rest = probed; rest; rest &= rest - 1) {
        int pin = signal_pin((enum signal)__builtin_ctz(rest));
        if (survey->tested_pins & 1U << pin) {
            continue;
        }
        if (!move_pins(surveyor, 1U << pin, &survey->moved_channels[pin], error)) {
            return false;
        }
        survey->tested_pins |= 1U << pin;
        dead |= survey->moved_channels[pin] ? 0 : 1U << pin;
    }
    return try_pairs(surveyor, dead & ~(PANEL_SUPPLY_PIN | LOGIC_SUPPLY_PIN), error);
}

bool wires_survey(struct live_bench *bench, struct link *link, bool harmless,
                  struct wire_survey *survey, GError **error)
{
    *survey = (struct wire_survey){0};
    g_autoptr(GArray) buses = wired_buses(bench->file);
    for (size_t i = 0; i < buses->len; i++) {
        struct surveyor surveyor = {bench, link, g_array_index(buses, struct wired_bus, i),
                                    harmless, survey};
        if (!survey_bus(&surveyor, error)) {
            return false;
        }
    }
    return link_switch_off(link, error);
}
