/* A lab's benches, worked by a Buildbot master and a worker for each. See docs/farm.md. */
#pragma once

#include "host/jobs/farm/folders.h"

/* A lab of two emulated benches. */
bool farm_write_first_lab(const char *path, GError **error);

bool farm_init(const struct farm *farm, GError **error);

/* Starts what is not running, and waits until this machine's workers are in, or turned away. */
bool farm_start(const struct farm *farm, GError **error);

/* Jobs that are cut short are run again after the next start. */
void farm_stop(const struct farm *farm);

/*
 * {folder, results, running, pid, address, port, benches: [{bench, state, connected, job, reason,
 * remote, pid, folder}], waiting, store_fault, lab: {status, summary}, healthy}
 */
json_object *farm_status(const struct farm *farm, GError **error);

struct farm_order {
    char **benches; /* each runs all of its modules; with neither list, all do */
    char **modules; /* each goes to any free bench that has it */
    gboolean wait;
};

/* {round, status}; after waiting also {jobs: [{job, bench, verdict, message}], lab, store_fault}.
 */
json_object *farm_run(const struct farm *farm, const struct farm_order *order, GError **error);
