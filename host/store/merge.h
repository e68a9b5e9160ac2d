/* Copies the runs and lots of one store into another. Each comes only once. */
#pragma once

#include "host/base/json.h"
#include "host/store/store.h"

struct merge_totals {
    int64_t runs; /* new, or further on than at the last merge; without those of lots */
    int64_t known_runs;
    int64_t lots; /* likewise */
    int64_t known_lots;
    int64_t units_left; /* runs of units that stayed behind, with a lot that was refused */
    int64_t lost_captures;
};

/*
 * Each run and each lot comes whole or not at all. The source is only read. A lot that cannot come
 * is added to the array `refused` as {lot, reason}, and the rest still do.
 */
bool store_merge(struct store *store, const struct store *source, struct merge_totals *totals,
                 json_object *refused, GError **error);
