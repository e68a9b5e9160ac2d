#include "host/jobs/run/case_evidence.h"

/* Criterion exits 0 after most of these, and none of them proves anything about the module. */
static const char *fault_of_rig(const struct case_evidence *evidence, const struct result *result)
{
    bool passed = evidence->criterion == CRITERION_PASSED;
    const struct {
        bool holds;
        const char *message;
    } faults[] = {
        {evidence->bench_error, evidence->bench_error},
        {evidence->hung, "the case hung, and was stopped"},
        {evidence->criterion == CRITERION_CRASHED, "the case crashed"},
        {evidence->criterion == CRITERION_SILENT, "the case gave no result"},
        {!evidence->finished && evidence->criterion != CRITERION_SKIPPED,
         "the case ended its process before it was over"},
        {passed && evidence->wait_status != 0, "the case's process ended with an error"},
        {passed && !result, "the case made no capture"},
        {passed && evidence->assertions == 0, "the case asserted nothing"},
        {evidence->criterion == CRITERION_FAILED && !result, evidence->criterion_message},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        if (faults[i].holds) {
            return faults[i].message ? faults[i].message : "the case failed before its capture";
        }
    }
    return NULL;
}

enum verdict case_verdict(const struct case_evidence *evidence, const struct result *result,
                          const char **message)
{
    *message = fault_of_rig(evidence, result);
    if (*message) {
        return VERDICT_BENCH_ERROR;
    }
    if (!result) {
        *message = evidence->criterion_message;
        return VERDICT_SKIPPED;
    }
    bool judges_bus = !evidence->responses_only;
    const char *reason = result->reasons.count ? result->reasons.items[0].text : NULL;
    const struct {
        bool holds;
        enum verdict verdict;
        const char *message;
    } rules[] = {
        {judges_bus && evidence->driver_error, VERDICT_FAIL, evidence->driver_error},
        {judges_bus && result->verdict == VERDICT_FAIL, VERDICT_FAIL, reason},
        {evidence->criterion == CRITERION_FAILED, VERDICT_FAIL, evidence->criterion_message},
        {judges_bus && result->verdict != VERDICT_PASS, VERDICT_INCONCLUSIVE, reason},
        {evidence->criterion == CRITERION_SKIPPED, VERDICT_INCONCLUSIVE,
         evidence->criterion_message},
    };
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        if (rules[i].holds) {
            *message = rules[i].message;
            return rules[i].verdict;
        }
    }
    return VERDICT_PASS;
}
