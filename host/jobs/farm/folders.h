/* The farm's folder: that of the master, and one for each bench's worker. */
#pragma once

#include "host/base/json.h"

/* Beside the lab file, so that a farm can be stopped whatever has become of that file. */
typedef struct farm {
    char *lab_path; /* as given */
    char *folder;
    char *master;
} farm_t;

struct farm farm_of_lab(const char *lab_path);
void farm_clear(struct farm *farm);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(farm_t, farm_clear)

char *farm_worker_folder(const struct farm *farm, const char *bench);

/* Also those of benches that have left the lab file. */
GStrv farm_worker_folders(const struct farm *farm);

/* One of the master's JSON files, or NULL. */
json_object *farm_read(const struct farm *farm, const char *name);

/*
 * Passwords that exist are kept. With `thoroughly`, the workers' copies of them are written anew,
 * and Buildbot's database is brought up to date.
 */
bool farm_write(const struct farm *farm, json_object *lab, bool thoroughly, GError **error);

/* Tells a worker where the master listens. */
bool farm_point_worker(const struct farm *farm, json_object *lab, json_object *bench, int64_t port,
                       GError **error);
