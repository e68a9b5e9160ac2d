#include "host/judge/capture/sample_grid.h"

#include "host/judge/capture/printed_time.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#define FIRST_WITNESSES (MAX_WITNESSES / 2)
#define MAX_SAMPLES_IN_SHORTEST_GAP 10000

/* Below this many times the rounding, some period fits a few gaps by chance. */
#define FREE_PERIOD_ROUNDINGS 16

/* Times that were held as doubles can be off by a little more than their last picosecond. */
#define LEAST_ROUNDING_PS 2

/* The odds against a fit by chance, as powers of two, that it takes to move times onto a grid. */
#define EVIDENCE_BITS 40
#define EVIDENCE_BITS_FOR_USUAL_RATE 10
#define USUAL_PERIOD_ROUNDINGS 8
/* Analyzers divide their rates from clocks such as 48, 100, 160 and 500 MHz, which all divide it.
 */
#define MULTIPLE_OF_USUAL_RATES_HZ INT64_C(48000000000)

#define GOLDEN_RATIO_32 0x9E3779B1U

static int64_t common_divisor(int64_t a, int64_t b)
{
    while (a != 0) {
        int64_t rest = b % a;
        b = a;
        a = rest;
    }
    return b;
}

static void keep_if_short(struct grid_survey *survey, int64_t gap_ps)
{
    int64_t *gaps_ps = survey->short_gaps_ps;
    size_t place = 0;
    while (place < survey->short_gap_count && gaps_ps[place] < gap_ps) {
        place++;
    }
    if (place == SHORT_GAPS_KEPT || gaps_ps[place] == gap_ps) {
        return;
    }
    survey->short_gap_count = MIN(survey->short_gap_count + 1, SHORT_GAPS_KEPT);
    memmove(gaps_ps + place + 1, gaps_ps + place,
            (survey->short_gap_count - 1 - place) * sizeof *gaps_ps);
    gaps_ps[place] = gap_ps;
}

void grid_survey_add(struct grid_survey *survey, int64_t at_ps)
{
    int64_t gap_ps = at_ps - survey->last_ps;
    int64_t *recent_ps =
        &survey
             ->recent_gaps_ps[(uint32_t)gap_ps * GOLDEN_RATIO_32 / (UINT32_MAX / RECENT_GAPS + 1)];
    if (survey->count++ == 0) {
        survey->first_ps = at_ps;
    } else if (*recent_ps != gap_ps) {
        *recent_ps = gap_ps;
        survey->exact_period_ps = common_divisor(survey->exact_period_ps, gap_ps);
        keep_if_short(survey, gap_ps);
    }
    survey->last_ps = at_ps;
}

bool grid_survey_has_jitter(const struct grid_survey *survey, int64_t rounding_ps)
{
    for (size_t i = 1; i < survey->short_gap_count; i++) {
        if (survey->short_gaps_ps[i] - survey->short_gaps_ps[i - 1] <= rounding_ps) {
            return true;
        }
    }
    return false;
}

/* Narrows the range of periods gap by gap, and returns its upper end, or 0 if none is left. */
static double narrow_period_ps(const struct grid_survey *survey, double rounding_ps, int samples)
{
    double least_ps = ((double)survey->short_gaps_ps[0] - rounding_ps) / samples;
    double most_ps = ((double)survey->short_gaps_ps[0] + rounding_ps) / samples;
    for (size_t i = 1; i < survey->short_gap_count; i++) {
        double gap_ps = (double)survey->short_gaps_ps[i];
        double fewest = floor((gap_ps - rounding_ps) / most_ps) + 1;
        double most = ceil((gap_ps + rounding_ps) / least_ps) - 1;
        if (fewest > most) {
            return 0;
        }
        if (fewest == most) {
            least_ps = MAX(least_ps, (gap_ps - rounding_ps) / most);
            most_ps = MIN(most_ps, (gap_ps + rounding_ps) / most);
        }
    }
    return most_ps;
}

int64_t grid_survey_free_period_ps(const struct grid_survey *survey, int64_t rounding_ps)
{
    rounding_ps = MAX(rounding_ps, LEAST_ROUNDING_PS);
    int64_t most_samples = survey->short_gaps_ps[0] / FREE_PERIOD_ROUNDINGS / rounding_ps;
    for (int samples = 1; samples <= MIN(most_samples, MAX_SAMPLES_IN_SHORTEST_GAP); samples++) {
        double period_ps = narrow_period_ps(survey, (double)rounding_ps, samples);
        if (period_ps > 0) {
            return (int64_t)ceil(period_ps);
        }
    }
    return 0;
}

int64_t sample_near(int64_t at_ps, uint64_t rate_hz, int64_t *error)
{
    /* A guess in floating point is so near that its error fits 64 bits, which spares a division. */
    int64_t guess = (int64_t)((double)at_ps * ((double)rate_hz * (1.0 / PS_PER_S)));
    int64_t rest = (int64_t)((wide_ps)at_ps * (wide_ps)rate_hz - (wide_ps)guess * PS_PER_S);
    int64_t halfway = rest + PS_PER_S / 2;
    int64_t step = halfway / PS_PER_S - (halfway % PS_PER_S < 0);
    *error = rest - step * PS_PER_S;
    return guess + step;
}

bool rate_shows_through(uint64_t rate_hz, int64_t rounding_ps)
{
    return (wide_ps)rate_hz * 2 * MAX(rounding_ps, LEAST_ROUNDING_PS) < PS_PER_S;
}

bool error_is_rounding(int64_t error, uint64_t rate_hz, int64_t rounding_ps)
{
    return ABS(error) <= (wide_ps)rate_hz * MAX(rounding_ps, LEAST_ROUNDING_PS);
}

static double grid_period_s(struct grid grid)
{
    return grid.rate_hz ? (double)grid.stride / (double)grid.rate_hz : 0;
}

/*
 * Regular traffic repeats a few steps, and some grid nearly fits those by chance. So only steps of
 * distinct lengths count, and only if the grid has to explain them by rounding.
 */
static bool fits_beyond_chance(const struct grid_fit *fit, struct grid grid)
{
    double roundings =
        grid_period_s(grid) * PS_PER_S / (double)MAX(fit->rounding_ps, LEAST_ROUNDING_PS);
    bool usual = !fit->may_be_exact && roundings >= USUAL_PERIOD_ROUNDINGS &&
                 (wide_ps)MULTIPLE_OF_USUAL_RATES_HZ * grid.stride % grid.rate_hz == 0;
    double steps_needed = (usual ? EVIDENCE_BITS_FOR_USUAL_RATE : EVIDENCE_BITS) / log2(roundings);
    int64_t lengths_ps[EVIDENCE_BITS];
    size_t count = 0;
    int64_t error = 0;
    for (size_t i = 1; i < fit->witness_count && count < COUNT_OF(lengths_ps); i++) {
        int64_t error_before = error;
        sample_near(fit->witnesses_ps[i], grid.rate_hz, &error);
        lengths_ps[count] = fit->witnesses_ps[i] - fit->witnesses_ps[i - 1];
        bool is_new = error != error_before;
        for (size_t known = 0; known < count && is_new; known++) {
            is_new = lengths_ps[known] != lengths_ps[count];
        }
        count += is_new;
    }
    return count == 0 || (double)count >= steps_needed;
}

/* Takes the rate if the witnesses fit it, and on a coarser grid than the best so far. */
static void try_rate(struct grid_fit *fit, uint64_t rate_hz)
{
    struct grid grid = {rate_hz, 0};
    int64_t least = 0;
    int64_t greatest = 0;
    for (size_t i = 0; i < fit->witness_count; i++) {
        int64_t error = 0;
        grid.stride =
            common_divisor(grid.stride, sample_near(fit->witnesses_ps[i], rate_hz, &error));
        least = MIN(least, error);
        greatest = MAX(greatest, error);
        if (!error_is_rounding(greatest - least, rate_hz, fit->rounding_ps)) {
            return;
        }
    }
    /* A period of whole printed units is never rounded, so a time beside it is really there. */
    bool whole_units = (wide_ps)grid.stride * PS_PER_S % ((wide_ps)rate_hz * fit->rounding_ps) == 0;
    bool blurs = whole_units && least != greatest && fit->rounding_ps >= LEAST_ROUNDING_PS;
    if (!blurs && grid_period_s(grid) > grid_period_s(fit->grid) && fits_beyond_chance(fit, grid)) {
        fit->grid = grid;
        fit->least_error = least;
        fit->greatest_error = greatest;
    }
}

static void search(struct grid_fit *fit)
{
    fit->searched = true;
    fit->grid = (struct grid){0};
    for (uint64_t step_hz = 1; rate_shows_through(100 * step_hz, fit->rounding_ps); step_hz *= 10) {
        for (uint64_t rate_hz = 100 * step_hz;
             rate_hz < 1000 * step_hz && rate_shows_through(rate_hz, fit->rounding_ps);
             rate_hz += step_hz) {
            try_rate(fit, rate_hz);
        }
    }
}

static bool tells_nothing_new(const struct grid_fit *fit, int64_t at_ps)
{
    int64_t error = 0;
    return sample_near(at_ps, fit->grid.rate_hz, &error) % fit->grid.stride == 0 &&
           error >= fit->least_error && error <= fit->greatest_error;
}

bool grid_fit_add(struct grid_fit *fit, int64_t at_ps)
{
    at_ps -= fit->first_ps;
    if (fit->searched && (!fit->grid.rate_hz || tells_nothing_new(fit, at_ps))) {
        return fit->grid.rate_hz;
    }
    if (fit->witness_count == MAX_WITNESSES) {
        fit->grid = (struct grid){0};
        return false;
    }
    fit->witnesses_ps[fit->witness_count++] = at_ps;
    if (fit->witness_count < FIRST_WITNESSES) {
        return true;
    }
    struct grid before = fit->grid;
    fit->grid = (struct grid){0};
    if (before.rate_hz) {
        try_rate(fit, before.rate_hz);
    }
    if (!before.rate_hz || fit->grid.stride != before.stride) {
        search(fit);
    }
    return fit->grid.rate_hz;
}

struct grid grid_fit_result(struct grid_fit *fit)
{
    if (!fit->searched) {
        search(fit);
    }
    return fit->grid;
}
