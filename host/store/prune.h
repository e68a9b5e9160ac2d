/* Removes old runs and captures. Baselines and the units of lots stay whole. */
#pragma once

#include "host/store/store.h"

#define KEEP_ALL INT64_MAX

/* Both count back from the newest run of each series. */
struct prune_request {
    int64_t runs_to_keep;
    int64_t runs_with_captures;
    bool dry_run;
};

struct prune_totals {
    int64_t runs;
    int64_t captures;
    int64_t capture_bytes;
};

bool store_prune(struct store *store, struct prune_request request, struct prune_totals *totals,
                 GError **error);
