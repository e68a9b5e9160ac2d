#include "host/bench/timing_plan.h"

#include "host/judge/profile/profile.h"

/* The Pico samples one tick before the strobe ends, through a synchroniser and any transceiver. */
#define READ_SAMPLING_PS (48 * PS_PER_NS)

/* Optional settings: a clock slower than the limits allow, and how long the pull-ups take. */
#define CLOCK_PERIOD_SETTING "scl_period_ns"
#define RISE_SETTING "rise_allowance_ns"

/* UM10204 has receivers bridge this much of SCL's fall themselves, but not every chip does. */
#define DATA_HOLD_PS (300 * PS_PER_NS)

struct planner {
    const struct module_spec *module;
    struct resolution resolution;
    int64_t tick_ps;
};

static int64_t round_up(int64_t value, int64_t step)
{
    return (value + step - 1) / step * step;
}

/* 0 if the profile has no such setting. */
static int64_t planner_setting_ps(const struct module_spec *module, const char *name_in_ns)
{
    const struct setting *setting = module_find_setting(module, name_in_ns);
    return setting ? (int64_t)(setting->value * PS_PER_NS) : 0;
}

static int64_t wanted_ps(const struct module_spec *module, enum measure measure)
{
    int64_t wanted = 0;
    for (size_t i = 0; i < module->limit_count; i++) {
        const struct limit *limit = &module->limits[i];
        if (limit->measure == measure) {
            wanted = MAX(wanted, MAX(limit->min_ps, limit->advised_min_ps));
        }
    }
    return wanted;
}

/* Sampling shortens an interval to whole periods, and skew may shorten it before that. */
static int64_t provable_ps(const struct planner *planner, int64_t limit_ps)
{
    struct resolution resolution = planner->resolution;
    int64_t shown_ps = limit_ps + planner_setting_ps(planner->module, BUS_MARGIN_SETTING) +
                       resolution_uncertainty_ps(resolution);
    int64_t shortest_ps = resolution_shortest_sample_ps(resolution);
    int64_t samples = round_up(shown_ps, shortest_ps) / shortest_ps;
    return round_up(samples * resolution.sample_period_ps + resolution.skew_ps, planner->tick_ps);
}

/* The shortest time, in whole ticks, that the analyzer can prove to keep a measure's minimum. */
static int64_t planner_least_ps(const struct planner *planner, enum measure measure)
{
    return provable_ps(planner, wanted_ps(planner->module, measure));
}

/* rig-fw/link/protocol.h says which link phase stands for which of I2C. */
static void plan_i2c(const struct planner *planner, int64_t phase_ps[PHASE_COUNT])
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

/* A strobe or a gap spans at least two samples, or it could be lost between them. */
static int64_t least_phase_ps(const struct planner *planner, enum measure measure)
{
    int64_t limit_ps = wanted_ps(planner->module, measure);
    if (limit_ps == 0) {
        limit_ps = MAX(planner_setting_ps(planner->module, ASSUMED_PHASE_SETTING), 1);
    }
    return provable_ps(planner, limit_ps);
}

/* What the two phases lack for a whole cycle is shared between them. */
static void fill_cycle(const struct planner *planner, enum measure cycle, int64_t *strobe_ps,
                       int64_t *gap_ps)
{
    int64_t lacking_ps = MAX(0, planner_least_ps(planner, cycle) - *strobe_ps - *gap_ps);
    int64_t half_ps = round_up(lacking_ps / 2, planner->tick_ps);
    *strobe_ps += half_ps;
    *gap_ps += lacking_ps - half_ps;
}

static void plan_cycles(const struct planner *planner, int64_t phase_ps[PHASE_COUNT])
{
    /* Data changes as the strobe begins, so the strobe is its set-up and the gap its hold. */
    phase_ps[PHASE_WRITE_STROBE] = MAX(least_phase_ps(planner, MEASURE_WRITE_STROBE),
                                       planner_least_ps(planner, MEASURE_DATA_SETUP));
    phase_ps[PHASE_WRITE_GAP] = MAX(least_phase_ps(planner, MEASURE_WRITE_GAP),
                                    planner_least_ps(planner, MEASURE_DATA_HOLD));
    fill_cycle(planner, MEASURE_CYCLE, &phase_ps[PHASE_WRITE_STROBE], &phase_ps[PHASE_WRITE_GAP]);
    phase_ps[PHASE_DATA_SETUP] = phase_ps[PHASE_WRITE_STROBE];

    int64_t access_ps = MAX(0, module_max_ps(planner->module, MEASURE_ACCESS));
    phase_ps[PHASE_READ_STROBE] = MAX(least_phase_ps(planner, MEASURE_READ_STROBE),
                                      provable_ps(planner, access_ps + READ_SAMPLING_PS));
    phase_ps[PHASE_READ_GAP] = least_phase_ps(planner, MEASURE_READ_GAP);
    phase_ps[PHASE_READ_STROBE] =
        MAX(phase_ps[PHASE_READ_STROBE], planner_least_ps(planner, MEASURE_RAM_READ_STROBE));
    static const enum measure cycles[] = {MEASURE_CYCLE, MEASURE_READ_CYCLE,
                                          MEASURE_RAM_READ_CYCLE};
    for (size_t i = 0; i < COUNT_OF(cycles); i++) {
        fill_cycle(planner, cycles[i], &phase_ps[PHASE_READ_STROBE], &phase_ps[PHASE_READ_GAP]);
    }
}

static void plan_framing(const struct planner *planner, int64_t phase_ps[PHASE_COUNT])
{
    int64_t strobe_ps = MIN(phase_ps[PHASE_WRITE_STROBE], phase_ps[PHASE_READ_STROBE]);
    phase_ps[PHASE_ADDRESS_SETUP] =
        MAX(planner_least_ps(planner, MEASURE_ADDRESS_SETUP),
            planner_least_ps(planner, MEASURE_LATCH_ADDRESS_SETUP) - strobe_ps);
    phase_ps[PHASE_SELECT_SETUP] = planner_least_ps(planner, MEASURE_SELECT_SETUP);
    phase_ps[PHASE_SELECT_HOLD] = MAX(planner_least_ps(planner, MEASURE_SELECT_HOLD),
                                      planner_least_ps(planner, MEASURE_SELECT_PULSE) - strobe_ps -
                                          phase_ps[PHASE_SELECT_SETUP]);
    phase_ps[PHASE_SELECT_HOLD] =
        MAX(phase_ps[PHASE_SELECT_HOLD], planner_least_ps(planner, MEASURE_WRITE_SELECT_HOLD));
    if (bus_is_spi(planner->module->bus)) {
        /* The clock's last high phase lasts only until CS rises. */
        phase_ps[PHASE_SELECT_HOLD] = MAX(phase_ps[PHASE_SELECT_HOLD], phase_ps[PHASE_WRITE_GAP]);
    }
    const int64_t until_next_burst_ps[] = {planner_least_ps(planner, MEASURE_ADDRESS_HOLD),
                                           planner_least_ps(planner, MEASURE_LATCH_ADDRESS_HOLD),
                                           planner_least_ps(planner, MEASURE_DESELECT_TO_WRITE),
                                           planner_least_ps(planner, MEASURE_DESELECT),
                                           phase_ps[PHASE_WRITE_GAP],
                                           phase_ps[PHASE_READ_GAP]};
    for (size_t i = 0; i < COUNT_OF(until_next_burst_ps); i++) {
        phase_ps[PHASE_DESELECT] = MAX(phase_ps[PHASE_DESELECT], until_next_burst_ps[i]);
    }
}

struct link_timing timing_plan(const struct module_spec *module, struct resolution resolution,
                               int64_t tick_ps)
{
    struct planner planner = {module, resolution, MAX(tick_ps, 1)};
    int64_t phase_ps[PHASE_COUNT] = {0};
    if (module->bus == BUS_I2C) {
        plan_i2c(&planner, phase_ps);
    } else {
        plan_cycles(&planner, phase_ps);
        plan_framing(&planner, phase_ps);
    }
    struct link_timing timing;
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        timing.phase_ns[phase] =
            (uint32_t)MIN(round_up(phase_ps[phase], PS_PER_NS) / PS_PER_NS, LINK_LONGEST_PHASE_NS);
    }
    return timing;
}

static double write_cycle_ns(struct link_timing timing)
{
    return timing.phase_ns[PHASE_WRITE_STROBE] + timing.phase_ns[PHASE_WRITE_GAP];
}

double timing_plan_slowdown(const struct module_spec *module, struct resolution resolution,
                            int64_t tick_ps)
{
    struct resolution usual = {.sample_period_ps = PS_PER_S / USUAL_SAMPLE_RATE_HZ};
    double slowdown = write_cycle_ns(timing_plan(module, resolution, tick_ps)) /
                      write_cycle_ns(timing_plan(module, usual, tick_ps));
    return MAX(slowdown, 1);
}
