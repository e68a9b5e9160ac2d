/* A stored run as JSON, with its profiles and cases. See docs/reports.md. */
#pragma once

#include "host/store/store.h"
#include "reports/data/fields.h"

#define INTERRUPTED "interrupted"

/* A failure of the store waits for sql_ok. */
json_object *stored_run(struct store *store, int64_t run);
