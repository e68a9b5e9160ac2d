/* Judges a measured interval against a datasheet limit, allowing for what sampling hides. */
#pragma once

#include "decoders/core/measures.h"
#include "decoders/core/verdict.h"

struct limit {
    const char *symbol;
    const char *source; /* the datasheet table */
    enum measure measure;
    int64_t min_ps;         /* or NO_TIME */
    int64_t max_ps;         /* or NO_TIME */
    int64_t advised_min_ps; /* a stricter minimum that only warns, or NO_TIME */

    /* For a table that can be read two ways: a minimum that holds in reading 1 or 2 alone. */
    int reading;
    int64_t reading_min_ps;
};

enum decision {
    DECISION_GUARDED,
    DECISION_SIMPLE
};

static inline const char *decision_name(enum decision decision)
{
    return decision == DECISION_SIMPLE ? "simple" : "guarded";
}

/* How well an analyzer knows the time between two edges. */
struct resolution {
    int64_t sample_period_ps;
    int64_t skew_ps;
};

static inline int64_t resolution_uncertainty_ps(struct resolution resolution)
{
    return resolution.sample_period_ps + resolution.skew_ps;
}

/* At rates such as 24 MS/s the period was rounded up, and one sample may measure 1 ps less. */
static inline int64_t resolution_shortest_sample_ps(struct resolution resolution)
{
    int64_t period_ps = resolution.sample_period_ps;
    return PS_PER_S % period_ps == 0 ? period_ps : period_ps - 1;
}

struct waiver;

struct timing {
    const struct limit *limit;
    enum verdict verdict;
    uint64_t count;
    struct interval worst;       /* valid when count is not 0 */
    int64_t margin_ps;           /* positive inside the limit; NO_TIME without a limit or a value */
    double needed_rate_hz;       /* when inconclusive: a sample rate that would settle it, else 0 */
    const struct waiver *waiver; /* or NULL */
};

struct timing timing_judge(const struct limit *limit, const struct measures *measures,
                           struct resolution resolution, enum decision decision);
