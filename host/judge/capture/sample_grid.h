/*
 * Finds the sample period behind the times of edges. Only edges count, since an export may begin
 * and end between two samples. Memory does not grow with their number.
 */
#pragma once

#include "decoders/core/basics.h"

#define SHORT_GAPS_KEPT 64
#define RECENT_GAPS 64
#define MAX_WITNESSES 2048

/* A first look at the times. Start from zeros; times must rise. */
struct grid_survey {
    uint64_t count;
    int64_t first_ps;
    int64_t last_ps;
    int64_t exact_period_ps;                /* the greatest common divisor of the gaps */
    int64_t short_gaps_ps[SHORT_GAPS_KEPT]; /* the shortest distinct ones, rising */
    size_t short_gap_count;
    int64_t recent_gaps_ps[RECENT_GAPS]; /* by their hashes; they have nothing to add */
};

void grid_survey_add(struct grid_survey *survey, int64_t at_ps);

/* Whether two short gaps differ by just the rounding, as equal ones do once they are rounded. */
bool grid_survey_has_jitter(const struct grid_survey *survey, int64_t rounding_ps);

/* The longest period, of any value, that the short gaps fit and that dwarfs the rounding; or 0. */
int64_t grid_survey_free_period_ps(const struct grid_survey *survey, int64_t rounding_ps);

/* Every `stride`th sample of a rate. */
struct grid {
    uint64_t rate_hz; /* 0 for no grid */
    int64_t stride;
};

/* A second look, for times that were rounded. Start from zeros with the first three members set. */
struct grid_fit {
    int64_t rounding_ps;
    int64_t first_ps;
    bool may_be_exact; /* as a simulator's times are */
    bool searched;
    struct grid grid;
    int64_t least_error; /* as sample_near gives them */
    int64_t greatest_error;
    size_t witness_count;
    int64_t witnesses_ps[MAX_WITNESSES]; /* the first times, and those that told something new */
};

/* Returns false once no grid can fit. */
bool grid_fit_add(struct grid_fit *fit, int64_t at_ps);

/* The coarsest grid of a rate with three significant digits, such as 24.0 or 6.25 MS/s, that
 * the times fit too well for chance. */
struct grid grid_fit_result(struct grid_fit *fit);

/* The nearest sample to a time from 0. `error` is how late the time is, in ps times Hz. */
int64_t sample_near(int64_t at_ps, uint64_t rate_hz, int64_t *error);

/* Whether times that are rounded like this still tell the samples of a rate apart. */
bool rate_shows_through(uint64_t rate_hz, int64_t rounding_ps);
bool error_is_rounding(int64_t error, uint64_t rate_hz, int64_t rounding_ps);
