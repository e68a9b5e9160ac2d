#include "host/bench/live/wire_check.h"

#include "host/bench/pin_map.h"
#include "host/bench/program.h"
#include "host/bench/timing_plan.h"

#define FLIPS 4
#define FLIP_US 200
#define STEP_TIMEOUT_MS 10000
#define MOST_DEAD_PINS_TO_PAIR 4

#define PANEL_SUPPLY_PIN ((pin_set)1 << PANELRIG_PIN_VCC_EN)
#define LOGIC_SUPPLY_PIN ((pin_set)1 << PANELRIG_PIN_VDD_EN)

struct surveyor {
    struct live_bench *bench;
    struct link *link;
    const struct profile *profile;
    const struct profile_bus *bus;
    struct wire_survey *survey;
};

/* Slow enough for any analyzer on all of its channels. */
#define SURVEY_RATE_HZ 1000000

static bool run(struct link *link, const GByteArray *program, GError **error)
{
    struct link_outcome outcome;
    return link_load(link, program, error) &&
           link_run(link, (struct link_run){program->len, STEP_TIMEOUT_MS},
                    link->reply_timeout_ms + 3 * STEP_TIMEOUT_MS, &outcome, error) &&
           (outcome.stop != STOP_BAD_STEP ||
            bench_error(error, "the firmware refused to %s", step_description(outcome.step_type)));
}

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

static uint32_t all_channels(json_object *offer)
{
    uint32_t channels = 0;
    for (int channel = 0; channel < ANALYZER_MAX_CHANNELS; channel++) {
        channels |= (uint32_t)(offer_channel_name(offer, channel) != NULL) << channel;
    }
    return channels;
}

/* A buffered analyzer sends nothing until it is full, so it is given just a second to fill. */
static struct acquisition survey_acquisition(const struct live_bench *bench)
{
    const struct analyzer_entry *entry = &bench->file->analyzer;
    json_object *offer = analyzer_offer(bench->analyzer);
    uint64_t depth = entry->depth_samples;
    uint64_t rate_hz = offer_rate_up_to(offer, depth ? MIN(depth, SURVEY_RATE_HZ) : SURVEY_RATE_HZ);
    rate_hz = rate_hz ? rate_hz : entry->rate_hz;
    return (struct acquisition){rate_hz, all_channels(offer), -1, MIN(depth, rate_hz)};
}

/* From a fresh start each time, since the firmware switches off when the host is slow. */
static bool prepare(const struct surveyor *surveyor, bool powered, GError **error)
{
    const struct resolution coarse = {PS_PER_US, 0};
    struct link_timing timing = timing_plan(&surveyor->bus->spec, coarse, PS_PER_NS);
    g_autoptr(GByteArray) program = g_byte_array_new();
    program_add_setup(program, surveyor->profile, surveyor->bus, REFERENCE_DRIVER, &timing);
    if (powered) {
        program_add(program, STEP_POWER_ON, 0, NULL, 0);
    }
    return run(surveyor->link, program, error);
}

static bool move_pins(const struct surveyor *surveyor, pin_set pins, uint32_t *moved,
                      GError **error)
{
    struct live_bench *bench = surveyor->bench;
    struct acquisition acquisition = survey_acquisition(bench);
    g_autoptr(GByteArray) program = program_to_move(pins);
    g_auto(samples_t) samples = {0};
    if (!prepare(surveyor, pins != LOGIC_SUPPLY_PIN, error) ||
        !analyzer_start(bench->analyzer, acquisition, error) ||
        !run(surveyor->link, program, error) ||
        !analyzer_finish(bench->analyzer, &samples, error)) {
        return false;
    }
    *moved = pins == PANEL_SUPPLY_PIN
                 ? moved_channels(&samples, true) & wiring_channels(&bench->wiring, LINE(VCC_EN))
                 : moved_channels(&samples, false);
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
        bench_file_probes(surveyor->bench->file, &surveyor->bus->spec) & ~LINE(BUSY);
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

bool wires_survey(struct live_bench *bench, struct link *link, struct wire_survey *survey,
                  GError **error)
{
    *survey = (struct wire_survey){0};
    for (size_t i = 0; i < bench->file->profiles->len; i++) {
        const struct profile *profile = bench->file->profiles->pdata[i];
        for (size_t k = 0; k < profile->bus_count; k++) {
            struct surveyor surveyor = {bench, link, profile, &profile->buses[k], survey};
            if (bench->file->buses & 1U << profile->buses[k].bus && !survey_bus(&surveyor, error)) {
                return false;
            }
        }
    }
    return link_switch_off(link, error);
}
