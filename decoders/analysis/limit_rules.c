#include "decoders/analysis/limit_rules.h"

#include "decoders/core/rules.h"

#include <stdio.h>

/* With this many samples in the shortest phase, no edge is lost and their order is sure. */
#define SAMPLES_PER_PHASE_NEEDED 4
/* Lost clocks leave a selection with whole bytes one time in eight, but not this often in a row. */
#define WHOLE_SELECTIONS_TO_TRUST 4
/* Fewer pulses of data without a clock than one in so many clocks are glitches. */
#define CLOCKS_AN_UNCLOCKED_PULSE 16
#define BYTES_A_FALSE_CONDITION 4
#define SAMPLES_PER_ALIASED_PHASE 16

static void report_advice(struct result *result, const struct timing *timing,
                          const struct measures *measures)
{
    const struct limit *limit = timing->limit;
    struct interval shortest = measures->of[limit->measure].shortest;
    int64_t uncertainty_ps = resolution_uncertainty_ps(result->resolution);
    if (timing->count > 0 && timing->verdict != VERDICT_FAIL &&
        shortest.length_ps + uncertainty_ps <= limit->advised_min_ps) {
        findings_add(&result->findings, &rule_timing_advice, shortest.at_ps,
                     "%s was %s, under the advised %s", limit->symbol,
                     duration_text(shortest.length_ps).text,
                     duration_text(limit->advised_min_ps).text);
    }
}

/* A bad reset breaks the power sequence as well as a limit, so it is a finding too. */
static void report_bad_reset(struct result *result, const struct timing *timing)
{
    enum measure measure = timing->limit->measure;
    if (timing->verdict != VERDICT_FAIL || timing->worst.length_ps >= timing->limit->min_ps) {
        return;
    }
    struct short_text seen = duration_text(timing->worst.length_ps);
    struct short_text needed = duration_text(timing->limit->min_ps);
    if (measure == MEASURE_RESET_LOW) {
        findings_add(&result->findings, &rule_reset_too_short, timing->worst.at_ps,
                     "reset was low for %s of the %s needed", seen.text, needed.text)
            ->symbol = timing->limit->symbol;
    } else if (measure == MEASURE_RESET_RECOVERY) {
        findings_add(&result->findings, &rule_traffic_after_reset, timing->worst.at_ps,
                     "a write began %s after reset, before %s had passed", seen.text, needed.text)
            ->symbol = timing->limit->symbol;
    }
}

/* The worst of the limits that hold only if an unclear table is read this way. */
static struct timing judge_reading(const struct result *result, const struct measures *measures,
                                   int reading, struct limit *as_read)
{
    struct timing worst = {.verdict = VERDICT_PASS};
    for (size_t i = 0; i < result->module->limit_count; i++) {
        struct limit limit = result->module->limits[i];
        limit.min_ps = limit.reading_min_ps;
        limit.max_ps = NO_TIME;
        struct timing timing = timing_judge(&limit, measures, result->resolution, result->decision);
        if (limit.reading == reading && timing.verdict > worst.verdict) {
            *as_read = limit;
            worst = timing;
        }
    }
    worst.limit = as_read;
    return worst;
}

static void judge_readings(struct result *result, const struct measures *measures,
                           struct notes *doubts)
{
    struct limit limits[2];
    struct timing one = judge_reading(result, measures, 1, &limits[0]);
    struct timing other = judge_reading(result, measures, 2, &limits[1]);
    if (one.verdict == VERDICT_PASS || other.verdict == VERDICT_PASS) {
        return;
    }
    char seen[180];
    snprintf(seen, sizeof seen, "%.20s is %s and %.20s is %s, where one of them needs %s",
             one.limit->symbol, duration_text(one.worst.length_ps).text, other.limit->symbol,
             duration_text(other.worst.length_ps).text, duration_text(one.limit->min_ps).text);
    if (one.verdict == VERDICT_FAIL && other.verdict == VERDICT_FAIL) {
        findings_add(&result->findings, &rule_both_readings, one.worst.at_ps, "%s", seen);
    } else {
        notes_add(doubts, "%s; that is too close to tell, so sample faster", seen);
    }
}

void judge_timings(struct result *result, const struct measures *measures, struct notes *doubts)
{
    const struct module_spec *module = result->module;
    result->timings = allocate_zeroed(module->limit_count * sizeof *result->timings);
    for (size_t i = 0; i < module->limit_count; i++) {
        result->timings[i] =
            timing_judge(&module->limits[i], measures, result->resolution, result->decision);
        report_advice(result, &result->timings[i], measures);
        report_bad_reset(result, &result->timings[i]);
    }
    judge_readings(result, measures, doubts);
}

/* Unless the analyzer is fast enough to prove such a phase itself illegal. */
static bool has_phase_under(const struct result *result, const struct measures *measures,
                            double samples)
{
    static const enum measure phases[] = {MEASURE_WRITE_STROBE, MEASURE_WRITE_GAP,
                                          MEASURE_READ_STROBE, MEASURE_READ_GAP};
    int64_t period_ps = result->resolution.sample_period_ps;
    int64_t provable_ps = period_ps + resolution_uncertainty_ps(result->resolution);
    for (size_t i = 0; i < COUNT_OF(phases); i++) {
        const struct measure_extremes *phase = &measures->of[phases[i]];
        if (phase->count > 0 && (double)phase->shortest.length_ps < samples * (double)period_ps &&
            module_min_ps(result->module, phases[i]) < provable_ps) {
            return true;
        }
    }
    return false;
}

/*
 * A clock near the sample rate looks like a slow one, but its data gives it away by pulsing between
 * the edges that are left. That counts only where a legal clock is too fast for the analyzer.
 */
static bool data_outruns_clock(const struct result *result, const struct measures *measures)
{
    const struct measure_extremes *pulses = &measures->of[MEASURE_UNCLOCKED_DATA];
    int64_t period_ps = result->resolution.sample_period_ps;
    return pulses->count > 0 &&
           pulses->count * CLOCKS_AN_UNCLOCKED_PULSE >= measures->of[MEASURE_WRITE_STROBE].count &&
           pulses->shortest.length_ps < SAMPLES_PER_PHASE_NEEDED * period_ps &&
           module_min_ps(result->module, MEASURE_WRITE_STROBE) < period_ps;
}

/* On I2C the same shows as a START or STOP wherever the clock's low phase was lost. */
static bool conditions_outrun_clock(const struct result *result, const struct measures *measures)
{
    const struct finding *partial = findings_find(&result->findings, rule_partial_byte.id);
    return result->module->bus == BUS_I2C && partial &&
           partial->count * BYTES_A_FALSE_CONDITION > result->writes + result->reads &&
           module_min_ps(result->module, MEASURE_WRITE_STROBE) <
               result->resolution.sample_period_ps &&
           has_phase_under(result, measures, SAMPLES_PER_ALIASED_PHASE);
}

/*
 * A phase of one sample means that others may have slipped between two samples. So does data that
 * changes with its own clock edge, for a clock near the sample rate looks like a slow one. Where
 * bytes are framed, a lost clock shows as a partial byte; elsewhere it leaves no sure trace.
 */
static bool is_undersampled(const struct result *result, const struct measures *measures)
{
    const struct measure_extremes *setup = &measures->of[MEASURE_DATA_SETUP];
    bool garbled = findings_first_error(&result->findings);
    bool aliased = garbled && setup->count > 0 && setup->shortest.length_ps == 0 &&
                   has_phase_under(result, measures, SAMPLES_PER_PHASE_NEEDED);
    enum bus bus = result->module->bus;
    uint64_t selections = measures->of[MEASURE_SELECT_HOLD].count;
    bool framed = bus == BUS_I2C ||
                  (bus_is_spi(bus) && selections >= (garbled ? WHOLE_SELECTIONS_TO_TRUST : 1));
    return (aliased || has_phase_under(result, measures, 1.5) ||
            data_outruns_clock(result, measures) || conditions_outrun_clock(result, measures)) &&
           (!framed || findings_find(&result->findings, rule_partial_byte.id));
}

static double rate_to_decode_hz(const struct result *result)
{
    int64_t phase_ps = module_min_ps(result->module, MEASURE_WRITE_STROBE);
    int64_t period_ps = result->resolution.sample_period_ps;
    if (phase_ps <= 0 || phase_ps > period_ps) {
        phase_ps = period_ps;
    }
    return SAMPLES_PER_PHASE_NEEDED * (double)PS_PER_S / (double)phase_ps;
}

bool discard_if_undersampled(struct result *result, const struct measures *measures,
                             struct notes *doubts)
{
    if (!is_undersampled(result, measures)) {
        return false;
    }
    findings_clear(&result->findings);
    frames_clear(&result->frames);
    for (size_t i = 0; i < result->module->limit_count; i++) {
        struct timing *timing = &result->timings[i];
        if (timing->verdict == VERDICT_PASS || timing->verdict == VERDICT_FAIL) {
            timing->verdict = VERDICT_INCONCLUSIVE;
        }
    }
    doubts->count = 0;
    notes_add(doubts,
              "the capture is too coarse: clock phases are so few samples long that some may be "
              "lost; sample at %s or more",
              rate_text(rate_to_decode_hz(result)).text);
    return true;
}
