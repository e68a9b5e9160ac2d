/* A lab file: the benches, their modules and the drivers' repository. See docs/farm.md. */
#pragma once

#include "host/base/json.h"

/*
 * Checks it whole, with the bench files and profiles that it names. Gives what the master reads
 * (panelrig_farm/lab.py), with absolute paths. `program` is panelrig on this machine.
 */
json_object *lab_file_load(const char *path, const char *program, GError **error);
