/* Finding runs by name, and the baseline of each series. */
#pragma once

#include "host/store/store.h"

#define LATEST_RUN "latest"
#define BASELINE_RUN "baseline"

/* By its number or UUID, or as LATEST_RUN, which is never a lot's unit. Returns 0 on failure. */
int64_t store_find_run(struct store *store, const char *name, GError **error);

/* The same, and BASELINE_RUN names the baseline of this run's series. */
int64_t store_find_base(struct store *store, const char *name, int64_t run, GError **error);

/* 0 if the run's series has none. A failure waits for sql_ok. */
int64_t store_baseline_of(struct store *store, int64_t run);

/* It takes the place of its series' baseline. Refuses a run that is not whole, or had a fault. */
bool store_set_baseline(struct store *store, int64_t run, GError **error);

/* The last fit run of each series of cases becomes its baseline. */
bool store_set_latest_baselines(struct store *store, GError **error);

bool store_clear_baseline(struct store *store, int64_t run, GError **error);
