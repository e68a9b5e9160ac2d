/* Whether a fault was caught by the very thing that it was meant to trip. */
#include <string.h>

#include "host/jobs/selftest/selftest.h"

static const char *reason_starting(const struct result *result, const char *start)
{
    for (size_t i = 0; i < result->reasons.count; i++) {
        if (g_str_has_prefix(result->reasons.items[i].text, start)) {
            return result->reasons.items[i].text;
        }
    }
    return NULL;
}

/* A rule may have a warning and an error of one name. */
static const struct finding *gravest_finding(const struct findings *findings, const char *id)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct rule *rule = findings->items[i].rule;
        if (rule->severity == SEVERITY_ERROR && strcmp(rule->id, id) == 0) {
            return &findings->items[i];
        }
    }
    return findings_find(findings, id);
}

/* What the result says under this rule, symbol or the picture, or NULL if it has no complaint. */
static const char *complaint(const struct result *result, const char *by, bool *only_warned)
{
    if (!result) {
        return NULL;
    }
    if (strcmp(by, FAULT_BY_PICTURE) == 0) {
        return result->picture_state == PICTURE_WRONG
                   ? reason_starting(result, "the picture is wrong")
                   : NULL;
    }
    const struct timing *timing = result_timing(result, by);
    if (timing) {
        g_autofree char *start = g_strconcat(by, " is ", NULL);
        return timing->verdict == VERDICT_FAIL ? reason_starting(result, start) : NULL;
    }
    const struct finding *finding = gravest_finding(&result->findings, by);
    *only_warned = finding && finding->rule->severity == SEVERITY_WARNING;
    return finding ? finding->message : NULL;
}

static char *outcome_text(const char *lead, const struct case_outcome *outcome)
{
    return g_strdup_printf("%s %s%s%s", lead, verdict_name(outcome->verdict),
                           outcome->message ? ": " : "", outcome->message ? outcome->message : "");
}

void trial_judge(struct trial *trial)
{
    const struct case_outcome *outcome = &trial->outcome;
    const struct fault *fault = trial->fault;
    if (!fault) {
        trial->as_due = outcome->verdict == VERDICT_PASS;
        trial->why = trial->as_due ? NULL : outcome_text("with no fault, the verdict was", outcome);
        return;
    }
    bool unused = false;
    const char *said = complaint(outcome->result, fault->caught_by, &trial->only_warned);
    bool judged = outcome->verdict != VERDICT_BENCH_ERROR;
    if (complaint(trial->control->outcome.result, fault->caught_by, &unused)) {
        trial->why = g_strdup_printf("%s trips without the fault too", fault->caught_by);
    } else if (!said || !judged || (!trial->only_warned && outcome->verdict != VERDICT_FAIL)) {
        trial->why = outcome_text("the verdict was", outcome);
    } else if (fault->says && !strstr(said, fault->says)) {
        trial->why = g_strdup_printf("'%s' is missing from: %s", fault->says, said);
    } else {
        trial->as_due = true;
        trial->why = g_strdup(said);
    }
}
