/* What is wrong on one bench now, however its night was cut into runs. */
#pragma once

#include "reports/data/query.h"

/*
 * Each case counts as it last ran since that time, and a failure of a whole run only in the last
 * one. Entries are those of list_problems, with their `run`, `driver` and `fault`. All that
 * began since that time are new, and `repeated` if an earlier run showed them.
 */
json_object *bench_problems(struct source *source, int64_t last_run, const char *since,
                            double tolerance_percent);
