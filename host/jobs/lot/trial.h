/* Reliability tests: a unit's readings before and after heat, cold, humidity or shock. */
#pragma once

#include "host/jobs/lot/entry.h"

/* Adds to the trial of that test and unit, all or nothing. `before` holds only readings. */
bool trial_record(const struct lot *lot, const char *test, const struct entry *before,
                  const struct entry *after, GError **error);

/* The lot's trials, each with its results. */
json_object *trials_document(const struct lot *lot);
