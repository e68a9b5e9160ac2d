/* All that is known when a case's process has ended, and the verdict that follows from it. */
#pragma once

#include "decoders/analysis/result.h"

enum criterion_says {
    CRITERION_SILENT,
    CRITERION_PASSED,
    CRITERION_FAILED,
    CRITERION_SKIPPED,
    CRITERION_CRASHED
};

struct case_evidence {
    char *bench_error;
    char *driver_error;
    bool responses_only; /* timing, rules and driver errors count only if the case says so */
    bool hung;
    bool finished;
    int wait_status;
    enum criterion_says criterion;
    int64_t assertions;
    char *criterion_message;
};

/* `result` is NULL if the case made no capture. The message lasts as long as the arguments. */
enum verdict case_verdict(const struct case_evidence *evidence, const struct result *result,
                          const char **message);
