/* `nightly` on a stand-in build folder, which logs each step and runs real cases. */
#include "tests/reports/sample.h"

static const char project[] =
    "cmake_minimum_required(VERSION 3.25)\n"
    "project(panelrig LANGUAGES NONE)\n"
    "set(PANELRIG_DRIVERS \"\" CACHE PATH \"\")\n"
    "add_custom_target(firmware ALL sh ${PANELRIG_DRIVERS}/compile WORKING_DIRECTORY ..)\n";

static void shell(const char *script)
{
    assert_status(run_program(WORDS("sh", "-ec", script)), EXIT_PASS);
}

static void set_up(void)
{
    scratch_file("CMakeLists.txt", project, -1);
    scratch_file(
        "program",
        text_of("#!/bin/sh\necho \"$1\" >>steps\n"
                "[ \"$1\" = flash ] && { echo 'no Pico' >&2; exit 4; }\nexec '%s' \"$@\"\n",
                panelrig_path()),
        -1);
    shell("cmake -G Ninja -S . -B build; install -D program build/bin/panelrig; mkdir drivers;"
          "echo 'echo build >>steps' >drivers/compile; git init -q; git add drivers;"
          "git -c user.name=test -c user.email=test@example.com commit -qm driver");
}

#define nightly(...)                                                                        \
    panelrig("nightly", "--build", "build", "--drivers", "drivers", SAMPLE_MODULE, "--bus", \
             "8080", "--case", "frame/rate", __VA_ARGS__)

static json_object *written_report(void)
{
    return json_of(file_text(scratch_path("results/nightly/report.json"), NULL));
}

Test(nightly, builds_runs_compares_and_reports, .init = set_up)
{
    struct ran first = nightly("--label", "first");
    struct ran slower = nightly("--set", "bus_margin_ns=30", "--notify", "tee told");

    assert_status(first, EXIT_PASS);
    assert_contains(first.out, "/results/nightly/report.html\n");
    assert_status(slower, EXIT_FAIL);
    assert_contains(slower.out, "frames are slower");
    assert_contains(file_text(scratch_path("told"), NULL),
                    "panelrig nightly on emulated: regression, 1 new\nNew: ");
    cr_assert_str_eq(file_text(scratch_path("steps"), NULL), "build\nrun\nbuild\nrun\n");
    cr_assert_str_eq(stored("SELECT group_concat(run_id) FROM baselines"), "1");
    cr_assert(field_is(written_report(), "verdict", "pass"));
    assert_contains(json_text(written_report(), "driver_revision"),
                    g_strchomp((char *)run_program(WORDS("git", "rev-parse", "HEAD")).out));
    assert_contains(file_text(scratch_path("results/nightly/report.xml"), NULL), "regression");
}

Test(nightly, a_failing_run_is_no_baseline_until_it_is_waived, .init = set_up)
{
    assert_status(nightly("--set", "frame_budget_ms=0.1"), EXIT_FAIL);

    cr_assert_str_eq(stored("SELECT count(*) FROM baselines"), "0");

    scratch_file("known.yaml", "- {rule: frame-over-budget, reason: Slow for now}", -1);
    assert_says(nightly("--set", "frame_budget_ms=0.1", "--strict", "--waivers", "known.yaml"),
                "Waiver of frame-over-budget, used: Slow for now");
    cr_assert(field_flag(written_report(), "strict"));
}

Test(nightly, a_step_that_fails_ends_the_night_and_is_reported, .init = set_up)
{
    assert_status(nightly("--bench", source_path("docs/benches/logic16.yaml")), EXIT_BENCH_ERROR);
    assert_contains(json_text(written_report(), "message"), "no Pico");

    assert_status(nightly("--set", "vd=3"), EXIT_BAD_INPUT);
    assert_contains(json_text(written_report(), "message"), "vdd");

    shell("echo 'echo driver.c:3: error; exit 1' >drivers/compile");
    assert_status(nightly("--driver", "mine"), EXIT_BENCH_ERROR);
    cr_assert(field_is(written_report(), "verdict", "bench-error"));
    assert_contains(json_text(written_report(), "message"), "driver.c:3: error");
    assert_contains(json_text(written_report(), "driver_revision"), "-dirty");
    assert_contains(file_text(scratch_path("results/nightly/report.xml"), NULL), "<error");

    assert_refused(nightly("--build", "drivers"), "no build folder");
    cr_assert_str_eq(file_text(scratch_path("steps"), NULL), "build\nflash\nbuild\nrun\n");
}

#define unbuilt_night(...)                                                                    \
    panelrig("nightly", "--no-build", SAMPLE_MODULE, "--bus", "8080", "--case", "frame/rate", \
             __VA_ARGS__)

Test(nightly, a_bad_bench_file_is_bad_input_and_is_filed_under_its_bench, .init = set_up)
{
    assert_refused(nightly("--bench", "lab.yaml"), "lab.yaml");
    store_sample((struct sample){0}, NULL);
    pretend_runs_of_cases();
    stored(
        text_of("UPDATE runs SET arguments = '--bench %s' WHERE id = 2", scratch_path("lab.yaml")));
    scratch_file("lab.yaml", "name: lab\nanalyser: {}\n", -1);

    assert_refused(nightly("--bench", "lab.yaml"), "lab.yaml:2");

    assert_contains(json_text(written_report(), "message"), "lab.yaml:2");
    cr_assert_str_eq(json_text(written_report(), "bench"), "lab");
    cr_assert(!g_file_test(scratch_path("steps"), G_FILE_TEST_EXISTS));
}

Test(nightly, a_run_with_a_planted_fault_never_becomes_the_baseline)
{
    struct ran ran = unbuilt_night("--fault", "lcd-bias", "--bus", "spi");

    assert_says(ran, "Run 1: pass");
    assert_refused(panelrig("baseline", "1"), "had a planted fault");
    cr_assert_str_eq(stored("SELECT count(*) FROM baselines"), "0");
}

Test(nightly, a_night_bears_the_name_and_the_commit_that_it_is_given)
{
    assert_status(unbuilt_night("--bench-name", "left", "--revision", "abc"), EXIT_PASS);
    assert_status(unbuilt_night("--bench-name", "left", "--taken-out", "cs is open"),
                  EXIT_BENCH_ERROR);
    assert_status(unbuilt_night("--bench-name", "right", "--not-run", "no git"), EXIT_BENCH_ERROR);

    cr_assert_str_eq(stored("SELECT group_concat(printf('%s %d %s%s', bench, emulated,"
                            " driver_revision, message)) FROM runs"),
                     "left 1 abc,left 1 taken out: cs is open,right 0 no git");
    assert_refused(unbuilt_night("--bench-name", ""), "needs a name");
    assert_refused(unbuilt_night("--drivers", "."), "--no-build");
}

Test(nightly, a_night_that_cannot_begin_is_told_of)
{
    assert_refused(unbuilt_night("--waivers", "absent.yaml", "--notify", "tee told"),
                   "absent.yaml");

    assert_contains(file_text(scratch_path("told"), NULL),
                    "no report could be made\nError: absent.yaml");
}

Test(nightly, what_the_users_command_complains_of_is_seen)
{
    assert_contains(
        unbuilt_night("--waivers", "absent.yaml", "--notify", "cat no-such-address").err,
        "cat: no-such-address");
}

Test(nightly, doctor_takes_a_faulty_bench_out)
{
    struct ran ran = fast_panelrig("emulate", "--module", SAMPLE_MODULE, "--bus", "spi", "--fault",
                                   "swapped-probes=cs,dc", "--", fast_panelrig_path(), "nightly",
                                   "--no-build", "--doctor", "--bench", "emulated.yaml", "--json");

    assert_status(ran, EXIT_BENCH_ERROR);
    cr_assert_str_eq(json_text(json_of(ran.out), "failed_step"), "doctor");
    assert_contains(panelrig("report", "--lab").out, "1 taken out\nNew on emulated-server: ");
}
