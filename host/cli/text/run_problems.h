#pragma once

#include "host/jobs/run/run.h"

/* Each distinct failed limit, error and warning of the run, once, by name. */
void run_print_problems(const struct run *run);
