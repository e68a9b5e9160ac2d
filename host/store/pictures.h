/* A case's pictures, each kept once however many cases show it. */
#pragma once

#include "decoders/analysis/result.h"
#include "host/store/sql.h"

/* Inside the case's transaction. `expected` may be NULL. */
void store_add_pictures(struct store *store, int64_t case_id, const struct result *result,
                        const struct picture *expected);
