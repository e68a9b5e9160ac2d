/* Noise against change, on seeded series. With --verbose, it prints the figures of docs/reports.md.
 */
#include "reports/compare/scatter.h"

#include <criterion/criterion.h>
#include <glib.h>
#include <math.h>

#define SERIES 1000
#define NIGHTS 60
#define SAMPLE_NS 10.0
#define SEED 18

/* In nanoseconds. Night 0 is the base. */
struct jitter {
    const char *name;
    double margin;
    double deviation;
    double slip; /* a second level, as of a timer that ticks once more */
    double slip_chance;
};

struct change {
    const char *name;
    struct jitter jitter;
    double fall;
    bool nightly; /* again each night */
};

static double normal(GRand *random)
{
    return sqrt(-2 * log(1 - g_rand_double(random))) * cos(2 * G_PI * g_rand_double(random));
}

/* As an analyzer reads it, with the first edge anywhere between two samples. */
static double measure(GRand *random, struct jitter jitter, double fall)
{
    double slip = g_rand_double(random) < jitter.slip_chance ? jitter.slip : 0;
    double margin = jitter.margin - fall - slip + jitter.deviation * normal(random);
    return SAMPLE_NS * floor(margin / SAMPLE_NS + g_rand_double(random));
}

/* The array is filled from its end, so that the nights up to any one are newest first. */
static struct readings up_to(const struct reading all[NIGHTS + 1], int night)
{
    double base = all[NIGHTS].value;
    size_t count = (size_t)night + 1;
    return (struct readings){&all[NIGHTS - night], count, count, base, fabs(base), SAMPLE_NS};
}

static void make_series(struct reading all[NIGHTS + 1], GRand *random, struct change change,
                        int from)
{
    for (int night = 0; night <= NIGHTS; night++) {
        int times = night < from ? 0 : change.nightly ? night - from + 1 : 1;
        all[NIGHTS - night] = (struct reading){measure(random, change.jitter, times * change.fall)};
    }
}

Test(scatter, unchanged_series_hardly_ever_raise_an_alarm)
{
    static const struct {
        struct jitter jitter;
        int most_early; /* in nights 1 to 5, which have no scatter to go by */
        int most_later;
    } kinds[] = {
        {{"steady, between two samples", 25}, 0, 0},
        {{"1 % slips in one night of five", 12000, 0, 120, 0.2}, 0, 0},
        {{"deviation of 1 %", 12000, 120}, 0, 2},
        {{"deviation of 3 %", 12000, 360}, 1, 10},
        {{"deviation of 10 %", 12000, 1200}, 400, 100},
        {{"10 % slips in one night of five", 12000, 0, 1200, 0.2}, 0, 400},
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (size_t k = 0; k < G_N_ELEMENTS(kinds); k++) {
        int alarms[2] = {0};
        for (int i = 0; i < SERIES; i++) {
            struct reading all[NIGHTS + 1];
            make_series(all, random, (struct change){.jitter = kinds[k].jitter}, 0);
            for (int night = 1; night <= NIGHTS; night++) {
                struct readings readings = up_to(all, night);
                alarms[night > 5] += has_fallen(&readings);
            }
        }
        cr_log_info("%s: %d false alarms in %d early nights, %d in %d later ones",
                    kinds[k].jitter.name, alarms[0], 5 * SERIES, alarms[1], (NIGHTS - 5) * SERIES);
        cr_expect_leq(alarms[0], kinds[k].most_early, "%s", kinds[k].jitter.name);
        cr_expect_leq(alarms[1], kinds[k].most_later, "%s", kinds[k].jitter.name);
    }
}

static int count_misses(GRand *random, struct change change, int from, int judged)
{
    int misses = 0;
    for (int i = 0; i < SERIES; i++) {
        struct reading all[NIGHTS + 1];
        make_series(all, random, change, from);
        struct readings readings = up_to(all, judged);
        misses += !has_fallen(&readings);
    }
    return misses;
}

Test(scatter, a_real_change_is_caught_on_its_first_night)
{
    static const struct {
        struct change change;
        int most_misses[3];
    } kinds[] = {
        {{"14 to 4 us, limit 2 us", {"", 12000, 360}, 10000}, {0, 0, 0}},
        {{"100 to 70 ns, limit 25 ns", {"", 75, 1}, 30}, {0, 0, 0}},
        {{"the same, with a deviation of 4 ns", {"", 75, 4}, 30}, {150, 250, 150}},
        {{"40 ns of a margin of 60", {"", 60, 1}, 40}, {0, 0, 0}},
        {{"10 % of the margin, deviation of 1 %", {"", 12000, 120}, 1200}, {1000, 600, 10}},
    };
    static const int nights[] = {1, 10, 30};
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (size_t k = 0; k < G_N_ELEMENTS(kinds); k++) {
        for (size_t n = 0; n < G_N_ELEMENTS(nights); n++) {
            int misses = count_misses(random, kinds[k].change, nights[n], nights[n]);
            cr_log_info("%s, in night %d: %d misses", kinds[k].change.name, nights[n], misses);
            cr_expect_leq(misses, kinds[k].most_misses[n], "%s", kinds[k].change.name);
        }
    }
}

Test(scatter, a_drift_that_no_night_shows_is_caught)
{
    static const struct change drift = {
        "0.5 % a night, deviation of 2 %", {"", 12000, 240}, 60, true};
    static const int nights[] = {10, 20, 30};
    static const int most_misses[] = {1000, 900, 10};
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (size_t n = 0; n < G_N_ELEMENTS(nights); n++) {
        int misses = count_misses(random, drift, 1, nights[n]);
        cr_log_info("%s, after %d nights: %d misses", drift.name, nights[n], misses);
        cr_expect_leq(misses, most_misses[n]);
    }
}

/* Oldest first, with a base and a margin of 1000, and a floor of 10. */
static struct readings readings_of(const double *values, size_t count, bool code_changes)
{
    static struct reading all[NIGHTS];
    for (size_t i = 0; i < count; i++) {
        all[count - 1 - i] = (struct reading){values[i], code_changes ? (unsigned)i : 0};
    }
    return (struct readings){all, count, count, 1000, 1000, SAMPLE_NS};
}

#define VALUES(...) (double[]){__VA_ARGS__}, sizeof(double[]){__VA_ARGS__} / sizeof(double)
#define STEADY 1000, 1000, 1000, 1000, 1000

static bool falls(const double *values, size_t count, bool code_changes)
{
    struct readings readings = readings_of(values, count, code_changes);
    return has_fallen(&readings);
}

Test(scatter, without_a_history_a_fall_must_take_a_fifth_of_the_margin)
{
    cr_assert(!falls(VALUES(STEADY, 800), false));
    cr_assert(falls(VALUES(STEADY, 799), false));
}

Test(scatter, after_six_steady_nights_a_twentieth_is_enough)
{
    cr_assert(!falls(VALUES(STEADY, 1000, 950), false));
    cr_assert(falls(VALUES(STEADY, 1000, 949), false));
}

Test(scatter, what_unchanged_code_has_done_before_is_noise)
{
    cr_assert(!falls(VALUES(1000, 700, 1000, 1300, 700, 1000, 1300, 700), false));
    cr_assert(!falls(VALUES(STEADY, 900, STEADY, 890), false));
    cr_assert(falls(VALUES(STEADY, 900, STEADY, 889), false));
}

Test(scatter, earlier_regressions_do_not_excuse_the_next)
{
    cr_assert(falls(VALUES(1000, 700, 1000, 700, 1000, 700, 1000, 700), true));
    cr_assert(falls(VALUES(1000, 1000, 1000, 200, 1000, 1000, 200), false));
}

Test(scatter, the_onset_of_a_step_and_of_a_drift)
{
    struct readings step = readings_of(VALUES(1000, 990, 1000, 500, 510, 490), false);
    struct onset onset = fall_onset(&step);
    cr_assert(onset.bad == 3 && !onset.gradual && !onset.is_new);

    struct readings worse = readings_of(VALUES(1000, 750, 750, 100), false);
    cr_assert(fall_onset(&worse).is_new);

    struct readings drift = readings_of(VALUES(1000, 1000, 940, 880, 820, 760), false);
    onset = fall_onset(&drift);
    cr_assert(onset.bad == 4 && onset.gradual && onset.is_new);
}
