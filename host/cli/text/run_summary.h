/* A run, as `panelrig run` shows it. */
#pragma once

#include "host/jobs/run/run.h"

void run_print_summary(const struct run *run);
void run_print_plan(const struct run *run);

/* Of a run that was only planned, this gives the cases without verdicts. */
json_object *run_to_json(const struct run *run);
