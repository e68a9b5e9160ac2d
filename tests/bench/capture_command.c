/* The analyzer that is the user's own command. Shell scripts stand in for the vendors' programs. */
#include <signal.h>
#include <sys/stat.h>

#include "tests/support/takes.h"

#define STREAMS "stop: newline"
#define IMPATIENT NUMBERED_CHANNELS "timeout_s: 0.2\n"

/* The script gets {file} as $1, then `words`. It runs in the test's folder. */
static const char *take_by(const char *script, const char *words, const char *keys,
                           const char *rest)
{
    scratch_file("record.sh", script, -1);
    return take_on(
        take_bench_file(text_of("driver: command, command: [sh, record.sh, '{file}', %s],"
                                " start_delay_s: 0, stop_delay_s: 0, %s",
                                words, keys),
                        rest));
}

static const char *take_copy(const char *path, const char *channels)
{
    return take_by("read -r key; cp -r \"$2\" \"$1.dat\"", text_of("'%s'", path), STREAMS,
                   channels);
}

static const char *take_export(struct recording recording, enum export_format format)
{
    return take_copy(export_recording(&recording, format), NUMBERED_CHANNELS);
}

/* It is in the file "whole". */
static const char *whole_capture(void)
{
    struct recording recording = marked_recording(TAKE_RATE_HZ, 6);
    cr_assert_eq(rename(export_recording(&recording, EXPORT_SIGROK_2), scratch_path("whole")), 0);
    return recording_text(&recording);
}

Test(capture_command, gives_the_same_samples_from_every_format)
{
    struct recording recording = marked_recording(TAKE_RATE_HZ, 20);
    for (int format = 0; format < EXPORT_FORMAT_COUNT; format++) {
        const char *taken = take_export(recording, (enum export_format)format);
        cr_expect_str_eq(taken, recording_text(&recording), "format %d: %s", format, taken);
    }
}

Test(capture_command, passes_each_word_as_it_is_and_fills_the_placeholders)
{
    const char *expected = whole_capture();
    const char *taken =
        take_by("cp whole \"$1\"; shift; printf '%s|' \"$@\" >words; echo armed; sleep 2",
                "'a b; $(c) *', 'rate={rate}', '{channels}', '{samples}/{seconds}', '{{rate}'",
                "depth_samples: 1M, ready: armed, trigger: [-t, '{mark}=1']",
                "channels: {scl: D0, sda: d1, mark: D2}\n");

    cr_assert_str_eq(file_text(scratch_path("words"), NULL),
                     "a b; $(c) *|rate=25000000|D2,d1,D0|1000000/0.040000|{rate}|-t|D2=1|");
    cr_assert_str_eq(taken, expected, "%s", taken);
}

Test(capture_command, finds_the_capture_in_the_folder_or_on_standard_output)
{
    const char *expected = whole_capture();
    cr_assert_str_eq(
        take_by("read -r key; cp whole \"$2/any\"", "'{folder}'", STREAMS, NUMBERED_CHANNELS),
        expected);
    cr_assert_str_eq(take_by("read -r key; cp whole \"$1.sr\"; touch \"$2/a\" \"$2/z\"",
                             "'{folder}'", STREAMS, NUMBERED_CHANNELS),
                     expected);
    chmod(scratch_file("own", "#!/bin/sh\necho noise >&2; read -r key; cat whole", -1), S_IRWXU);
    cr_assert_str_eq(
        take_on(take_bench_file("driver: command, command: [./own], ready: noise, " STREAMS,
                                NUMBERED_CHANNELS)),
        expected);
}

Test(capture_command, an_interrupt_ends_a_stream_even_where_we_ignore_it)
{
    const char *expected = whole_capture();
    signal(SIGINT, SIG_IGN);
    cr_assert_str_eq(
        take_by("trap 'cp whole \"$1\"; exit 130' INT; echo on; while :; do sleep 0.05; done", "",
                "stop: interrupt, ready: 'on'", NUMBERED_CHANNELS),
        expected);
    cr_assert_str_eq(take_by("cp whole \"$1\"; echo on; exec sleep 100", "",
                             "stop: interrupt, ready: 'on'", NUMBERED_CHANNELS),
                     expected);
}

Test(capture_command, each_failure_is_named_with_the_commands_last_words)
{
    static const char *const rows[][3] = {
        {"echo 'No devices found.' >&2; exit 1", ", ready: armed",
         "failed with exit status 1; it last printed: No devices found."},
        {"cp whole \"$1\"", ", ready: armed", "ended before the stimulus began"},
        {"read -r key; cp whole \"$1\"; printf 'a\\nb\\n\\nc\\n\\033[0md\\n'; exit 3", "",
         "exit status 3; it last printed: b / c / "},
        {"read -r key; cp whole \"$1\"; exit 130", "", "exit status 130"},
        {"read -r key; cp whole \"$1\"; kill -KILL $$", "", "ended by signal 9"},
        {"read -r key", "", "wrote no file"},
        {"read -r key; cp whole \"$1.a\"; cp whole \"$1.b\"", "", "wrote several files"},
        {"read -r key; touch \"$1\"", "", "{folder}/capture: the file is empty"},
        {"read -r key; head -c 200 whole >\"$1\"", "", "{folder}/capture: "},
        {"read -r key; mkfifo \"$1\"", "", "a pipe or a device"},
    };
    whole_capture();
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *taken =
            take_by(rows[i][0], "", text_of(STREAMS "%s", rows[i][1]), NUMBERED_CHANNELS);
        assert_contains(taken, "error: ");
        assert_contains(taken, rows[i][2]);
        cr_assert_null(strchr(taken, '\033'));
    }
    assert_contains(
        take_on(take_bench_file("driver: command, command: [./gone], ready: a, " STREAMS,
                                NUMBERED_CHANNELS)),
        "bench.yaml:2: there is no program");
}

Test(capture_command, a_stall_ends_in_time)
{
    assert_contains(take_by("exec sleep 100", "", STREAMS ", ready: armed", IMPATIENT),
                    "stalled: it did not print 'armed'");
    assert_contains(take_by("exec sleep 100", "", "depth_samples: 1M, trigger: [-t]", IMPATIENT),
                    "stalled, or never saw the marker pulse");
}

static bool note_beat(void *name)
{
    return scratch_file(*(const char **)name, "", -1);
}

/* The rig uses the beat to keep the module on. Each step of this command waits for one. */
Test(capture_command, a_slow_start_and_a_slow_end_have_a_heartbeat)
{
    whole_capture();
    scratch_file("record.sh",
                 "await() { until test -e $1; do sleep 0.05; done; };"
                 "await starting; echo armed; await ending; cp whole \"$1\"",
                 -1);
    g_autoptr(bench_file_t) file = bench_file_load(
        take_bench_file(
            "driver: command, command: [sh, record.sh, '{file}'], ready: armed, " STREAMS,
            NUMBERED_CHANNELS),
        NULL);
    g_autoptr(analyzer_t) analyzer = analyzer_open(file, NULL);
    g_auto(samples_t) samples = {0};
    const char *step = "starting";
    analyzer_set_heartbeat(analyzer, note_beat, (void *)&step);

    cr_assert(analyzer_start(analyzer, (struct acquisition){TAKE_RATE_HZ, 7, 0}, NULL));
    step = "ending";
    cr_assert(analyzer_finish(analyzer, &samples, NULL));
}

/* The lock is free only once the last process that holds it has gone. */
Test(capture_command, leaves_no_process_and_no_file_behind)
{
    const char *taken = take_by("trap '' TERM; exec 9>lock; flock 9; echo \"$1\" >path;"
                                "sleep 100 & read -r key; exit 1",
                                "", STREAMS, NUMBERED_CHANNELS);

    assert_contains(taken, "exit status 1");
    assert_status(run_program(WORDS("flock", "-w", "30", "lock", "true")), EXIT_PASS);
    g_autofree char *take_folder = g_path_get_dirname(file_text(scratch_path("path"), NULL));
    g_autofree char *folder = g_path_get_dirname(take_folder);
    assert_contains(folder, "panelrig-capture-");
    cr_assert_not(g_file_test(folder, G_FILE_TEST_EXISTS));
}

Test(capture_command, a_file_that_is_not_whole_fails_the_markers_proof)
{
    struct recording cut = marked_recording(TAKE_RATE_HZ, 6);
    g_array_set_size(cut.changes, cut.changes->len - 1);
    assert_contains(take_export(cut, EXPORT_LOGIC_2_CSV), "the capture is short");

    struct recording late = marked_recording(TAKE_RATE_HZ, 6);
    g_array_remove_index(late.changes, 0);
    g_array_index(late.changes, struct recorded_change, 0).sample = 0;
    assert_contains(take_export(late, EXPORT_SIGROK_2), "began after the stimulus");

    struct recording holed = marked_recording(TAKE_RATE_HZ, 6);
    g_array_index(holed.changes, struct recorded_change, holed.changes->len - 1).sample -= 100;
    assert_contains(take_export(holed, EXPORT_SIGROK_2), "samples were lost");
}

static const char *take_table(const char *rows, const char *channels)
{
    return take_copy(scratch_file("table", rows, -1), channels);
}

#define TABLE_WITH(header, row) \
    "Time [s]," header "\n0,0,1,0\n0.000004,0,1,1\n" row "0.000404,0,1,0\n"

/* Such a file keeps its times across the gap, so the marker is as long as ever. */
Test(capture_command, a_gap_in_a_file_of_times_is_lost_samples)
{
    assert_contains(
        take_table(TABLE_WITH("A,B,C", "0.000008,X,X,X\n0.000012,0,1,1\n"), NUMBERED_CHANNELS),
        "samples were lost: the file gives no level for");
}

Test(capture_command, a_file_at_another_rate_is_refused)
{
    assert_contains(take_export(marked_recording(24000000, 6), EXPORT_SIGROK_2),
                    "sampled at 24 MS/s, not at the 25 MS/s");
    assert_contains(take_export(marked_recording(50000000, 6), EXPORT_SALEAE_1),
                    "sampled at 50 MS/s");
    assert_contains(take_export(marked_recording(50000000, 6), EXPORT_LOGIC_2_CSV),
                    "do not lie on samples at 25 MS/s");
    assert_contains(take_table(TABLE_WITH("A,B,C", "0.000008002,1,1,1\n"), NUMBERED_CHANNELS),
                    "do not lie on samples");
    cr_assert_str_eq(take_table(TABLE_WITH("A,B,C", "0.000008001,1,1,1\n"), NUMBERED_CHANNELS),
                     "2 0:6 100:7 10000:2");

    /* With the gap to the marker's fall, 15 edges make the 16 gaps that show a rate. */
    assert_contains(take_export(marked_recording(12500000, 15), EXPORT_SALEAE_0),
                    "sampled at 12.5 MS/s");
    assert_contains(take_export(marked_recording(12500000, 14), EXPORT_SALEAE_0), "2 0:6 2:7 6:6");
}

Test(capture_command, a_number_is_the_one_in_the_channels_name_or_else_its_place)
{
    const char *const steady = "2 0:6 10000:2";
    const char *sparse = TABLE_WITH("Channel 1,Channel 2,Channel 9", "");

    cr_assert_str_eq(take_table(sparse, "channels: {scl: 1, sda: 2, mark: 9}\n"), steady);
    assert_contains(take_table(sparse, NUMBERED_CHANNELS),
                    "no channel '0', but 'Channel 1', 'Channel 2', 'Channel 9'");
    assert_contains(take_table(sparse, "channels: {scl: 1, sda: channel 1, mark: 9}\n"),
                    "are on the same channel");
    cr_assert_str_eq(take_table(TABLE_WITH("clock,data2,D1", ""), NUMBERED_CHANNELS), steady);
}

/* With more channels a sample has two bytes, and sigrok-cli garbles one that TCP splits. */
Test(capture_command, sigrok_cli_passes_doctor_and_a_case_on_the_served_bench)
{
    struct ran ran = with_served_analyzer(
        NULL,
        "analyzer:\n  driver: command\n  samplerate: 2 MHz\n  skew_ns: 0\n"
        "  command: [sigrok-cli, -l, '3', -d, 'beaglelogic:conn=tcp-raw/127.0.0.1/%s',\n"
        "            -C, 'P8_45,P8_46,P8_43,P8_44,P8_41,P8_42,P8_39',\n"
        "            -c, 'samplerate={rate}', --continuous, -O, vcd, -o, '{file}']\n"
        "  ready: Received SR_DF_LOGIC\n  stop: newline\n  stop_delay_s: 0.5\nretries: 10\n",
        "\"$0\" doctor --bench edited.yaml && \"$0\" run --bench edited.yaml --case reset/init");

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "sigrok-cli (command), 2 MS/s");
    assert_contains(ran.out, "7 probes are on their pins");
    cr_assert_str_eq(stored("SELECT verdict || ' ' || (writes > 5) FROM cases"), "pass 1");
}
