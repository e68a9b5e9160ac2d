/* A stored run as JSON, with its profiles and cases. See docs/reports.md. */
#pragma once

#include "reports/data/query.h"

#define INTERRUPTED "interrupted"

/* NULL if there is no such run. */
json_object *stored_run(struct source *source, int64_t run);
