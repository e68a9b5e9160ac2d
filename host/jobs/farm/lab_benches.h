/* The benches of a lab file. */
#pragma once

#include "host/base/json.h"
#include "host/base/yaml_file.h"

#define MAX_BENCHES 200
#define MAX_BENCH_NAME 40

/* The absolute form of a path that counts from the lab file's folder. */
char *lab_path(const struct yaml_file *file, const char *path);

void lab_read_benches(struct yaml_file *file, yaml_node_t *list, const char *program,
                      json_object *benches);
