#include "decoders/analysis/reasons.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

static bool same_name(const char *a, const char *b)
{
    return a && b && strcmp(a, b) == 0;
}

static bool is_in_force(const struct waiver *waiver, struct policy policy, enum bus bus)
{
    return !waiver->expired && (!waiver->module || same_name(waiver->module, policy.module)) &&
           (!waiver->bus || same_name(waiver->bus, bus_name(bus))) &&
           (!waiver->case_glob || fnmatch(waiver->case_glob, policy.case_name, FNM_EXTMATCH) == 0);
}

static const struct waiver *find_waiver(const struct result *result, struct policy policy,
                                        const char *symbol, const char *rule)
{
    for (size_t i = 0; i < policy.waiver_count; i++) {
        const struct waiver *waiver = &policy.waivers[i];
        if ((same_name(waiver->symbol, symbol) || same_name(waiver->rule, rule)) &&
            is_in_force(waiver, policy, result->module->bus)) {
            return waiver;
        }
    }
    return NULL;
}

/* A limit and the finding that restates it are one failure, and either name waives both. */
static const struct waiver *waiver_of_timing(const struct result *result, struct policy policy,
                                             const struct timing *timing)
{
    const char *rule = NULL;
    for (size_t i = 0; i < result->findings.count; i++) {
        const struct finding *finding = &result->findings.items[i];
        rule = same_name(finding->symbol, timing->limit->symbol) ? finding->rule->id : rule;
    }
    return find_waiver(result, policy, timing->limit->symbol, rule);
}

static void add_reason(struct result *result, const struct waiver *waiver, const char *text)
{
    if (waiver) {
        notes_add(&result->waived, "%s; waived: %s", text, waiver->reason);
    } else {
        notes_add(&result->reasons, "%s", text);
    }
}

static struct note timing_text(const struct timing *timing)
{
    const struct limit *limit = timing->limit;
    bool is_min =
        limit->min_ps != NO_TIME && timing->margin_ps == timing->worst.length_ps - limit->min_ps;
    struct short_text worst = duration_text(timing->worst.length_ps);
    struct short_text bound = duration_text(is_min ? limit->min_ps : limit->max_ps);
    const char *kind = is_min ? "minimum" : "maximum";
    struct note note;
    if (timing->verdict == VERDICT_FAIL) {
        /* Many products run their clock beyond the datasheet, and know it. */
        bool overclocked = limit->measure == MEASURE_CYCLE && is_min && !timing->waiver;
        snprintf(note.text, sizeof note.text, "%s is %s, against a %s of %s (%s)%s", limit->symbol,
                 worst.text, kind, bound.text, limit->source,
                 overclocked ? "; if that is meant, see --waivers" : "");
    } else {
        snprintf(note.text, sizeof note.text,
                 "%s is %s, too close to its %s of %s to tell; sample at %s or more", limit->symbol,
                 worst.text, kind, bound.text, rate_text(timing->needed_rate_hz).text);
    }
    return note;
}

static void add_timings(struct result *result, struct policy policy, enum verdict verdict)
{
    for (size_t i = 0; i < result->module->limit_count; i++) {
        struct timing *timing = &result->timings[i];
        if (timing->verdict != verdict) {
            continue;
        }
        if (verdict != VERDICT_FAIL && measure_kind(timing->limit->measure)->set_by_module) {
            notes_add(&result->unjudged, "%s", timing_text(timing).text);
        } else {
            timing->waiver = waiver_of_timing(result, policy, timing);
            add_reason(result, timing->waiver, timing_text(timing).text);
        }
    }
}

static void add_findings(struct result *result, struct policy policy, enum severity severity)
{
    for (size_t i = 0; i < result->findings.count; i++) {
        struct finding *finding = &result->findings.items[i];
        const struct rule *rule = finding->rule;
        bool is_warning = severity == SEVERITY_WARNING;
        if (rule->severity != severity) {
            continue;
        }
        finding->waiver = find_waiver(result, policy, finding->symbol, rule->id);
        if (!is_warning || finding->waiver ||
            (policy.strict && !same_name(rule->id, policy.provoked_rule))) {
            struct note note;
            snprintf(note.text, sizeof note.text, "%s%s: %s", rule->id,
                     is_warning && policy.strict ? ", a warning under --strict" : "",
                     finding->message);
            add_reason(result, finding->waiver, note.text);
        }
    }
}

static void add_wrong_picture(struct result *result)
{
    struct picture_difference difference = result->picture_difference;
    const char *cause = result->picture_cause.text;
    if (result->glass.state == GLASS_DARK) {
        notes_add(&result->reasons, "the picture is wrong, since the glass is dark: %s",
                  result->glass.cause);
        return;
    }
    notes_add(&result->reasons,
              "the picture is wrong: %zu of %zu dots differ and %zu were never written, the "
              "first at x=%d, y=%d%s%s",
              difference.wrong, difference.compared, difference.unwritten, difference.first_x,
              difference.first_y, *cause ? "; it is " : "", cause);
}

void reasons_add_failures(struct result *result, struct policy policy)
{
    add_timings(result, policy, VERDICT_FAIL);
    add_findings(result, policy, SEVERITY_ERROR);
    if (result->picture_state == PICTURE_WRONG) {
        add_wrong_picture(result);
    }
    add_findings(result, policy, SEVERITY_WARNING);
}

void reasons_add_timing_doubts(struct result *result, struct policy policy)
{
    add_timings(result, policy, VERDICT_INCONCLUSIVE);
}

void reasons_add_unjudged(struct result *result, bool start_seen)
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
    signal_set unprobed = module_pins(module) & ~result->probed;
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
