/* All that a report shows, from the store alone. Every format is made from this. */
#pragma once

#include "reports/data/query.h"

struct report_request {
    int64_t run;
    int64_t base; /* 0: the baseline, or without one the previous run */
    double tolerance_percent;
};

json_object *report_load(struct source *source, struct report_request request);

/* Just the comparison, of a request that has a base. */
json_object *report_load_comparison(struct source *source, struct report_request request);

/* Against a baseline or a chosen run. Changes since the previous run are shown, but fail nothing.
 */
json_object *report_regressions(json_object *report);
