/* The driver saleae-logic2, through the real gRPC, against logic2_stand_in.py. */
#include <stdio.h>

#include "host/base/process.h"
#include "tests/support/takes.h"

#define OPENING "GetAppInfo GetDevices "
#define START "StartCapture (A6 [0, 1, 2] 25000000 Hz 3.3 V {2: b''}) "
#define TRIAL START "StopCapture CloseCapture "

static GPid stand_in;

static void start_stand_in(void)
{
    cr_assert(process_start(
        WORDS("/usr/bin/python3", source_path("tests/bench/logic2_stand_in.py"), scratch_path("")),
        NULL, -1, &stand_in, NULL));
    while (!g_file_test(scratch_path("port"), G_FILE_TEST_EXISTS)) {
        cr_assert_not(process_has_ended(stand_in), "the stand-in needs python3-grpcio");
        g_usleep(10000);
    }
    struct recording recording = marked_recording(TAKE_RATE_HZ, 20);
    cr_assert_eq(rename(export_recording(&recording, EXPORT_SALEAE_0), scratch_path("export")), 0);
}

static void stop_stand_in(void)
{
    if (stand_in) {
        process_stop(stand_in, 0);
    }
}

TestSuite(logic2, .init = start_stand_in, .fini = stop_stand_in);

static const char *driver_keys(void)
{
    return text_of("driver: saleae-logic2, port: %s, start_delay_s: 0, stop_delay_s: 0",
                   file_text(scratch_path("port"), NULL));
}

static const char *bench_with(const char *habit, const char *keys, const char *rest)
{
    scratch_file("habit", habit, -1);
    scratch_file("calls", "", -1);
    return take_bench_file(text_of("%s%s", driver_keys(), keys), rest);
}

static const char *calls(void)
{
    return file_text(scratch_path("calls"), NULL);
}

Test(logic2, tries_the_settings_then_captures_exports_and_closes)
{
    struct recording recording = marked_recording(TAKE_RATE_HZ, 20);

    cr_assert_str_eq(take_on(bench_with("", "", NUMBERED_CHANNELS)), recording_text(&recording));
    cr_assert_str_eq(calls(), OPENING TRIAL START "StopCapture ExportRawDataBinary CloseCapture ");
}

Test(logic2, sends_a_threshold_only_to_a_device_that_has_a_choice)
{
    take_on(bench_with("two", ", device: a3", NUMBERED_CHANNELS));
    assert_contains(calls(), "(A3 [0, 1, 2] 25000000 Hz 0 V");
    take_on(bench_with("two", ", device: A6, logic_volts: 1.8", NUMBERED_CHANNELS));
    assert_contains(calls(), "(A6 [0, 1, 2] 25000000 Hz 1.8 V");
}

Test(logic2, refuses_what_does_not_fit_before_any_stimulus)
{
    static const char *const rows[][4] = {
        {"newer", "", "2", "has version 2 of the automation interface"},
        {"garbage", "", "2", "does not answer GetAppInfo as Logic 2 would"},
        {"none", "", "2", "Logic 2 sees no analyzer"},
        {"two", "", "2", "Logic 2 sees A6, A3; give one"},
        {"", ", device: F4241", "2", "Logic 2 sees A6; give one"},
        {"old", "", "2", "A4 is no Logic 8"},
        {"eight", ", logic_volts: 3.3", "2", "bench.yaml:2: the Logic 8 has one threshold"},
        {"eight", "", "8", "bench.yaml:2: the Logic 8 has no channel '8'; give mark a number"},
        {"", "", "D2", "no channel 'D2'"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *channels = text_of("channels: {scl: 0, sda: 7, mark: %s}\n", rows[i][2]);
        assert_contains(take_on(bench_with(rows[i][0], rows[i][1], channels)), rows[i][3]);
        cr_assert_null(strstr(calls(), "StartCapture"));
    }
    const char *bench = bench_with("", "", NUMBERED_CHANNELS);
    assert_contains(take_on(scratch_edit("bench.yaml", bench, "25000000", "30000000")),
                    "bench.yaml:2: Logic 2 refused StartCapture: 10: Allowed sample rates");
}

Test(logic2, names_a_failed_or_short_capture_and_still_closes_it)
{
    static const char *const rows[][2] = {
        {"usb", "refused StopCapture: 51: ReadTimeout"},
        {"disk", "refused ExportRawDataBinary: 21: No space left"},
        {"silent", "with no digital_N.bin"},
        {"missing", "no channel '0', but 'Channel 1', 'Channel 2'"},
        {"short", ".bin: truncated"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_contains(take_on(bench_with(rows[i][0], "", NUMBERED_CHANNELS)), rows[i][1]);
        cr_assert(
            g_regex_match_simple("\\) StopCapture (Export\\w+ )?CloseCapture $", calls(), 0, 0),
            "%s", calls());
    }
}

Test(logic2, a_stall_ends_in_time_and_a_crash_at_once)
{
    assert_contains(take_on(bench_with("stall", "", NUMBERED_CHANNELS "timeout_s: 3\n")),
                    "Logic 2 stalled: it did not answer ExportRawDataBinary");
    assert_contains(take_on(bench_with("crash", "", NUMBERED_CHANNELS)),
                    "Logic 2 does not answer on port");
}

Test(logic2, a_capture_that_is_dropped_does_not_keep_running)
{
    g_autoptr(bench_file_t) file = bench_file_load(bench_with("", "", NUMBERED_CHANNELS), NULL);
    struct analyzer *analyzer = analyzer_open(file, NULL);
    cr_assert(analyzer && analyzer_start(analyzer, (struct acquisition){TAKE_RATE_HZ, 7, 0}, NULL));

    analyzer_close(analyzer);

    cr_assert_str_eq(calls(), OPENING TRIAL TRIAL);
}

Test(logic2, a_build_without_grpc_says_what_to_install)
{
    const char *script = "mkdir bin; cp \"$0/bin/panelrig\" bin; ln -s \"$0/share\" .;"
                         "bin/panelrig doctor --bench \"$1\"";
    const char *bench = bench_with("", "", NUMBERED_CHANNELS "pico: {port: none}\n");
    struct ran ran = run_program(WORDS("sh", "-c", script, release_build(), bench));

    assert_status(ran, EXIT_BENCH_ERROR);
    assert_contains(ran.out,
                    "bench.yaml:2: panelrig was built without this driver; install libgrpc");
}

static struct ran on_served_bench(const char *fault, const char *script)
{
    return with_served_analyzer(
        fault, text_of("analyzer: {samplerate: 5 MHz, skew_ns: 0, %s}\n", driver_keys()), script);
}

Test(logic2, passes_doctor_and_a_case_on_the_served_bench)
{
    struct ran ran = on_served_bench(NULL, "\"$0\" doctor --bench edited.yaml &&"
                                           "\"$0\" run --bench edited.yaml --case frame/full");

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "Saleae Logic Pro 16 A6 in Logic 2.4.14 (saleae-logic2), 5 MS/s");
    assert_contains(ran.out, "7 probes are on their pins");
    cr_assert_str_eq(stored("SELECT verdict || ' ' || (writes > 1024) FROM cases"), "pass 1");
}

Test(logic2, lost_samples_fail_the_markers_proof_and_are_captured_again)
{
    assert_status(
        on_served_bench("samples-lost-once", "\"$0\" run --bench edited.yaml --case reset/init"),
        EXIT_PASS);
    assert_contains(stored("SELECT text FROM notes WHERE text LIKE 'captured again%'"),
                    "samples were lost");
}
