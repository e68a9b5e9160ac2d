/* The lots of the store that is attached as `other`. See "Merging lots" in docs/seal.md. */
#pragma once

#include "host/store/merge.h"

bool merge_lots(struct store *store, const struct store *source, struct merge_totals *totals,
                json_object *refused, GError **error);
