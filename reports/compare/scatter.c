#include "reports/compare/scatter.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>

/* Shares of the margin. Both are assumed. */
#define SHARE_IGNORED 0.05
#define SHARE_GRAVE 0.2

#define STEPS_FOR_A_SCATTER 5
#define READINGS_FOR_A_TREND 8
#define UPPER_QUARTILE_OF_STEPS 1.15 /* of their sizes, in standard deviations */
#define DEVIATIONS_OF_AN_OUTLIER 4

struct scatter {
    size_t steps;     /* from one reading to the next, that it rests on */
    double deviation; /* of one reading */
    double jitter;    /* the same without the analyzer's rounding, which has a bound */
    double rise;      /* the largest that unchanged code has shown, short of a grave one */
};

/* About the point that Student's t passes once in 100,000 times: a run has thousands of series. */
static double deviations_for_certainty(size_t samples)
{
    return 4 + 50 / (double)samples;
}

/* Likewise, once in 1,000 times or so. A grave fall needs less proof. */
static double deviations_for_suspicion(size_t samples)
{
    return 3.3 + 15 / (double)samples;
}

static size_t count_judged(const struct readings *readings)
{
    return MIN(readings->count, READINGS_JUDGED);
}

static int smaller_first(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Leaves out the few that stand far above the rest: they were changes, and would hide the next. */
static void add_deviations(struct scatter *scatter, double *sizes, double floor)
{
    size_t count = scatter->steps;
    qsort(sizes, count, sizeof *sizes, smaller_first);
    double usual = sizes[count - 1 - MAX(2, count / 4)] / UPPER_QUARTILE_OF_STEPS;
    double largest = fmax(DEVIATIONS_OF_AN_OUTLIER * usual, 2 * floor);
    double squares = 0;
    double squares_beyond_floor = 0;
    size_t kept = 0;
    for (; kept < count && sizes[kept] <= largest; kept++) {
        squares += pow(sizes[kept], 2);
        squares_beyond_floor += pow(fmax(sizes[kept] - floor, 0), 2);
    }
    double readings = 2 * (double)MAX(kept, 1); /* a step has the variance of two */
    scatter->deviation = sqrt(squares / readings);
    scatter->jitter = sqrt(squares_beyond_floor / readings);
}

/* From the steps between the earlier readings, which a drift or a lasting change hardly moves. */
static struct scatter scatter_of(const struct readings *readings)
{
    struct scatter scatter = {0};
    double sizes[READINGS_JUDGED];
    for (size_t i = 1; i + 1 < count_judged(readings); i++) {
        const struct reading *later = &readings->newest_first[i];
        double step = later[0].value - later[1].value;
        bool is_alike = later[0].setup == later[1].setup;
        bool is_grave = fabs(step) > SHARE_GRAVE * readings->room;
        if (is_alike || !is_grave) {
            sizes[scatter.steps++] = fabs(step);
        }
        if (is_alike && !is_grave) {
            scatter.rise = fmax(scatter.rise, step);
        }
    }
    if (scatter.steps >= STEPS_FOR_A_SCATTER) {
        add_deviations(&scatter, sizes, readings->floor);
    }
    return scatter;
}

/* The base is one reading, and may have been a lucky one. Those that agree with it steady it. */
static double level_of_base(const struct readings *readings, struct scatter scatter)
{
    double reach = fmax(DEVIATIONS_OF_AN_OUTLIER * scatter.deviation, readings->floor);
    double sum = readings->base;
    size_t count = 1;
    for (size_t i = 1; i < count_judged(readings); i++) {
        double value = readings->newest_first[i].value;
        if (fabs(value - readings->base) <= reach) {
            sum += value;
            count++;
        }
    }
    return sum / (double)count;
}

static double least_fall(const struct readings *readings)
{
    return fmax(readings->floor, SHARE_IGNORED * readings->room);
}

/* A straight line through the readings since the base, by least squares. */
static bool trends_down(const struct readings *readings)
{
    size_t count = MIN(readings->since_base, count_judged(readings));
    if (count < READINGS_FOR_A_TREND) {
        return false;
    }
    double n = (double)count;
    double sum = 0;
    double squares = 0;
    double products = 0;
    for (size_t i = 0; i < count; i++) {
        double value = readings->newest_first[i].value - readings->base;
        sum += value;
        squares += value * value;
        products += value * ((double)i - (n - 1) / 2);
    }
    double spread_of_ages = n * (n * n - 1) / 12;
    double nightly_fall = products / spread_of_ages;
    double unexplained = fmax(squares - sum * sum / n - nightly_fall * products, 0);
    double standard_error = sqrt(unexplained / (n - 2) / spread_of_ages);
    return nightly_fall > deviations_for_certainty(count - 2) * standard_error &&
           nightly_fall * (n - 1) > least_fall(readings);
}

bool fall_may_count(const struct readings *readings)
{
    return readings->count > 0 &&
           readings->base - readings->newest_first->value > least_fall(readings);
}

bool has_fallen(const struct readings *readings)
{
    if (!fall_may_count(readings)) {
        return false;
    }
    double value = readings->newest_first->value;
    bool is_grave = readings->base - value > SHARE_GRAVE * readings->room;
    struct scatter scatter = scatter_of(readings);
    if (scatter.steps < STEPS_FOR_A_SCATTER) {
        return is_grave;
    }
    double fall = level_of_base(readings, scatter) - value;
    bool is_certain = fall > deviations_for_certainty(scatter.steps) * scatter.deviation &&
                      fall > scatter.rise + readings->floor;
    bool is_suspect =
        fall > readings->floor + deviations_for_suspicion(scatter.steps) * scatter.jitter;
    return is_certain || (is_grave && is_suspect) || trends_down(readings);
}

static size_t count_below(const struct readings *readings, size_t from, double level)
{
    while (from < readings->count && readings->newest_first[from].value < level) {
        from++;
    }
    return from;
}

struct onset fall_onset(const struct readings *readings)
{
    const struct reading *all = readings->newest_first;
    double half = (readings->base - all->value) / 2;
    struct onset onset = {count_below(readings, 1, readings->base - half)};
    onset.gradual =
        onset.bad < readings->count && all[onset.bad].value - all[onset.bad - 1].value < half;
    if (onset.gradual) {
        onset.bad =
            count_below(readings, onset.bad, readings->base - scatter_of(readings).deviation);
    }
    struct readings last_night = *readings;
    last_night.newest_first++;
    last_night.count--;
    last_night.since_base -= last_night.since_base > 0;
    onset.is_new = onset.bad == 1 || !has_fallen(&last_night);
    return onset;
}
