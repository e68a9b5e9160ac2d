/* None of the ways in which a case can go wrong may give a pass. */
#include "host/base/files.h"
#include "tests/support/command.h"

static struct ran run_unsound(const char *glob, const char *timeout_s)
{
    g_autofree char *program = helper_program_path("unsound-cases");
    return panelrig("run", "pcog12864p", "--bus", "8080", "--json", "--case-program", program,
                    "--case", glob, "--case-timeout", timeout_s);
}

static void expect_case(struct ran ran, const char *name, const char *verdict, const char *message)
{
    json_object *entry = json_find(json_of(ran.out), "cases", "case", name);
    cr_expect_str_eq(json_text(entry, "verdict"), verdict, "%s: %s", name,
                     json_text(entry, "verdict"));
    assert_contains(json_text(entry, "message"), message);
}

Test(unsound_cases, are_bench_errors)
{
    struct ran ran = run_unsound("unsound/*", "60");

    assert_status(ran, EXIT_BENCH_ERROR);
    expect_case(ran, "unsound/crashes", "bench-error", "crashed");
    expect_case(ran, "unsound/exits", "bench-error", "the case");
    expect_case(ran, "unsound/asserts_nothing", "bench-error", "asserted nothing");
    expect_case(ran, "unsound/captures_nothing", "bench-error", "no capture");
    expect_case(ran, "unsound/captures_twice", "bench-error", "one capture");
    expect_case(ran, "unsound/is_no_rig_case", "bench-error", "before it was over");
    expect_case(ran, "unsound/writes_unpowered", "bench-error", "refused to write");
}

Test(unsound_cases, no_waiver_covers_a_bench_error)
{
    g_autofree char *program = helper_program_path("unsound-cases");
    scratch_file("all.yaml", "- {rule: bench-error, case: '*', reason: Flaky}", -1);

    struct ran ran = panelrig("run", "pcog12864p", "--bus", "spi", "--case-program", program,
                              "--case", "unsound/crashes", "--waivers", "all.yaml");

    assert_status(ran, EXIT_BENCH_ERROR);
    assert_contains(ran.out, "matches nothing");
}

Test(hung_case, costs_only_itself)
{
    struct ran ran = run_unsound("stuck/*", "6");

    assert_status(ran, EXIT_BENCH_ERROR);
    expect_case(ran, "stuck/hangs", "bench-error", "hung");
    cr_assert_str_eq(stored("SELECT verdict FROM cases WHERE name LIKE '%sound_case'"), "pass");
}

Test(unsound_cases, a_run_of_skipped_cases_is_no_pass)
{
    struct ran ran = run_unsound("idle/*", "60");

    assert_status(ran, EXIT_INCONCLUSIVE);
    expect_case(ran, "idle/skips_itself", "skipped", "not today");
}

Test(unsound_cases, the_capture_is_judged_whatever_the_case_asserts)
{
    struct ran ran = run_unsound("wrong/*", "60");

    assert_status(ran, EXIT_FAIL);
    expect_case(ran, "wrong/assertion", "fail", "wanted silence (unsound_cases.c:");
    expect_case(ran, "wrong/text", "fail", "wanted the same lines (new_assertions.c:");
    expect_case(ran, "wrong/opcode", "fail", "forbidden-opcode");
    expect_case(ran, "wrong/picture", "fail", "the picture is wrong");
    expect_case(ran, "wrong/status", "fail", "timed out");
    expect_case(ran, "wrong/without_traffic", "inconclusive", "no traffic");
}

Test(unsound_cases, a_program_that_lists_nothing_is_no_pass)
{
    struct ran ran = panelrig("run", "pcog12864p", "--case-program", "/bin/true");

    assert_status(ran, EXIT_BENCH_ERROR);
    assert_contains(ran.err, "did not list its cases");
}
