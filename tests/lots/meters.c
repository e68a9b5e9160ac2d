/* Readings through libsigrok, from stand-in instruments on the loopback interface. */
#include <math.h>

#include "host/bench/live/bench_file.h"
#include "host/bench/served/scpi_meter.h"
#include "host/jobs/lot/metering.h"
#include "tests/lots/lot_support.h"

/* The verdict, and the value or the note. */
static const char *measured(const char *name, const char *behaviour, bool is_supply,
                            const char *driver, double uncertainty)
{
    g_autoptr(profile_t) profile = profile_load("pcog12864p", NULL);
    const struct inspection_item *item = inspection_item_named(profile->inspection.items, name);
    g_autoptr(scpi_meter_t) stand_in = scpi_meter_start(item, behaviour, is_supply, NULL);
    scpi_meter_set_powered(stand_in, true);
    struct meter_entry meter = {name, driver,
                                text_of("tcp-raw/127.0.0.1/%d", scpi_meter_port(stand_in)),
                                .channel = "1", .uncertainty = uncertainty};
    g_autoptr(GArray) meters = g_array_new(false, false, sizeof meter);
    g_array_append_val(meters, meter);
    g_autoptr(GStringChunk) texts = g_string_chunk_new(64);
    g_autoptr(entry_t) entry = entry_new("1", "test", "QA");
    bool is_silent = g_str_equal(behaviour, "silent");
    metering_take(&(struct lot){.texts = texts},
                  &(struct bench_file){.meters = meters, .timeout_ms = is_silent ? 500 : 60000},
                  item, NULL, entry);
    const struct observation *seen = entry_at(entry, 0);
    return isnan(seen->value) ? text_of("%s %s", verdict_name(seen->verdict), seen->note)
                              : text_of("%s %g", verdict_name(seen->verdict), seen->value);
}

#define by_multimeter(name, behaviour) measured(name, behaviour, false, "scpi-dmm", NAN)
#define by_supply(name, behaviour) measured(name, behaviour, true, "scpi-pps", NAN)

Test(meters, a_multimeter_is_held_to_the_limit_whichever_way_round_it_is)
{
    cr_assert_str_eq(by_multimeter("idd", "1.0"), "pass 1");
    cr_assert_str_eq(by_multimeter("idd", "1.001"), "fail 1.001");
    cr_assert_str_eq(by_multimeter("idd", "-1.5"), "fail 1.5");
    cr_assert_str_eq(by_multimeter("led-voltage", "4.79"), "fail 4.79");
    cr_assert_str_eq(measured("idd", "0.99", false, "scpi-dmm", 0.02), "inconclusive 0.99");
}

Test(meters, a_supply_decides_only_what_its_steps_can)
{
    cr_assert_str_eq(by_supply("led", "59"), "pass 59");
    cr_assert_str_eq(by_supply("led", "62"), "fail 62");
    cr_assert_str_eq(by_supply("idd", "1.4"), "inconclusive 1");
}

Test(meters, one_that_fails_is_a_bench_error)
{
    const char *const failures[][2] = {
        {by_multimeter("idd", "overload"), "overloaded"},
        {by_multimeter("idd", "garbage"), "reading"},
        {by_multimeter("idd", "silent"), "reading"},
        {by_multimeter("idd", "0"), "no current went through it"},
        {measured("idd", "0.4", true, "scpi-dmm", NAN), "no instrument answers"},
        {measured("idd", "0.4", false, "demo", NAN), "no such driver"}};
    for (size_t i = 0; i < COUNT_OF(failures); i++) {
        assert_contains(failures[i][0], "bench-error the meter (");
        assert_contains(failures[i][0], failures[i][1]);
    }
}

Test(meters, a_bench_file_names_only_currents_and_voltages)
{
    const char *path =
        scratch_edit("bench.yaml", source_path("docs/benches/fx2lafw.yaml"),
                     "\nchannels:", "\nmeters:\n  contrast: {driver: scpi-dmm}\nchannels:");
    g_autoptr(GError) error = NULL;

    cr_assert_null(bench_file_load(path, &error));

    assert_contains(error->message, "'contrast' is no current or voltage");
    assert_contains(error->message, "bench.yaml:");
}

/* The stand-ins read 0 while the module is off, which would be a bench error. */
Test(meters, a_lot_takes_them_with_the_pattern_on_the_glass_and_no_typing)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--bus", "spi", "--require", "idd"), EXIT_PASS);
    static const char script[] =
        "t() { \"$0\" lot test --bench emulated.yaml \"$@\"; echo \"status $?\"; };"
        "t --known-good; t --serial 1 --checks-pass;"
        "sed -i '/^  led-voltage:/d' emulated.yaml; t --serial 1 --reading led-voltage=5";

    struct ran ran = fast_panelrig("emulate", "--module", "pcog12864p", "--bus", "spi", "--meter",
                                   "idd=0.42", "--meter", "led-voltage=overload", "--supply",
                                   "led=45", "--", "sh", "-c", script, fast_panelrig_path());

    cr_assert(g_regex_match_simple("status 0.*overloaded.*status 4.*status 0", ran.out,
                                   G_REGEX_DOTALL, 0),
              "%s%s", ran.out, ran.err);
    cr_assert_str_eq(
        stored("SELECT group_concat(format('%s %g %.14s %s', item, value, origin, name)) FROM "
               "lot_results"
               " JOIN cases USING (run_id) WHERE value AND cases.verdict = 'pass'"),
        "idd 0.42 meter Keysight unit/show_all_on,led 45 meter Rigol DP unit/show_all_on");
    cr_assert_str_eq(stored("SELECT has_concession FROM lot_decisions"), "0");
    cr_assert_str_eq(stored("SELECT count(*) FROM lot_silent_panels"), "1");
}
