/* A run among the earlier ones of its series. */
#pragma once

#include "reports/data/query.h"

/* The last whole run before this one that had as many cases, or 0. */
int64_t history_previous_run(struct source *source, int64_t run);

/* The cases whose verdict has gone back and forth of late. */
json_object *history_flips(struct source *source, int64_t run);

/*
 * The recent runs, and over them: each symbol's margin in the case where it is now least, and the
 * frame time of each module and bus.
 */
json_object *history_trends(struct source *source, int64_t run);
