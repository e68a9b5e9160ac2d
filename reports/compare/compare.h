/* What got worse, and what got better, from one stored run to another. See docs/reports.md. */
#pragma once

#include "reports/data/past.h"

/* Assumed: ample for the drift between two crystals, which grows with the interval. */
#define USUAL_TOLERANCE_PERCENT 0.1

struct compare_rules {
    struct past *past; /* of the run */
    double tolerance_percent;
    bool drifts_from_any_night; /* and not only from the base on */
};

json_object *compare_runs(json_object *base, json_object *run, const struct compare_rules *rules);

/* Each cause that keeps a case from passing, or would but for a waiver: new, known, then waived. */
json_object *list_failures(struct past *past, json_object *run);

/* The failures, and then the regressions that do not restate one. Only failures have a `verdict`.
 */
json_object *list_problems(json_object *failures, json_object *regressions);

/* Adds to `differences` the ways in which the two runs were not made alike. */
void list_differences(json_object *base, json_object *run, json_object *differences);

/* Two arrays of lines as one, each line led by '-', '+' or ' ', with little that is unchanged. */
json_object *line_diff(json_object *before, json_object *after);
