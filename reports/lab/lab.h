/* Every bench of a store, by nights, and what is wrong with each now. See docs/lab.md. */
#pragma once

#include "reports/data/query.h"

/* Lists are NULL-ended, or NULL. */
struct lab_request {
    char *const *expected; /* none: all that the store knows */
    char *const *retired;
    char *const *modules; /* that some bench must have run */
    double max_age_hours;
    int nights;
    double tolerance_percent;
    GDateTime *now; /* in UTC */
};

/* The most urgent first. */
enum bench_state {
    BENCH_NEWLY_BROKEN,
    BENCH_SILENT,
    BENCH_NEVER_SEEN,
    BENCH_TAKEN_OUT,
    BENCH_BROKEN,
    BENCH_WELL,
    BENCH_RETIRED,
    BENCH_STATE_COUNT
};

extern const char *const bench_state_names[BENCH_STATE_COUNT];

json_object *lab_load(struct source *source, const struct lab_request *request);
char *lab_render(json_object *lab);
