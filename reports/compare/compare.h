/* What got worse, and what got better, from one stored run to another. See docs/reports.md. */
#pragma once

#include "reports/data/fields.h"

/* Assumed: ample for the drift between two crystals, which grows with the interval. */
#define USUAL_TOLERANCE_PERCENT 0.1

json_object *compare_runs(json_object *base, json_object *run, double tolerance_percent);

/* Adds to `differences` the ways in which the two runs were not made alike. */
void list_differences(json_object *base, json_object *run, json_object *differences);

/* Two arrays of lines as one, each line led by '-', '+' or ' ', with little that is unchanged. */
json_object *line_diff(json_object *before, json_object *after);
