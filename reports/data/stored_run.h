/* A stored run as JSON, with its profiles and cases. See docs/reports.md. */
#pragma once

#include "reports/data/query.h"

#define INTERRUPTED "interrupted"

/* Begins the message of a run that stands for a bench which is out of service. */
#define TAKEN_OUT "taken out: "

/* NULL if there is no such run. */
json_object *stored_run(struct source *source, int64_t run);

/* One module on one bus, with only what comparing it and listing its failures need. */
json_object *stored_outline(struct source *source, int64_t run, const char *module,
                            const char *bus);

/* NULL for a run that began and ended. */
const char *why_unfinished(json_object *run);
