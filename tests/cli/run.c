/* `panelrig run` from end to end: firmware, emulator, cases and store. */
#include "tests/support/command.h"

static json_object *first_case(struct ran ran)
{
    return json_object_array_get_idx(json_object_object_get(json_of(ran.out), "cases"), 0);
}

static const char *full_frame_capture(const char *bus)
{
    struct ran ran = panelrig("run", "pcog12864p", "--bus", bus, "--case", "frame/full", "--json");
    assert_status(ran, EXIT_PASS);
    return json_text(first_case(ran), "capture");
}

/* Whole suites are run by command_coverage.c. */
Test(run, a_run_is_stored_with_its_bench_and_label)
{
    struct ran ran = panelrig("run", "pcog12864p", "--case", "reset/init", "--label", "all three");

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "emulated bench");
    cr_assert_str_eq(stored("SELECT count(DISTINCT bus) FROM cases"), "3");
    cr_assert_str_eq(stored("SELECT planned_cases = (SELECT count(*) FROM cases) AND emulated"
                            " AND firmware_build LIKE '" PANELRIG_VERSION "+%' FROM runs"),
                     "1");
    assert_contains(panelrig("runs").out, "all three");
}

Test(run, a_full_frame_is_efficient_with_every_timing_a_pass)
{
    static const struct {
        const char *bus;
        double efficiency;
    } targets[] = {{"spi", 0.70}, {"8080", 0.85}, {"6800", 0.85}};
    assert_status(panelrig("run", "pcog12864p", "--case", "frame/full"), EXIT_PASS);

    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        const char *efficiency = stored(text_of("SELECT efficiency FROM frames JOIN cases ON id ="
                                                " case_id WHERE bus = '%s' ORDER BY position DESC",
                                                targets[i].bus));
        cr_expect_geq(g_ascii_strtod(efficiency, NULL), targets[i].efficiency, "%s", efficiency);
    }
    cr_assert_str_eq(stored("SELECT count(*) FROM measurements WHERE count AND verdict <> 'pass'"),
                     "0");
}

Test(run, pages_follow_each_other_closely_on_a_parallel_bus)
{
    assert_status(panelrig("run", "sh1106-128x64", "--bus", "8080", "--case", "frame/full"),
                  EXIT_PASS);

    cr_assert_str_eq(stored("SELECT efficiency >= 0.9 FROM frames ORDER BY position DESC"), "1");
}

Test(run, checking_the_saved_capture_gives_the_stored_timing)
{
    const char *capture = full_frame_capture("8080");

    json_object *timings = json_object_object_get(
        json_of(
            panelrig("check", capture, "--module", "pcog12864p", "--bus", "8080", "--json").out),
        "timing");

    cr_assert_str_eq(stored("SELECT count(*) FROM measurements"),
                     text_of("%zu", json_object_array_length(timings)));
    for (size_t i = 0; i < json_object_array_length(timings); i++) {
        json_object *timing = json_object_array_get_idx(timings, i);
        cr_assert_str_eq(
            stored(text_of("SELECT coalesce(worst_ps / 1000, 0) || ' ' || count || ' ' || verdict"
                           " FROM measurements WHERE symbol = '%s'",
                           json_text(timing, "symbol"))),
            text_of("%d %d %s", (int)json_integer(timing, "worst_ns"),
                    (int)json_integer(timing, "count"), json_text(timing, "verdict")));
    }
    gsize size = 0;
    const char *contents = file_text(scratch_path(capture), &size);
    g_autofree char *sha256 =
        g_compute_checksum_for_string(G_CHECKSUM_SHA256, contents, (gssize)size);
    cr_assert_str_eq(stored("SELECT capture_sha256 FROM cases"), sha256);
}

Test(run, sigrok_reads_the_same_bytes_from_a_saved_capture)
{
    const char *capture = full_frame_capture("spi");

    struct ran sigrok =
        run_program(WORDS("sigrok-cli", "-i", capture, "-P",
                          "spi:clk=sck:mosi=mosi:cs=cs:cpol=1:cpha=1", "-A", "spi=mosi-data"));

    g_auto(GStrv) lines =
        g_strsplit(panelrig("decode", capture, "--bus", "spi", "--json").out, "\n", -1);
    g_autoptr(GString) ours = g_string_new(NULL);
    for (size_t i = 0; *lines[i]; i++) {
        g_string_append_printf(ours, "spi-1: %02X\n", (int)json_integer(json_of(lines[i]), "byte"));
    }
    cr_assert_gt(g_strv_length(lines), 2000);
    cr_assert(strcmp(ours->str, sigrok.out) == 0, "%.200s%s", sigrok.out, sigrok.err);
}

Test(run, the_emulated_bench_is_deterministic)
{
    cr_assert_str_eq(full_frame_capture("6800"), full_frame_capture("6800"));
    cr_assert_str_eq(stored("SELECT count(*) FROM runs"), "2");
}

Test(run, the_bus_follows_the_supply_and_the_analyzer)
{
    const char *strobe = "SELECT worst_ps / 1000 FROM measurements WHERE symbol = 'tCCLW'"
                         " ORDER BY case_id DESC";

    assert_status(
        panelrig("run", "pcog12864p", "--bus", "8080", "--case", "frame/rate", "--set", "vdd=1.8"),
        EXIT_PASS);
    cr_assert_str_eq(stored(strobe), "370");
    assert_status(panelrig("run", "pcog12864p", "--bus", "8080", "--case", "frame/rate",
                           "--samplerate", "250k"),
                  EXIT_PASS);
    cr_assert_str_eq(stored(strobe), "8000");
}

Test(run, a_frame_over_its_budget_fails)
{
    struct ran ran = panelrig("run", "pcog12864p", "--bus", "spi", "--case", "frame/rate", "--set",
                              "frame_budget_ms=1");

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.out, "frame-over-budget");
}

Test(run, mistakes_are_refused_before_anything_is_stored)
{
    assert_refused(panelrig("run", "pcog12864"), "pcog12864p");
    assert_refused(panelrig("run", "pcog12864p", "pcog12864p"), "twice");
    assert_refused(panelrig("run", "pcog12864p", "--bus", "i2c"), "i2c");
    assert_refused(panelrig("run", "--bus", "usb"), "usb");
    assert_refused(panelrig("run", "pcog12864p", "--case", "frame/ful"), "matches no case");
    assert_refused(panelrig("run", "pcog12864p", "--driver", "referense"), "'reference'");
    assert_refused(panelrig("run", "--set", "vd=3"), "vdd");
    assert_refused(panelrig("run", "--samplerate", "99999"), "100 kS/s");
    cr_assert(!g_file_test(scratch_path("results"), G_FILE_TEST_EXISTS));
}
