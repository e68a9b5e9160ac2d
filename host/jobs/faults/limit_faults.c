#include "host/jobs/faults/limit_faults.h"

#include "host/bench/timing_plan.h"
#include "host/jobs/faults/burst.h"
#include "host/judge/capture/capture.h"

#define TICK_PS (LINK_WAVE_TICK_NS * PS_PER_NS)
#define FASTEST_RATE_HZ 1000000000

/* The firmware has room for a wave of this length beside any case. */
#define LONGEST_WAVE_NS 40000

/* How far an interval can shrink before it becomes another one. */
enum floor {
    NO_WAVE,
    ANY_LENGTH,
    DOWN_TO_ZERO,
    DOWN_TO_A_SAMPLE,
    DOWN_TO_TWO_PHASES
};

static enum floor floor_of(enum measure measure, enum bus bus)
{
    bool spi = bus_is_spi(bus);
    switch (measure) {
    case MEASURE_ADDRESS_SETUP:
    case MEASURE_ADDRESS_HOLD:
    case MEASURE_WRITE_SELECT_HOLD:
        return ANY_LENGTH;
    case MEASURE_CYCLE:
        return DOWN_TO_TWO_PHASES;
    case MEASURE_READ_STROBE:
    case MEASURE_READ_GAP:
    case MEASURE_READ_CYCLE:
        return spi ? NO_WAVE : DOWN_TO_A_SAMPLE; /* there it takes a chip's own read command */
    case MEASURE_SELECT_SETUP:
    case MEASURE_SELECT_HOLD:
        return spi ? DOWN_TO_ZERO : ANY_LENGTH;
    case MEASURE_DATA_HOLD:
    case MEASURE_LATCH_ADDRESS_HOLD:
        return spi ? DOWN_TO_A_SAMPLE : DOWN_TO_ZERO;
    case MEASURE_DATA_SETUP:
    case MEASURE_LATCH_ADDRESS_SETUP:
        return spi ? DOWN_TO_ZERO : DOWN_TO_A_SAMPLE;
    case MEASURE_RESET_RECOVERY:
        return bus == BUS_I2C ? NO_WAVE : DOWN_TO_A_SAMPLE;
    case MEASURE_NONE:
    case MEASURE_CLOCK_TO_DATA:
    case MEASURE_VCC_TO_VDD_OFF:
    case MEASURE_COMMAND_WAIT:
    case MEASURE_RAM_READ_STROBE:
    case MEASURE_RAM_READ_CYCLE:
        return NO_WAVE;
    default:
        return measure_kind(measure)->set_by_module ? NO_WAVE : DOWN_TO_A_SAMPLE;
    }
}

static int64_t rounded_down(int64_t value, int64_t step)
{
    return value - (value % step + step) % step;
}

/* The length nearest to the limit that is a failure wherever the samples fall. */
static int64_t breach_ps(const struct limit *limit, int64_t period_ps)
{
    if (limit->measure == MEASURE_DATA_VALID) {
        return -rounded_down(rounded_down(-limit->max_ps - period_ps, period_ps), TICK_PS);
    }
    int64_t length_ps = rounded_down(rounded_down(limit->min_ps - period_ps, period_ps), TICK_PS);
    return MIN(length_ps, LONGEST_WAVE_NS * PS_PER_NS);
}

/* The slowest rate from the usual one up that can prove a breach, or 0. */
static uint64_t rate_to_prove_hz(const struct limit *limit, enum floor floor)
{
    for (uint64_t hz = USUAL_SAMPLE_RATE_HZ; hz <= FASTEST_RATE_HZ; hz *= 2) {
        int64_t period_ps = sample_period_ps_at(hz);
        int64_t least_ps = floor == DOWN_TO_ZERO         ? 0
                           : floor == DOWN_TO_TWO_PHASES ? 2 * MAX(period_ps, TICK_PS)
                                                         : period_ps;
        if (floor == ANY_LENGTH || breach_ps(limit, period_ps) >= least_ps) {
            return hz;
        }
    }
    return 0;
}

static void shape_cycles(struct burst *burst, enum measure measure, int ns)
{
    burst->reading = measure == MEASURE_READ_STROBE || measure == MEASURE_READ_GAP ||
                     measure == MEASURE_READ_CYCLE;
    if (measure == MEASURE_CYCLE || measure == MEASURE_READ_CYCLE || measure == MEASURE_BYTE_PACE) {
        burst->strobe_ns = (int)rounded_down(ns / 2, LINK_WAVE_TICK_NS);
        burst->gap_ns = ns - burst->strobe_ns;
    } else if (measure == MEASURE_WRITE_STROBE || measure == MEASURE_READ_STROBE) {
        burst->strobe_ns = ns;
    } else {
        burst->gap_ns = ns;
    }
    burst->data_setup_ns = MIN(burst->data_setup_ns, burst->strobe_ns);
}

static struct burst burst_with(enum measure measure, enum bus bus, int ns)
{
    struct burst burst = burst_relaxed(bus);
    /* On SPI a byte begins as its first strobe ends. */
    int begin_ns = bus_is_spi(bus) ? burst.strobe_ns : 0;
    const struct {
        enum measure measure;
        int *time_ns;
        int value_ns;
    } moves[] = {
        {MEASURE_DATA_SETUP, &burst.data_setup_ns, ns},
        {MEASURE_DATA_HOLD, &burst.data_setup_ns, burst.strobe_ns + burst.gap_ns - ns},
        {MEASURE_DATA_VALID, &burst.data_setup_ns, burst.strobe_ns - ns},
        {MEASURE_ADDRESS_SETUP, &burst.dc_flip_ns, -burst.strobe_ns - ns},
        {MEASURE_ADDRESS_HOLD, &burst.dc_flip_ns, ns},
        {MEASURE_LATCH_ADDRESS_SETUP, &burst.dc_flip_ns, -ns},
        {MEASURE_LATCH_ADDRESS_HOLD, &burst.dc_flip_ns, ns},
        {MEASURE_SELECT_SETUP, &burst.select_lead_ns, ns - begin_ns},
        {MEASURE_SELECT_HOLD, &burst.select_lag_ns, ns},
        {MEASURE_WRITE_SELECT_HOLD, &burst.select_lag_ns, ns},
        {MEASURE_DESELECT, &burst.restart_ns, ns},
        {MEASURE_SELECT_PULSE, &burst.select_lead_ns, -2 * burst.strobe_ns - burst.gap_ns + ns},
        {MEASURE_DESELECT_TO_WRITE, &burst.select_lag_ns, -burst.strobe_ns - ns},
        {MEASURE_START_HOLD, &burst.select_lead_ns, ns},
        {MEASURE_START_SETUP, &burst.restart_in_ns, ns},
        {MEASURE_STOP_SETUP, &burst.select_lag_ns, ns},
        {MEASURE_BUS_FREE, &burst.restart_ns, ns},
        {MEASURE_RESET_RECOVERY, &burst.reset_end_ns, ns - begin_ns},
    };
    burst.reading = measure == MEASURE_SELECT_HOLD && !bus_is_spi(bus);
    burst.select_lag_ns = measure == MEASURE_SELECT_PULSE ? 0 : burst.select_lag_ns;
    for (size_t i = 0; i < COUNT_OF(moves); i++) {
        if (moves[i].measure == measure) {
            *moves[i].time_ns = moves[i].value_ns;
            return burst;
        }
    }
    shape_cycles(&burst, measure, ns);
    return burst;
}

static struct fault *fault_for(const struct profile_bus *bus, const struct limit *limit,
                               uint64_t rate_hz)
{
    enum measure measure = limit->measure;
    int64_t length_ps = breach_ps(limit, sample_period_ps_at(rate_hz));
    int length_ns = (int)(length_ps / PS_PER_NS);
    g_autofree char *name = g_strconcat(measure == MEASURE_DATA_VALID ? "long-" : "short-",
                                        measure_kind(measure)->name, NULL);
    struct fault *fault = fault_new(name, bus->bus);
    fault->about = g_strdup_printf("%s is made %s", limit->symbol, duration_text(length_ps).text);
    fault->edit.rate_hz = rate_hz;
    fault->case_name = g_strdup(USUAL_FAULT_CASE);
    fault->caught_by = g_strdup(limit->symbol);
    if (measure == MEASURE_RESET_LOW || measure == MEASURE_RESET_TO_VCC) {
        reset_add_step(fault->edit.scripts[AFTER_INIT],
                       measure == MEASURE_RESET_LOW ? SIGNAL_RES : SIGNAL_VCC_EN, length_ns);
    } else {
        struct burst burst = burst_with(measure, bus->bus, length_ns);
        burst_add_step(fault->edit.scripts[AFTER_INIT], bus, &burst);
    }
    return fault;
}

void limit_faults_add(GPtrArray *faults, const struct profile_bus *bus)
{
    for (size_t i = 0; i < bus->spec.limit_count; i++) {
        const struct limit *limit = &bus->spec.limits[i];
        enum floor floor = floor_of(limit->measure, bus->bus);
        int64_t bound_ps = limit->measure == MEASURE_DATA_VALID ? limit->max_ps : limit->min_ps;
        uint64_t rate_hz =
            floor != NO_WAVE && bound_ps != NO_TIME ? rate_to_prove_hz(limit, floor) : 0;
        if (rate_hz) {
            g_ptr_array_add(faults, fault_for(bus, limit, rate_hz));
        }
    }
}
