#include "decoders/analysis/judge.h"

#include "decoders/core/rules.h"

/* With this many samples in the shortest phase, no edge is lost and their order is sure. */
#define SAMPLES_PER_PHASE_NEEDED 4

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
                     "reset was low for %s of the %s needed", seen.text, needed.text);
    } else if (measure == MEASURE_RESET_RECOVERY) {
        findings_add(&result->findings, &rule_traffic_after_reset, timing->worst.at_ps,
                     "a write began %s after reset, before %s had passed", seen.text, needed.text);
    }
}

static void judge_timings(struct result *result, const struct measures *measures)
{
    const struct module_spec *module = result->module;
    result->timings = allocate_zeroed(module->limit_count * sizeof *result->timings);
    for (size_t i = 0; i < module->limit_count; i++) {
        result->timings[i] =
            timing_judge(&module->limits[i], measures, result->resolution, result->decision);
        report_advice(result, &result->timings[i], measures);
        report_bad_reset(result, &result->timings[i]);
    }
}

/*
 * A phase of one sample means that others may have slipped between two samples, unless the
 * analyzer is fast enough to prove that phase itself illegal. Serial buses betray a lost clock by
 * a partial byte; on a parallel bus a lost strobe leaves no trace.
 */
static bool is_undersampled(const struct result *result, const struct measures *measures)
{
    static const enum measure phases[] = {MEASURE_WRITE_STROBE, MEASURE_WRITE_GAP,
                                          MEASURE_READ_STROBE, MEASURE_READ_GAP};
    int64_t period_ps = result->resolution.sample_period_ps;
    int64_t provable_ps = period_ps + resolution_uncertainty_ps(result->resolution);
    bool single_sample = false;
    for (size_t i = 0; i < COUNT_OF(phases); i++) {
        const struct measure_extremes *phase = &measures->of[phases[i]];
        single_sample |= phase->count > 0 && 2 * phase->shortest.length_ps < 3 * period_ps &&
                         module_min_ps(result->module, phases[i]) < provable_ps;
    }
    enum bus bus = result->module->bus;
    bool lost_clocks_show = bus == BUS_I2C || (bus == BUS_SPI && result->probed & LINE(CS));
    return single_sample &&
           (!lost_clocks_show || findings_find(&result->findings, rule_partial_byte.id));
}

static void discard_undersampled(struct result *result)
{
    findings_clear(&result->findings);
    frames_clear(&result->frames);
    result->picture_doubt = "the capture is too coarse to decode";
    for (size_t i = 0; i < result->module->limit_count; i++) {
        struct timing *timing = &result->timings[i];
        if (timing->verdict == VERDICT_PASS || timing->verdict == VERDICT_FAIL) {
            timing->verdict = VERDICT_INCONCLUSIVE;
        }
    }
}

static void compare_picture(struct result *result, const struct picture *expected, bool start_seen)
{
    struct picture_difference difference =
        picture_compare(expected, result->picture, result->module->controller->colour_bits);
    result->picture_difference = difference;
    if (!result->picture_doubt && difference.compared == 0) {
        result->picture_doubt = "the expected picture is wholly transparent";
    }
    if (!result->picture_doubt && difference.wrong == 0 && difference.unwritten && !start_seen) {
        result->picture_doubt = "some dots were not written during the capture";
    }
    if (result->picture_doubt) {
        result->picture_state = PICTURE_UNVERIFIED;
    } else {
        bool same = difference.wrong + difference.unwritten == 0;
        result->picture_state = same ? PICTURE_MATCHES : PICTURE_WRONG;
    }
    if (result->picture_state == PICTURE_WRONG) {
        result->picture_cause =
            picture_cause_find(expected, result->picture, result->module->controller->colour_bits);
    }
}

static void report_outside_findings(struct result *result, struct contention contention)
{
    const struct frame *longest = &result->frames.longest;
    if (result->frame_budget_ps > 0 && longest->duration_ps > result->frame_budget_ps) {
        findings_add(&result->findings, &rule_frame_over_budget, longest->at_ps,
                     "a frame took %s, against a budget of %s",
                     duration_text(longest->duration_ps).text,
                     duration_text(result->frame_budget_ps).text);
    }
    if (contention.count > 0) {
        findings_add(&result->findings, &rule_bus_contention, contention.first_ps,
                     "host and module drove the same line at once");
        result->findings.items[result->findings.count - 1].count = contention.count;
    }
}

static void note_timing(struct notes *notes, const struct timing *timing)
{
    const struct limit *limit = timing->limit;
    bool is_min =
        limit->min_ps != NO_TIME && timing->margin_ps == timing->worst.length_ps - limit->min_ps;
    struct short_text worst = duration_text(timing->worst.length_ps);
    struct short_text bound = duration_text(is_min ? limit->min_ps : limit->max_ps);
    const char *kind = is_min ? "minimum" : "maximum";
    if (timing->verdict == VERDICT_FAIL) {
        notes_add(notes, "%s is %s, against a %s of %s (%s)", limit->symbol, worst.text, kind,
                  bound.text, limit->source);
    } else {
        notes_add(notes, "%s is %s, too close to its %s of %s to tell; sample at %s or more",
                  limit->symbol, worst.text, kind, bound.text,
                  rate_text(timing->needed_rate_hz).text);
    }
}

static void note_failures(struct result *result)
{
    for (size_t i = 0; i < result->module->limit_count; i++) {
        if (result->timings[i].verdict == VERDICT_FAIL) {
            note_timing(&result->reasons, &result->timings[i]);
        }
    }
    for (size_t i = 0; i < result->findings.count; i++) {
        const struct finding *finding = &result->findings.items[i];
        if (finding->rule->severity == SEVERITY_ERROR) {
            notes_add(&result->reasons, "%s: %s", finding->rule->id, finding->message);
        }
    }
    if (result->picture_state == PICTURE_WRONG) {
        struct picture_difference difference = result->picture_difference;
        const char *cause = result->picture_cause.text;
        notes_add(&result->reasons,
                  "the picture is wrong: %zu of %zu dots differ and %zu were never written, the "
                  "first at x=%d, y=%d%s%s",
                  difference.wrong, difference.compared, difference.unwritten, difference.first_x,
                  difference.first_y, *cause ? "; it is " : "", cause);
    }
}

static void note_timing_doubts(struct result *result)
{
    for (size_t i = 0; i < result->module->limit_count; i++) {
        const struct timing *timing = &result->timings[i];
        if (timing->verdict == VERDICT_INCONCLUSIVE) {
            bool holds_back = !measure_kind(timing->limit->measure)->set_by_module;
            note_timing(holds_back ? &result->reasons : &result->unjudged, timing);
        }
    }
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

static void note_doubts(struct result *result, struct byte_framing framing, bool undersampled)
{
    signal_set missing = bus_needed_signals(result->module->bus) & ~result->probed;
    result->decoded = !missing && !undersampled && !framing.unknown;
    result->undecoded_reason = result->reasons.count;
    if (missing) {
        notes_add(&result->reasons, "the %s bus cannot be decoded without %s",
                  bus_name(result->module->bus), signal_set_text(missing).text);
    } else if (undersampled) {
        notes_add(&result->reasons,
                  "the capture is too coarse: clock phases are one sample long, so some may be "
                  "lost; sample at %s or more",
                  rate_text(rate_to_decode_hz(result)).text);
    } else if (framing.unknown) {
        notes_add(&result->reasons, "neither CS, reset, D/C nor pauses show where the first bytes "
                                    "begin; probe CS, or start the capture before the traffic");
    } else if (result->writes + result->reads == 0) {
        notes_add(&result->reasons, "the capture holds no traffic for the module");
    }
    if (!undersampled) {
        note_timing_doubts(result);
    }
    if (result->picture_state == PICTURE_UNVERIFIED) {
        notes_add(&result->reasons, "the picture is unverified: %s", result->picture_doubt);
    }
    if (result->frame_budget_ps > 0 && result->frames.total_count == 0) {
        notes_add(&result->reasons, "the capture holds no frame to hold against the budget");
    }
}

static void note_unjudged(struct result *result, bool start_seen)
{
    static const char *const lost_without[SIGNAL_COUNT] = {
        [SIGNAL_CS] = "it is taken as tied low, and its timing is not judged",
        [SIGNAL_RD] = "reads are not seen",
        [SIGNAL_RW] = "every strobe is taken as a write",
        [SIGNAL_RES] = "the reset is not judged",
        [SIGNAL_BUSY] = "waiting for BUSY is not judged",
        [SIGNAL_VDD_EN] = "the order of power-up and power-down is not judged",
        [SIGNAL_VCC_EN] = "the order of the panel supply is not judged",
    };
    const struct module_spec *module = result->module;
    signal_set unprobed = (bus_signals(module->bus) | module->extra_pins) & ~result->probed;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (unprobed & SIGNAL_BIT(signal) && lost_without[signal]) {
            notes_add(&result->unjudged, "%s has no probe: %s", signal_name((enum signal)signal),
                      lost_without[signal]);
        }
    }
    if (!start_seen) {
        notes_add(&result->unjudged, "no reset is in the capture: the earlier state is unknown");
    }
}

void judge(struct result *result, const struct analysis_setup *setup, const struct model *model)
{
    const struct module_spec *module = setup->module;
    result->module = module;
    result->probed = setup->probed;
    result->resolution = setup->resolution;
    result->decision = setup->decision;
    result->frame_budget_ps = setup->frame_budget_ps;
    result->picture = picture_new(module->width, module->height);
    result->picture_doubt = module->controller->render(model, result->picture);

    judge_timings(result, model->measures);
    bool undersampled = is_undersampled(result, model->measures);
    if (undersampled) {
        discard_undersampled(result);
    }
    report_outside_findings(result, setup->contention);
    if (setup->expected) {
        compare_picture(result, setup->expected, model->start_seen);
    }

    note_failures(result);
    bool failed = result->reasons.count > 0;
    note_doubts(result, setup->framing, undersampled);
    note_unjudged(result, model->start_seen);
    if (failed) {
        result->verdict = VERDICT_FAIL;
    } else {
        result->verdict = result->reasons.count > 0 ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
    }
}
