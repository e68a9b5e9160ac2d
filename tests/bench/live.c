/* The live bench's code, through the real libserialport and libsigrok, against `panelrig emulate`.
 */
#include "tests/support/command.h"

/* Runs a shell script while the bench is served. In it, $0 is panelrig. */
static struct ran with_bench(const char *module, const char *bus, const char *fault,
                             const char *script)
{
    if (fault) {
        return panelrig("emulate", "--module", module, "--bus", bus, "--fault", fault, "--", "sh",
                        "-c", script, panelrig_path());
    }
    return panelrig("emulate", "--module", module, "--bus", bus, "--", "sh", "-c", script,
                    panelrig_path());
}

static struct ran run_edited(const char *fault, const char *edit, const char *cases)
{
    return with_bench("pcog12864p", "spi", fault,
                      text_of("sed '%s' emulated.yaml >edited.yaml && "
                              "\"$0\" run --bench edited.yaml --case '%s'",
                              edit, cases));
}

static void assert_bench_error(struct ran ran, const char *cause)
{
    assert_status(ran, EXIT_BENCH_ERROR);
    assert_contains(text_of("%s%s", ran.out, ran.err), cause);
}

#define IMPATIENT "s/timeout_s: 30/timeout_s: 4\\nretries: 1/"
#define BUFFERED(depth) "s/skew_ns: 0/&\\n  depth_samples: " depth "/"

static void assert_same_as_built_in(const char *bus, const char *cases)
{
    assert_status(fast_panelrig("run", "pcog12864p", "--bus", bus, "--case", cases), EXIT_PASS);

    struct ran live = with_bench("pcog12864p", bus, NULL,
                                 text_of("\"$0\" run --bench emulated.yaml --case '%s'", cases));

    assert_status(live, EXIT_PASS);
    const char *verdicts = "SELECT group_concat(name || verdict || coalesce(picture_id, '')"
                           " || writes || ' ' || reads) FROM cases WHERE run_id = ";
    cr_assert_str_eq(stored(text_of("%s 1", verdicts)), stored(text_of("%s 2", verdicts)));
    cr_assert_str_eq(stored("SELECT bench || emulated FROM runs WHERE id = 2"), "emulated-server1");
}

Test(live, gives_the_verdicts_of_the_built_in_bench_on_spi)
{
    assert_same_as_built_in("spi", "*");
}

Test(live, gives_them_on_8080_with_14_channels)
{
    assert_same_as_built_in("8080", "@(frame|power|read|reset|timing)/*");
}

Test(live, gives_them_on_6800)
{
    assert_same_as_built_in("6800", "@(frame/full|read/*)");
}

Test(live, no_pico)
{
    assert_bench_error(run_edited(NULL, "s/yaml.port/yaml.gone/", "*"), "no Pico is at");
}

Test(live, no_analyzer)
{
    assert_bench_error(run_edited(NULL, "s|tcp-raw/127.0.0.1/.*|tcp-raw|", "*"),
                       "no analyzer answers");
}

Test(live, a_pico_that_vanishes)
{
    assert_bench_error(run_edited("pico-vanishes", IMPATIENT, "frame/*"), "the Pico vanished");
    cr_assert_str_eq(stored("SELECT count(*) FROM cases WHERE verdict = 'bench-error'"), "3");
}

Test(live, a_pico_that_sends_garbage)
{
    assert_bench_error(run_edited("pico-garbage", IMPATIENT, "*"), "bytes of garbage");
}

Test(live, a_wrong_firmware_version)
{
    assert_bench_error(run_edited("wrong-version", "", "*"), "speaks link version 2");
}

Test(live, a_stalled_analyzer)
{
    assert_bench_error(run_edited("analyzer-stalls", IMPATIENT, "frame/full"),
                       "the analyzer stalled");
}

Test(live, an_analyzer_that_goes_away)
{
    assert_bench_error(run_edited("analyzer-hangs-up", IMPATIENT, "frame/full"),
                       "the analyzer stalled");
}

Test(live, a_short_capture)
{
    assert_bench_error(
        run_edited("small-memory", BUFFERED("100M\\n  trigger: false"), "frame/full"),
        "the capture is short");
}

Test(live, lost_samples_are_retried_and_then_given_up)
{
    assert_bench_error(run_edited("samples-lost", "", "frame/*"), "samples were lost");
    cr_assert_str_eq(stored("SELECT group_concat((SELECT count(*) FROM notes WHERE case_id = id))"
                            " FROM cases"),
                     "2,2,0");
}

Test(live, a_retry_that_succeeds_is_recorded)
{
    assert_status(run_edited("samples-lost-once", "", "frame/full"), EXIT_PASS);
    assert_contains(stored("SELECT text FROM notes WHERE kind = 'bench'"), "captured again");
}

Test(live, a_long_refresh_fits_a_buffered_analyzer)
{
    struct ran ran = with_bench(
        "g1206zdtrnfg", "spi", NULL,
        "sed '" BUFFERED(
            "16M\\n  trigger: false") "' emulated.yaml >edited.yaml"
                                      " && \"$0\" run --bench edited.yaml --case frame/full");

    assert_status(ran, EXIT_PASS);
    assert_contains(stored("SELECT text FROM notes WHERE kind = 'bench'"), "do not fit");
    cr_assert_str_eq(stored("SELECT duration_ps > 1e12 AND duration_ps / sample_period_ps < 16e6"
                            " FROM cases"),
                     "1");
}

Test(live, a_slow_analyzer_slows_the_bus_and_widens_the_budget)
{
    struct ran ran = run_edited(NULL, "s/100 MHz/500 kHz/; s/skew_ns: 0/skew_ns: 7/", "frame/rate");

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "times slower");
    cr_assert_str_eq(stored("SELECT uncertainty_ps || ' ' || (frame_budget_ps > 16e9) FROM cases"),
                     "2007000 1");
}

Test(live, nothing_passes_on_the_demo_device)
{
    struct ran ran =
        run_edited(NULL, "s/beaglelogic/demo/; /connection/d; s/100 MHz/1 MHz/", "frame/*");

    assert_bench_error(ran, "marker");
    cr_assert_str_eq(stored("SELECT count(*) FROM cases WHERE verdict <> 'bench-error'"), "0");
}

Test(live, a_bench_in_use_is_refused_and_ctrl_c_keeps_what_has_ended)
{
    struct ran ran =
        with_bench("pcog12864p", "8080", NULL,
                   "\"$0\" run --bench emulated.yaml 2>first & first=$!;"
                   "until grep -qs pass first; do sleep 0.1; done; kill -STOP $first;"
                   "\"$0\" run --bench emulated.yaml; echo \"second $?\";"
                   "kill -INT $first; kill -CONT $first; wait $first; echo \"first $?\";"
                   "\"$0\" run --bench emulated.yaml --case reset/init");

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.err, "is in use by process");
    assert_contains(ran.out, "second 4\nfirst 4");
    cr_assert_str_eq(stored("SELECT verdict IS NULL FROM runs WHERE id = 1"), "1");
    cr_assert_str_eq(stored("SELECT group_concat(DISTINCT verdict) FROM cases"), "pass");
}

Test(live, the_file_is_held_against_the_device_and_the_request)
{
    struct ran ran = with_bench(
        "pcog12864p", "spi", NULL,
        "try() { sed \"$1\" emulated.yaml >edited.yaml; shift; \"$0\" run --bench edited.yaml "
        "\"$@\";"
        " echo $?; };"
        "try 's/100 MHz/500 MHz/'; try 's/100 MHz/30 MHz/'; try 's/cs: 0/cs: 14/'; try 's/cs: "
        "0/cs: 1/';"
        "try 's/beaglelogic/beaglelogik/'; try 's/skew_ns: 0/&\\n  options: {colour: red}/';"
        "try '' bl160128a; try '' --bus 8080; try '' --set vdd=3.3; try '' --fault dead");

    cr_assert_str_eq(ran.out, "2\n2\n2\n2\n2\n2\n2\n2\n2\n2\n", "%s%s", ran.out, ran.err);
    static const char *const causes[] = {"edited.yaml:8: the analyzer does not offer 500 MS/s",
                                         "use 25 MS/s",
                                         "no channel '14'",
                                         "on the same channel",
                                         "did you mean 'beaglelogic'",
                                         "does not take colour",
                                         "not for bl160128a",
                                         "8080 is not among",
                                         "runs at 3 V",
                                         "for the emulated bench"};
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        assert_contains(ran.err, causes[i]);
    }
}

#define DOCTOR "\"$0\" doctor --bench emulated.yaml"

Test(doctor, finds_nothing_wrong_with_a_sound_bench)
{
    struct ran ran = with_bench("bl160128a", "spi", NULL, DOCTOR);

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "8 probes are on their pins");
}

Test(doctor, names_swapped_open_and_shorted_wires)
{
    struct ran ran = panelrig("emulate", "--module", "pcog12864p", "--bus", "8080", "--fault",
                              "swapped-probes=mark,dc", "--fault", "open-probe=d3", "--fault",
                              "shorted-probes=d0,d5", "--fault", "shorted-probes=wr,rd", "--",
                              panelrig_path(), "doctor", "--bench", "emulated.yaml");

    assert_bench_error(ran,
                       "dc (GPIO 10, channel P8_29) and mark (GPIO 15, channel P8_21) are swapped");
    assert_contains(ran.out, "d3 (GPIO 3, channel P8_44) does not move");
    assert_contains(ran.out,
                    "d0 (GPIO 0, channel P8_45) and d5 (GPIO 5, channel P8_42) are shorted");
    assert_contains(ran.out,
                    "wr (GPIO 8, channel P8_28) and rd (GPIO 9, channel P8_30) are shorted");
    g_auto(GStrv) faults = g_strsplit(ran.out, "fault ", -1);
    cr_assert_eq(g_strv_length(faults), 1 + 4);
}

Test(flash, copies_the_image_only_when_needed_and_checks_the_build)
{
    struct ran ran = with_bench("pcog12864p", "spi", NULL,
                                "mkdir drive other; echo 'Board-ID: RPI-RP2' >drive/INFO_UF2.TXT;"
                                "flash() { \"$0\" flash --bench emulated.yaml \"$@\"; echo $?; };"
                                "flash --drive drive; ls drive; flash --force --drive other;"
                                "flash emulated.yaml; flash --force --drive drive; ls drive");

    cr_assert(g_regex_match_simple("^The Pico already runs .*\n0\nINFO_UF2.TXT\n2\n2\n"
                                   "The Pico now runs .*\n0\nINFO_UF2.TXT\npanelrig-fw.uf2\n$",
                                   ran.out, 0, 0),
              "%s%s", ran.out, ran.err);
    assert_contains(ran.err, "not a Pico's boot drive");
    assert_contains(ran.err, "no whole UF2 file");
}

Test(emulate, leaves_a_users_bench_file_alone_and_refuses_unknown_faults)
{
    scratch_file("mine.yaml", "name: mine\n", -1);

    assert_refused(panelrig("emulate", "--module", "pcog12864p", "--bench", "mine.yaml"),
                   "another name");
    cr_assert_str_eq(file_text(scratch_path("mine.yaml"), NULL), "name: mine\n");
    assert_refused(panelrig("emulate", "--module", "pcog12864p", "--fault", "open-probe=sda"),
                   "no such");
}
