/* The readings that a bench's meters take, each during the pattern that it needs. */
#pragma once

#include "host/bench/live/bench_file.h"
#include "host/jobs/lot/unit_run.h"

#define METER_ORIGIN "meter"

/* NULL if the bench, whose file may be NULL, has none for it. */
const struct meter_entry *metering_meter_for(const struct bench_file *file,
                                             const struct inspection_item *item);

/* Whether a reading belongs to this pattern on this panel. */
bool reading_is_due(const struct inspection_item *item, const struct profile *panel,
                    const struct run_case *pattern);

/* A pass or a fail; inconclusive if the meter is too coarse to tell; or a bench error. */
void metering_take(const struct lot *lot, const struct bench_file *file,
                   const struct inspection_item *item, struct bench *bench, struct entry *entry);

void metering_add_error(const struct lot *lot, const struct inspection_item *item,
                        const char *cause, struct entry *entry);
