/* A catalogue's fault exists only for some modules and buses. */
#pragma once

#include "host/jobs/run/run.h"

/* Drops the others from a run that has one planted. Fails if none is left. */
bool run_keep_faulty_groups(struct run *run, GError **error);
