/* How fast the unit is: its access time, the datasheet's minimum, and sweeps down to failure. */
#include <string.h>

#include "cases/unit/chips.h"

/* A sweep takes every tick up to here, and longer times an eighth apart. */
#define FINE_TICKS 40
#define MAX_STEPS 64
#define SHMOO_SIDE 8

/* Every line changes from each byte to the next, and from the background to the pattern. */
static const uint8_t pattern[MAX_PROBE_BYTES] = {0x55, 0xAA, 0x55, 0xAA};
static const uint8_t background[MAX_PROBE_BYTES] = {0xAA, 0x55, 0xAA, 0x55};

struct swept_phase {
    const char *name;
    enum link_phase phase;
    enum measure measure;
    bool reading;
};

static const struct swept_phase data_setup = {"data setup", PHASE_DATA_SETUP, MEASURE_DATA_SETUP};
static const struct swept_phase write_strobe = {"write strobe", PHASE_WRITE_STROBE,
                                                MEASURE_WRITE_STROBE};
static const struct swept_phase write_gap = {"write gap", PHASE_WRITE_GAP, MEASURE_WRITE_GAP};
static const struct swept_phase read_strobe = {"read strobe", PHASE_READ_STROBE,
                                               MEASURE_READ_STROBE, true};
static const struct swept_phase read_gap = {"read gap", PHASE_READ_GAP, MEASURE_READ_GAP, true};
static const struct swept_phase address_setup = {"address setup", PHASE_ADDRESS_SETUP,
                                                 MEASURE_ADDRESS_SETUP};

/* Steps that write or read the pattern at a timing, and do the other at the relaxed one. */
static struct probe add_trial(const struct link_timing *timing, bool reading)
{
    if (reading) {
        chip_write(pattern, NULL);
        return chip_read(timing);
    }
    chip_write(background, NULL);
    size_t achieved = chip_write(pattern, timing).achieved;
    return (struct probe){achieved, chip_read(NULL).bytes};
}

/* A unit that is driven too fast may hang, and the trials after that never run. */
static bool trial_passed(const struct rig_response *response, struct probe trial)
{
    size_t count = chip_of(rig_module())->probe_bytes;
    return trial.bytes + count <= response->output_size &&
           memcmp(response->output + trial.bytes, pattern, count) == 0;
}

static int64_t achieved_ps(const struct rig_response *response, struct probe trial,
                           enum link_phase phase, uint32_t asked_ns)
{
    struct link_timing achieved;
    if (trial.achieved + sizeof achieved > response->output_size) {
        return asked_ns * PS_PER_NS;
    }
    memcpy(&achieved, response->output + trial.achieved, sizeof achieved);
    return achieved.phase_ns[phase] * PS_PER_NS;
}

static const char *symbol_of(enum measure measure)
{
    for (size_t i = 0; i < rig_module()->limit_count; i++) {
        if (rig_module()->limits[i].measure == measure) {
            return rig_module()->limits[i].symbol;
        }
    }
    return NULL;
}

/* What the datasheet lets a unit ask of this phase, with the cycle and the access time allowed for.
 */
static int64_t allowed_ps(const struct swept_phase *swept)
{
    bool limited = module_min_ps(rig_module(), swept->measure) != NO_TIME;
    return limited ? unit_minimum_timing().phase_ns[swept->phase] * PS_PER_NS : NO_TIME;
}

static uint32_t step_below(uint32_t time_ns, int64_t landmark_ps)
{
    uint32_t tick_ns = unit_tick_ns();
    uint32_t ticks = (time_ns + tick_ns - 1) / tick_ns;
    uint32_t next_ns =
        tick_ns * (ticks > FINE_TICKS ? MAX(ticks - ticks / 8, FINE_TICKS) : ticks - 1);
    bool steps_over = landmark_ps < time_ns * PS_PER_NS && landmark_ps > next_ns * PS_PER_NS;
    return steps_over ? (uint32_t)(landmark_ps / PS_PER_NS) : next_ns;
}

static void sweep(const struct swept_phase *swept)
{
    struct figure figure = {
        swept->name, symbol_of(swept->measure), allowed_ps(swept), NO_TIME, NO_TIME, true};
    struct link_timing timing = unit_relaxed_timing();
    uint32_t *time_ns = &timing.phase_ns[swept->phase];
    uint32_t asked_ns[MAX_STEPS];
    struct probe trials[MAX_STEPS];
    size_t count = 0;
    unit_start();
    for (; *time_ns > 0 && count < MAX_STEPS; *time_ns = step_below(*time_ns, figure.limit_ps)) {
        asked_ns[count] = *time_ns;
        trials[count++] = add_trial(&timing, swept->reading);
    }

    const struct rig_response *response = rig_response();

    for (size_t i = 0; i < count && figure.fails_ps == NO_TIME; i++) {
        *(trial_passed(response, trials[i]) ? &figure.value_ps : &figure.fails_ps) =
            achieved_ps(response, trials[i], swept->phase, asked_ns[i]);
    }
    cr_assert(figure.value_ps != NO_TIME, "read-back fails even with a %s of %s", swept->name,
              duration_text(figure.fails_ps).text);
    unit_report_figure(figure);
    cr_assert(figure.limit_ps == NO_TIME || figure.fails_ps < figure.limit_ps,
              "weak %s: the unit needs %s, and must work with %s (%s)", swept->name,
              duration_text(figure.value_ps).text, duration_text(figure.limit_ps).text,
              figure.symbol);
}

static bool has_limits(const struct module_spec *module)
{
    return chip_is_readable(module) && module_min_ps(module, MEASURE_WRITE_STROBE) != NO_TIME;
}

/* A chip that takes one byte at a time has no gap that the rig's engine sets. */
static bool takes_bursts(const struct module_spec *module)
{
    return chip_is_readable(module) && !chip_of(module)->pace_us;
}

Test(unit, access,
     UNIT_CASE(RANK_TIMING, "The read access time is within the datasheet's",
               .applies = chip_is_readable))
{
    unit_start();
    add_trial(NULL, true);
    add_trial(NULL, false);

    unit_response();

    unit_judge_time("access", rig_timing(rig_decode(), MEASURE_ACCESS));
}

Test(unit, minimum_timing,
     UNIT_CASE(RANK_TIMING, "RAM is written and read with every phase at the datasheet's minimum",
               .applies = has_limits))
{
    struct link_timing minimum = unit_minimum_timing();
    unit_start();
    struct probe written = add_trial(&minimum, false);
    struct probe read = add_trial(&minimum, true);

    const struct rig_response *response = rig_response();

    cr_assert(trial_passed(response, written), "writes fail at the datasheet's minimum timing");
    cr_assert(trial_passed(response, read), "reads fail at the datasheet's minimum timing");
}

#define SWEEP_CASE(phase, what, condition)                                        \
    Test(unit, sweep_##phase,                                                     \
         UNIT_CASE(RANK_SWEEP, "The " what " is shortened until read-back fails", \
                   .applies = (condition)))                                       \
    {                                                                             \
        sweep(&(phase));                                                          \
    }

SWEEP_CASE(address_setup, "address setup", chip_is_readable)
SWEEP_CASE(data_setup, "data setup", chip_is_readable)
SWEEP_CASE(write_strobe, "write strobe", chip_is_readable)
SWEEP_CASE(write_gap, "gap between writes", takes_bursts)
SWEEP_CASE(read_strobe, "read strobe", chip_is_readable)
SWEEP_CASE(read_gap, "gap between reads", takes_bursts)

/* From the relaxed time, or twice the limit if that is less, in even steps down to one tick. */
static uint32_t axis_ns(const struct swept_phase *swept, uint32_t place)
{
    int64_t limit_ps = allowed_ps(swept);
    uint32_t top_ns = unit_relaxed_timing().phase_ns[swept->phase];
    top_ns = limit_ps == NO_TIME ? top_ns : MIN(top_ns, (uint32_t)(2 * limit_ps / PS_PER_NS));
    uint32_t top_ticks = MAX(top_ns / unit_tick_ns(), SHMOO_SIDE);
    return unit_tick_ns() * (top_ticks - place * (top_ticks - 1) / (SHMOO_SIDE - 1));
}

static void add_axis(json_object *plot, const char *key, const struct swept_phase *swept)
{
    json_object *axis = json_add_object(plot, key);
    json_set_text(axis, "name", swept->name);
    json_set_ns(axis, "limit_ns", allowed_ps(swept));
    json_object *values = json_add_array(axis, "values_ns");
    for (uint32_t i = 0; i < SHMOO_SIDE; i++) {
        json_object_array_add(values, json_object_new_int((int)axis_ns(swept, i)));
    }
}

/* The sweeps judge the unit. This shows how two of their phases act together. */
Test(unit, shmoo,
     UNIT_CASE(RANK_SWEEP, "Writes are tried over a grid of strobe and data setup",
               .applies = chip_is_readable))
{
    struct probe trials[SHMOO_SIDE][SHMOO_SIDE];
    struct link_timing timing = unit_relaxed_timing();
    unit_start();
    struct probe relaxed = add_trial(NULL, false);
    for (size_t y = 0; y < SHMOO_SIDE; y++) {
        for (size_t x = 0; x < SHMOO_SIDE; x++) {
            timing.phase_ns[PHASE_WRITE_STROBE] = axis_ns(&write_strobe, (uint32_t)x);
            timing.phase_ns[PHASE_DATA_SETUP] = axis_ns(&data_setup, (uint32_t)y);
            trials[y][x] = add_trial(&timing, false);
        }
    }

    const struct rig_response *response = rig_response();

    cr_assert(trial_passed(response, relaxed), "read-back fails even at a relaxed timing");
    json_object *plot = json_object_new_object();
    json_set_text(plot, "name", "shmoo");
    add_axis(plot, "x", &write_strobe);
    add_axis(plot, "y", &data_setup);
    json_object *rows = json_add_array(plot, "rows");
    for (size_t y = 0; y < SHMOO_SIDE; y++) {
        char row[SHMOO_SIDE + 1] = "";
        for (size_t x = 0; x < SHMOO_SIDE; x++) {
            row[x] = trial_passed(response, trials[y][x]) ? '+' : '-';
        }
        json_append_text(rows, row);
    }
    unit_report(plot);
}
