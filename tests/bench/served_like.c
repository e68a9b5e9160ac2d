/* Benches as the manual has them, with the troubles of real ones. scripts/try-benches does them
 * all. */
#include "host/bench/live/analyzer_offer.h"
#include "tests/support/command.h"

#define DOCTOR "\"$0\" doctor --bench emulated.yaml"
#define RUN "\"$0\" run --bench emulated.yaml"

static const char *example(const char *name)
{
    return source_path(text_of("docs/benches/%s.yaml", name));
}

/* In the script, $0 is panelrig. */
static struct ran like(const char *bench, const char *fault, const char *script)
{
    return panelrig("emulate", "--like", bench, "--fault", fault, "--", "sh", "-c", script,
                    fast_panelrig_path());
}

static void assert_sound(struct ran ran)
{
    assert_status(ran, EXIT_PASS);
    cr_assert_null(strstr(ran.err, "clash"), "%s", ran.err);
}

Test(served_like, every_example_is_a_valid_file_and_gives_no_harmful_setting)
{
    g_autoptr(GDir) folder = g_dir_open(source_path("docs/benches"), 0, NULL);
    for (const char *name = NULL; (name = g_dir_read_name(folder));) {
        g_autoptr(GError) error = NULL;
        g_autoptr(bench_file_t) file =
            bench_file_load(source_path(text_of("docs/benches/%s", name)), &error);
        cr_assert(file, "%s", error->message);
        for (size_t i = 0; i < file->profiles->len; i++) {
            const struct profile *profile = file->profiles->pdata[i];
            bool has_harm =
                g_str_equal(profile->id, "tm128160-main") || g_str_equal(profile->id, "bl160128a");
            cr_expect_neq(profile_check_harmless(profile, NULL), has_harm, "%s", name);
        }
    }
}

Test(served_like, both_panels_of_one_connector_on_16_channels)
{
    struct ran ran =
        like(example("logic16"), "skew=40", DOCTOR "&&" RUN " --case 'power/@(down|cycle)'");

    assert_sound(ran);
    assert_contains(ran.out, "16 probes are on their pins");
    assert_contains(ran.out, "4 of 4 cases passed");
}

Test(served_like, pull_ups_on_a_switched_rail_with_its_switch_probed)
{
    struct ran ran = like(example("tm128160-sub"), "clock-off=-80",
                          DOCTOR "&&" RUN " --case 'power/@(down|cycle)'");

    assert_sound(ran);
    assert_contains(ran.out, "2 of 2 cases passed");
}

Test(served_like, each_bus_of_a_module_with_straps)
{
    struct ran ran =
        like(example("pcog12864p"), "skew=5", RUN " --case '@(read/status|power/cycle)'");

    assert_sound(ran);
    cr_assert_str_eq(stored("SELECT count(DISTINCT bus) FROM cases WHERE verdict = 'pass'"), "3");
}

Test(served_like, refuses_what_it_cannot_serve)
{
    assert_refused(panelrig("emulate", "--like", example("fx2lafw"), "--bus", "spi"),
                   "leave out --bus");
    assert_refused(like(example("fx2lafw"), "skew=1001", "true"), "no such fault, probe or amount");
    assert_refused(
        like(scratch_edit("wide.yaml", example("logic16"), "sda: 15", "sda: 15, vdd_en: 16"),
             "skew=1", "true"),
        "only 16 channels");
}

#define CODES "bias_code: 5, boost_code: 15, vci_code: 3, regulator_code: 6"

Test(harm, a_physical_bench_gets_no_guessed_voltage)
{
    struct ran ran = like(example("logic16"), "treated-as-physical",
                          "try() { " RUN " --case reset/init \"$@\" >out; echo $?; };"
                          "try; ls results; try --list; try tm128160-sub;"
                          "echo 'settings: {" CODES "}' >>emulated.yaml; try 2>last;"
                          "try tm128160-main --set contrast_code=40 --set vci_code=2; cat last");

    cr_assert(g_str_has_prefix(ran.out, "2\n0\n0\n2\n0\n"), "%s%s", ran.out, ran.err);
    assert_contains(ran.err, "bias_code (now 5), boost_code (now 15), vci_code (now 3), "
                             "regulator_code (now 6), contrast_code (now 44): these codes set");
    assert_contains(ran.err, "under 'settings' in the bench file, or with --set");
    assert_contains(ran.out, "with a guess at contrast_code (now 44): ");
    cr_assert_str_eq(stored("SELECT group_concat(emulated) FROM runs"), "1,1");
    const char *given = stored("SELECT group_concat(arguments) FROM profiles");
    assert_contains(given, "bias_code=5");
    assert_contains(given, "vci_code=2");
}

Test(harm, doctor_names_the_setting_and_leaves_the_panel_supply_off)
{
    const char *bench = scratch_edit("bl.yaml", example("fx2lafw"), "pcog12864p", "bl160128a");
    bench = scratch_edit("bl.yaml", bench, "vdd_en: D6", "vcc_en: D6");

    struct ran ran = like(bench, "treated-as-physical",
                          DOCTOR "; echo 'settings: {external_vcc: no}' >>emulated.yaml;" DOCTOR);

    assert_status(ran, EXIT_PASS);
    cr_assert(g_regex_match_simple("fault  settings .*external_vcc.* 6 probes .* 7 probes", ran.out,
                                   G_REGEX_DOTALL, 0),
              "%s", ran.out);
}

Test(harm, a_lot_is_refused_too_and_other_settings_call_for_the_known_good_unit_again)
{
    const char *bench = scratch_edit("bl.yaml", example("fx2lafw"), "pcog12864p", "bl160128a");
    assert_status(fast_panelrig("lot", "open", "A", "--supplier", "S", "--module", "bl160128a",
                                "--size", "2", "--rehearsal"),
                  EXIT_PASS);

    struct ran ran = like(
        bench, "treated-as-physical",
        "try() { \"$0\" lot test --bench emulated.yaml \"$@\" >out; echo $?; };"
        "try --known-good; echo 'settings: {external_vcc: no}' >>emulated.yaml; try --known-good;"
        "sed -i 's/vcc: no/vcc: yes/' emulated.yaml; try --serial 1");

    cr_assert_str_eq(ran.out, "2\n0\n2\n", "%s%s", ran.out, ran.err);
    assert_contains(ran.err, "with a guess at external_vcc");
    assert_contains(ran.err, "no known-good unit");
}

/* Three probes keep the survey of the wires short. */
static struct ran doctor_with(const char *fault, const char *settings)
{
    const char *bench = scratch_file(
        "small.yaml",
        text_of("{name: small, analyzer: {driver: fx2lafw, samplerate: 2 MHz, skew_ns: 0},"
                " channels: {scl: 0, sda: 1, mark: 2}, module: tm128160-sub, buses: [i2c],"
                " supply_volts: 3, settings: {%s}}",
                settings),
        -1);
    return like(bench, fault, DOCTOR);
}

Test(doctor, holds_the_analyzers_clock_to_what_runs_allow)
{
    struct ran inside = doctor_with("clock-off=185", "");
    assert_status(inside, EXIT_PASS);
    assert_contains(inside.out, "ok     clock     +18");

    assert_contains(doctor_with("clock-off=-200", "").out, "note   clock");

    struct ran outside = doctor_with("clock-off=-215", "");
    assert_status(outside, EXIT_BENCH_ERROR);
    assert_contains(outside.out, "fault  clock     -21");
}

Test(doctor, finds_a_rate_that_is_not_as_set_and_lost_samples)
{
    assert_contains(doctor_with("clock-off=-250000", "").out, "gives 1.5 MS/s for 2,");
    assert_contains(doctor_with("samples-lost", "").out, "fault  clock");
}

Test(doctor, finds_a_supply_that_is_later_than_settle_us)
{
    assert_contains(doctor_with("slow-supply=5000", "").out, "ok     supply");

    struct ran late = doctor_with("slow-supply=5400", "");
    assert_status(late, EXIT_BENCH_ERROR);
    assert_contains(late.out, "rise only 54");

    assert_status(doctor_with("slow-supply=5400", "settle_us: 11000"), EXIT_PASS);
}
