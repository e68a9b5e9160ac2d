/* Copies the runs of one store into another. A run is known by its UUID, so it comes only once. */
#pragma once

#include "host/store/store.h"

struct merge_totals {
    int64_t runs; /* new, or further on than at the last merge */
    int64_t known_runs;
    int64_t units_left; /* lots stay in the store that opened them */
    int64_t lost_captures;
};

/* Each run comes whole or not at all. The source is only read. */
bool store_merge(struct store *store, const struct store *source, struct merge_totals *totals,
                 GError **error);
