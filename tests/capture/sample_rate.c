/* The sample period of a file that does not state one. */
#include "tests/support/command.h"
#include "tests/support/exports.h"

/* Edges on random multiples of `stride` samples, and then one on any sample if `stray` is set. */
static const char *csv_at(double rate_hz, const char *time_format, int stride, int stray)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GString) text = g_string_new("Time[s],A,B\n");
    double sample = 0;
    for (int i = 0; i <= 1500; i++) {
        g_string_append_printf(text, time_format, (sample + (i == 1500 ? stray : 0)) / rate_hz);
        g_string_append_printf(text, ",%d,0\n", i % 2);
        sample += stride * (i == 700 ? 1000003 : g_rand_int_range(random, 3, 40));
    }
    return scratch_file("capture", text->str, -1);
}

static int64_t period_ps(const char *path)
{
    return open_capture(path, 0)->sample_period_ps;
}

Test(sample_rate, usual_rates_are_found_through_the_rounding)
{
    static const uint64_t rates_hz[] = {500000,    3125000,   6250000,  12000000,
                                        16000000,  24000000,  48000000, 100000000,
                                        125000000, 400000000, 500000000};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        int64_t expected_ps = sample_period_ps_at(rates_hz[i]);
        int64_t found_ps = period_ps(csv_at((double)rates_hz[i], "%.9f", 1, 0));
        cr_expect_eq(found_ps, expected_ps, "%ld, not %ld", found_ps, expected_ps);
        cr_expect_eq(period_ps(csv_at((double)rates_hz[i], "%.15f", 1, 0)), expected_ps);
    }
}

Test(sample_rate, an_odd_rate_is_never_taken_for_a_finer_one)
{
    static const double rates_hz[] = {1515151, 11059200, 12288000, 33333333};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        double true_ps = (double)PS_PER_S / rates_hz[i];
        double found_ps = (double)period_ps(csv_at(rates_hz[i], "%.9f", 1, 0));
        cr_expect(found_ps > true_ps - 1 && found_ps < true_ps + 2000, "%g for %g", found_ps,
                  true_ps);
    }
}

Test(sample_rate, the_grid_is_the_coarsest_that_every_edge_fits)
{
    cr_expect_eq(period_ps(csv_at(100e6, "%.9f", 5, 0)), 50000);
    cr_expect_eq(period_ps(csv_at(100e6, "%.9f", 5, 1)), 10000);
    cr_expect_eq(period_ps(csv_at(100e6, "%.8f", 5, 1)), 10000);
    cr_expect_eq(period_ps(csv_at(24e6, "%.9f", 7, 0)), 291667);
    cr_expect_eq(period_ps(csv_at(24e6, "%.9f", 7, 1)), 41667);
}

Test(sample_rate, digits_that_run_out_count_against_the_resolution)
{
    const char *path = csv_at(24e6, "%.5e", 1, 0);

    cr_expect_geq(period_ps(path), 41667 + 100000);
    cr_expect_eq(open_capture(path, 24000000)->sample_period_ps, 41667 + 100000);
}

Test(sample_rate, the_output_says_that_it_was_inferred_unless_it_is_given)
{
    const char *path = csv_at(24e6, "%.9f", 1, 0);

    struct ran inferred = panelrig("check", path, "--module", "pcog12864p");
    json_object *given = json_of(
        panelrig("check", path, "--module", "pcog12864p", "--samplerate", "100M", "--json").out);

    assert_contains(inferred.out, "24 MS/s, inferred");
    cr_assert_eq(json_number(given, "sample_period_ns"), 10);
    cr_assert_eq(json_integer(given, "sample_period_inferred"), false);
}

/* A few gaps over and over, as a simulation or a timer gives them. */
static struct recording regular_traffic(GRand *random, uint64_t rate_hz)
{
    struct recording recording = {rate_hz, .channel_count = 2, {"a", "b"}};
    recording.changes = keep(g_array_new(false, false, sizeof(struct recorded_change)),
                             (GDestroyNotify)g_array_unref);
    int gaps[6] = {0};
    int gap_count = g_rand_int_range(random, 2, COUNT_OF(gaps) + 1);
    for (int i = 0; i < gap_count; i++) {
        gaps[i] = g_rand_int_range(random, 3, 70);
    }
    for (int i = 0; i < 120; i++) {
        struct recorded_change change = {recording.sample_count, i % 4};
        g_array_append_val(recording.changes, change);
        recording.sample_count += gaps[i % gap_count];
    }
    return recording;
}

/* With one tick a sample, and no word of a rate. */
static const char *dump_of(const struct recording *recording)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "$timescale %d ps $end $var reg 2 ! v [1:0] $end $enddefinitions $end\n",
                    (int)sample_period_ps_at(recording->rate_hz));
    for (size_t i = 0; i < recording->changes->len; i++) {
        struct recorded_change change =
            g_array_index(recording->changes, struct recorded_change, i);
        g_string_append_printf(text, "#%d b%d%d !\n", (int)change.sample, change.levels >> 1,
                               change.levels & 1);
    }
    return scratch_file("dump", text->str, -1);
}

Test(sample_rate, times_that_are_exact_in_the_file_stay_exact)
{
    static const uint64_t rates_hz[] = {1000000,   10000000,  20000000,  100000000,
                                        250000000, 500000000, 1000000000};
    static const enum export_format formats[] = {EXPORT_SIMULATOR_VCD, EXPORT_LOGIC_1_CSV,
                                                 EXPORT_LOGIC_2_CSV, EXPORT_SALEAE_0};
    for (uint32_t seed = 0; seed < 20 * COUNT_OF(rates_hz); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        struct recording recording = regular_traffic(random, rates_hz[seed % COUNT_OF(rates_hz)]);
        const char *edges = edges_text(export_recording(&recording, EXPORT_SAL_2), 0);
        const char *paths[] = {dump_of(&recording),
                               export_recording(&recording, formats[seed % COUNT_OF(formats)])};
        for (size_t i = 0; i < COUNT_OF(paths); i++) {
            cr_expect_str_eq(edges_text(paths[i], 0), edges, "seed %u, %s", seed, paths[i]);
            cr_expect_geq(period_ps(paths[i]), sample_period_ps_at(recording.rate_hz), "seed %u",
                          seed);
        }
        cr_expect_eq(period_ps(paths[0]) % sample_period_ps_at(recording.rate_hz), 0,
                     "seed %u: %ld", seed, period_ps(paths[0]));
    }
}

Test(sample_rate, regular_traffic_with_rounded_times_is_never_thought_finer_than_it_is)
{
    static const uint64_t rates_hz[] = {3000000, 6000000, 12000000, 16000000, 24000000, 48000000};
    for (uint32_t seed = 0; seed < 10 * COUNT_OF(rates_hz); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        struct recording recording = regular_traffic(random, rates_hz[seed % COUNT_OF(rates_hz)]);

        cr_expect_geq(period_ps(export_recording(&recording, EXPORT_LOGIC_2_CSV)),
                      sample_period_ps_at(recording.rate_hz), "seed %u", seed);
    }
}
