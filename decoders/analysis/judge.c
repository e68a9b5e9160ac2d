#include "decoders/analysis/judge.h"

#include "decoders/analysis/glass_rules.h"
#include "decoders/analysis/limit_rules.h"
#include "decoders/analysis/reasons.h"
#include "decoders/core/rules.h"

#include <inttypes.h>
#include <stdlib.h>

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
                     "host and module drove the same line at once")
            ->count = contention.count;
    }
}

/* If not, the reason becomes the only doubt. */
static bool can_be_decoded(const struct result *result, struct byte_framing framing,
                           struct notes *doubts)
{
    signal_set missing = bus_needed_signals(result->module->bus) & ~result->probed;
    doubts->count = missing || framing.unknown ? 0 : doubts->count;
    if (missing) {
        notes_add(doubts, "the %s bus cannot be decoded without %s", bus_name(result->module->bus),
                  signal_set_text(missing).text);
    } else if (framing.unknown) {
        notes_add(doubts, "neither CS, reset, D/C nor pauses show where the first bytes begin; "
                          "probe CS, or start the capture before the traffic");
    }
    return !missing && !framing.unknown;
}

static void remark_on(struct result *result, struct set_aside aside, struct notes *doubts)
{
    const struct prelude *prelude = aside.prelude;
    const struct spike_filter *spikes = aside.spikes;
    if (prelude->until_ps != NO_TIME) {
        notes_add(&result->remarks,
                  "what came before the reset at %s is ignored (whole bytes: %" PRIu64
                  ", broken rules: %" PRIu64 ")",
                  duration_text(prelude->until_ps).text, prelude->bytes, prelude->finding_count);
    }
    if (aside.foreign_transfers > 0) {
        notes_add(&result->remarks, "other devices' traffic is ignored (%s: %" PRIu64 ")",
                  result->module->bus == BUS_I2C ? "transfers to other addresses"
                                                 : "clocks with CS high",
                  aside.foreign_transfers);
    }
    if (spikes->count > 0) {
        notes_add(&result->remarks, "spikes within tSP are ignored (%" PRIu64 ", of up to %s)",
                  spikes->count, duration_text(spikes->longest.length_ps).text);
    }
    if (spikes->longest.length_ps > spikes->ignored_ps) {
        notes_add(doubts, "a spike of %s at %s is too close to tSP to tell; sample faster",
                  duration_text(spikes->longest.length_ps).text,
                  duration_text(spikes->longest.at_ps).text);
    }
}

static void remark_on_ratings(struct result *result)
{
    for (size_t i = 0; i < result->module->setting_count; i++) {
        const struct setting *setting = &result->module->settings[i];
        if (setting->value < setting->rated_min || setting->value > setting->rated_max) {
            notes_add(&result->remarks, "%s=%g is outside the module's rating of %g to %g",
                      setting->name, setting->value, setting->rated_min, setting->rated_max);
        }
    }
}

static void add_doubts(struct result *result, const struct notes *doubts, struct policy policy,
                       bool undersampled)
{
    result->undecoded_reason = result->reasons.count;
    for (size_t i = 0; i < doubts->count; i++) {
        notes_add(&result->reasons, "%s", doubts->items[i].text);
    }
    if (!undersampled) {
        reasons_add_timing_doubts(result, policy);
    }
    if (result->picture_state == PICTURE_UNVERIFIED) {
        notes_add(&result->reasons, "the picture is unverified: %s", result->picture_doubt);
    }
    if (result->frame_budget_ps > 0 && result->frames.total_count == 0) {
        notes_add(&result->reasons, "the capture holds no frame to hold against the budget");
    }
}

/* A fault of the wiring explains all the findings that follow from it, so it is said first. */
static void add_diagnosis(struct result *result, const struct model *model)
{
    struct diagnosis diagnosis = traffic_diagnose(model);
    if (result->writes + result->reads == 0) {
        notes_add(&result->reasons, "the capture holds no traffic for the module");
    } else if (diagnosis.no_pass) {
        notes_prepend(&result->reasons, diagnosis.text);
    } else if (*diagnosis.text && result->reasons.count > 0) {
        notes_add(&result->reasons, "%s", diagnosis.text);
    }
}

void judge(struct result *result, const struct analysis_setup *setup, const struct model *model,
           struct set_aside aside)
{
    struct notes doubts = {0};
    result->module = setup->module;
    result->probed = setup->probed;
    result->resolution = setup->resolution;
    result->decision = setup->decision;
    result->frame_budget_ps = setup->frame_budget_ps;
    result->writes = model->traffic.writes;
    result->reads = model->traffic.reads;

    judge_timings(result, model->measures, &doubts);
    bool undersampled = discard_if_undersampled(result, model->measures, &doubts);
    result->decoded = !undersampled && can_be_decoded(result, setup->framing, &doubts);
    report_outside_findings(result, setup->contention);
    for (size_t i = 0; setup->witnessed && i < setup->witnessed->count; i++) {
        const struct finding *seen = &setup->witnessed->items[i];
        *findings_add(&result->findings, seen->rule, seen->at_ps, "%s", "") = *seen;
    }
    judge_glass(result, setup, model, &doubts);
    remark_on(result, aside, &doubts);
    remark_on_ratings(result);

    reasons_add_failures(result, setup->policy);
    bool failed = result->reasons.count > 0;
    add_doubts(result, &doubts, setup->policy, undersampled);
    if (result->decoded) {
        add_diagnosis(result, model);
    }
    reasons_add_unjudged(result, model->start_seen);
    free(doubts.items);
    if (failed) {
        result->verdict = VERDICT_FAIL;
    } else {
        result->verdict = result->reasons.count > 0 ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
    }
}
