/* Runs the unit cases on one unit of a lot, or on the known-good unit that vouches for the bench.
 */
#pragma once

#include "host/jobs/lot/entry.h"
#include "host/jobs/run/run.h"

/* Someone who looks at the test patterns, or a meter that needs one. */
struct onlooker {
    /* Returns whether the pattern is right. The bench must be kept on meanwhile. */
    bool (*look)(void *context, struct bench *bench, const struct profile *panel,
                 const struct run_case *pattern);
    bool (*has_left)(void *context);
    bool (*wants)(void *context, const struct profile *panel, const struct run_case *pattern);
    void *context;
};

struct unit_order {
    struct bench_choice bench;
    const struct onlooker *onlooker; /* NULL: no patterns are shown */
    bool patterns_only;
};

typedef struct unit_run unit_run_t;

/* Opens the bench. The lot must outlive the run. */
struct unit_run *unit_run_plan(const struct lot *lot, const struct unit_order *order,
                               GError **error);
void unit_run_free(struct unit_run *unit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(unit_run_t, unit_run_free)

/* Whether a case was skipped for an earlier failure or because the inspector stopped. */
bool unit_case_was_cut_off(const struct run_case *item);

const struct run *unit_run_cases(const struct unit_run *unit);

/* Whether a known-good unit has passed these tests on this bench for this lot, waivers apart. */
bool unit_run_is_vouched_for(const struct unit_run *unit);

/* `serial` may be NULL. A run that ends in a bench error vouches for nothing, and is not recorded.
 */
bool unit_run_known_good(struct unit_run *unit, const char *serial, GError **error);

/* After that: leaves the tests that it did not pass out for the lot's units. The
 * wires, the signs of life and the patterns cannot be left out. */
bool unit_run_can_be_waived(const struct unit_run *unit);
bool unit_run_waive(struct unit_run *unit, const char *reason, const char *inspector,
                    GError **error);

/* Gives the entry its run, as soon as that has begun. */
void unit_run_lend_evidence(const struct unit_run *unit, struct entry *entry);

/* Adds the bus result to the entry. After an interruption it does so only if a test had failed. */
bool unit_run_unit(struct unit_run *unit, struct entry *entry, GError **error);
