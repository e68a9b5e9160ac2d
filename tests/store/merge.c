#include "tests/reports/sample.h"

#define OTHER "file:bench?#%1"

static void move_store(const char *from, const char *to)
{
    cr_assert_eq(rename(scratch_path(from), scratch_path(to)), 0);
}

static const char *everything_in(const char *folder)
{
    return run_program(WORDS("find", folder, "-type", "f", "-exec", "sha256sum", "{}", "+")).out;
}

Test(merge, brings_runs_whole_and_a_second_time_changes_nothing)
{
    store_sample((struct sample){.fill = 3, .extra_opcode = TEST_OPCODE, .extra_gap_ns = 50}, NULL);
    assert_status(panelrig("baseline", "1"), EXIT_PASS);
    const char *theirs = report_without_ids("results", "1");
    move_store("results", OTHER);
    const char *source = everything_in(OTHER);
    store_sample((struct sample){0}, WORDS("--set", "vdd=3.3"));

    assert_says(panelrig("merge", OTHER), "1 run merged");
    const char *once = everything_in("results");
    assert_says(panelrig("merge", OTHER "/results.db"), "0 runs merged, 1 here already");

    cr_assert_str_eq(everything_in("results"), once);
    cr_assert_str_eq(everything_in(OTHER), source);
    cr_assert_str_eq(report_without_ids("results", "2"), theirs);
    cr_assert_eq(capture_count("results"), 2);
    assert_store_is_sound();
}

Test(merge, completes_a_run_that_was_still_going_on)
{
    store_sample((struct sample){0}, NULL);
    const char *whole = report_without_ids("results", "1");
    assert_status(run_program(WORDS("cp", "-r", "results", "later")), EXIT_PASS);
    stored("UPDATE runs SET verdict = NULL, finished_at = NULL");
    stored("UPDATE cases SET name = 'early'");

    assert_status(panelrig("merge", "results", "--results", "all"), EXIT_PASS);
    assert_contains(panelrig("runs", "--results", "all").out, "interrupted");
    assert_status(panelrig("merge", "later", "results", "--results", "all"), EXIT_PASS);

    json_object *merged = json_of(report_without_ids("all", "1"));
    cr_assert_eq(json_object_array_del_idx(field(merged, "cases"), 1, 1), 0);
    cr_assert(json_object_equal(merged, json_of(whole)));
}

Test(merge, says_what_it_leaves_and_keeps_the_baseline_that_is_there)
{
    store_sample((struct sample){0}, NULL);
    store_sample((struct sample){.fill = 1}, NULL);
    assert_status(panelrig("baseline", "1"), EXIT_PASS);
    stored("UPDATE runs SET kind = 'unit' WHERE id = 2");
    scratch_file(text_of("results/%s", stored("SELECT capture FROM cases")), "damaged", -1);
    move_store("results", "bench");
    store_sample((struct sample){.fill = 2}, NULL);
    assert_status(panelrig("baseline", "1"), EXIT_PASS);

    struct ran ran = panelrig("merge", "bench");

    assert_contains(ran.err, "lots are not merged");
    assert_contains(ran.err, "missing or damaged");
    cr_assert_str_eq(stored("SELECT count(*) || ' ' || count(capture) FROM cases"), "2 1");
    cr_assert_str_eq(stored("SELECT group_concat(run_id) FROM baselines"), "1");
    assert_refused(panelrig("merge", "./results/"), "the store to merge into");
    assert_refused(panelrig("merge", "bench", "nowhere", "--results", "new"), "nowhere");
    cr_assert(!g_file_test(scratch_path("new"), G_FILE_TEST_EXISTS));
}
