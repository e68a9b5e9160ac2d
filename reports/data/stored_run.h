/* A stored run as JSON, with its profiles and cases. See docs/reports.md. */
#pragma once

#include "reports/data/query.h"

#define INTERRUPTED "interrupted"

/* Begins the message of a run that stands for a bench which is out of service. */
#define TAKEN_OUT "taken out: "

/* NULL if there is no such run. */
json_object *stored_run(struct source *source, int64_t run);
