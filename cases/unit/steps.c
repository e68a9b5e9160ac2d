#include "cases/unit/unit.h"

/* The longest that any of the controllers is known to want. */
#define RESET_PULSE_US 10000
#define RESET_RECOVERY_US 50000

/* The Pico samples a tick before the strobe ends, through its synchroniser and any transceiver. */
#define READ_SAMPLING_NS 48

uint32_t unit_tick_ns(void)
{
    return (uint32_t)MAX(case_context.tick_ps / PS_PER_NS, 1);
}

static uint32_t in_ticks_ns(int64_t time_ps)
{
    int64_t tick_ps = unit_tick_ns() * PS_PER_NS;
    return (uint32_t)MAX((time_ps + tick_ps - 1) / tick_ps, 1) * unit_tick_ns();
}

struct link_timing unit_relaxed_timing(void)
{
    struct link_timing timing = case_context.timing;
    /* Without limits the rig's timing is a guess on the slow side already. */
    if (module_min_ps(rig_module(), MEASURE_WRITE_STROBE) <= 0) {
        return timing;
    }
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        timing.phase_ns[phase] = MIN(2 * timing.phase_ns[phase], LINK_LONGEST_PHASE_NS);
    }
    return timing;
}

/* What the two phases lack for the shortest cycle is shared between them. */
static void fill_cycle(uint32_t *strobe_ns, uint32_t *gap_ns)
{
    int64_t cycle_ps = module_min_ps(rig_module(), MEASURE_CYCLE);
    while ((*strobe_ns + *gap_ns) * PS_PER_NS < cycle_ps) {
        *(*strobe_ns < *gap_ns ? strobe_ns : gap_ns) += unit_tick_ns();
    }
}

struct link_timing unit_minimum_timing(void)
{
    static const struct {
        enum link_phase phase;
        enum measure measure;
    } limits[] = {{PHASE_ADDRESS_SETUP, MEASURE_ADDRESS_SETUP},
                  {PHASE_SELECT_SETUP, MEASURE_SELECT_SETUP},
                  {PHASE_WRITE_STROBE, MEASURE_WRITE_STROBE},
                  {PHASE_WRITE_GAP, MEASURE_WRITE_GAP},
                  {PHASE_DATA_SETUP, MEASURE_DATA_SETUP},
                  {PHASE_READ_STROBE, MEASURE_READ_STROBE},
                  {PHASE_READ_GAP, MEASURE_READ_GAP}};
    struct link_timing timing = unit_relaxed_timing();
    uint32_t *ns = timing.phase_ns;
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        int64_t min_ps = module_min_ps(rig_module(), limits[i].measure);
        ns[limits[i].phase] = min_ps == NO_TIME ? ns[limits[i].phase] : in_ticks_ns(min_ps);
    }
    int64_t access_ps = module_max_ps(rig_module(), MEASURE_ACCESS);
    if (access_ps != NO_TIME) {
        ns[PHASE_READ_STROBE] =
            MAX(ns[PHASE_READ_STROBE], in_ticks_ns(access_ps + READ_SAMPLING_NS * PS_PER_NS));
    }
    fill_cycle(&ns[PHASE_WRITE_STROBE], &ns[PHASE_WRITE_GAP]);
    fill_cycle(&ns[PHASE_READ_STROBE], &ns[PHASE_READ_GAP]);
    return timing;
}

void unit_power_on(void)
{
    struct link_timing relaxed = unit_relaxed_timing();
    if (bus_can_read(rig_module())) {
        rig_set_timing(&relaxed);
    }
    rig_power_on();
}

void unit_start(void)
{
    unit_power_on();
    rig_init();
}

void unit_release_reset(void)
{
    rig_delay_us(RESET_PULSE_US);
    rig_set_reset(true);
    rig_delay_us(RESET_RECOVERY_US);
}

const struct rig_response *unit_response(void)
{
    const struct rig_response *response = rig_response();
    cr_assert(!response->driver_error, "the module did not respond: %s", response->driver_error);
    return response;
}

void unit_report_figure(struct figure figure)
{
    json_object *object = json_object_new_object();
    json_set_text(object, "name", figure.name);
    json_set_text(object, "symbol", figure.symbol);
    json_set_ns(object, "limit_ns", figure.limit_ps);
    json_set_ns(object, "value_ns", figure.value_ps);
    json_set_ns(object, "fails_ns", figure.fails_ps);
    json_set_flag(object, "swept", figure.swept);
    unit_report(object);
}

void unit_judge_time(const char *name, const struct timing *timing)
{
    if (!timing || timing->count == 0) {
        cr_skip_test("the analyzer saw no %s", name);
        return;
    }
    const struct limit *limit = timing->limit;
    struct short_text measured = duration_text(timing->worst.length_ps);
    struct short_text most = duration_text(MAX(limit->max_ps, 0));
    unit_report_figure(
        (struct figure){name, limit->symbol, limit->max_ps, timing->worst.length_ps, NO_TIME});
    cr_assert(timing->verdict != VERDICT_FAIL, "slow %s: %s is %s, and the datasheet allows %s",
              name, limit->symbol, measured.text, most.text);
    if (timing->verdict == VERDICT_INCONCLUSIVE) {
        cr_skip_test("%s is %s, too near its limit of %s for this analyzer; sample at %s",
                     limit->symbol, measured.text, most.text,
                     rate_text(timing->needed_rate_hz).text);
    }
}
