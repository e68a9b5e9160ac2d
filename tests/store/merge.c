#include "host/store/merge.h"

#include "host/store/sql.h"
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
    assert_status(panelrig("baseline", "1"), EXIT_PASS);
    scratch_file(text_of("results/%s", stored("SELECT capture FROM cases")), "damaged", -1);
    move_store("results", "bench");
    store_sample((struct sample){.fill = 2}, NULL);
    assert_status(panelrig("baseline", "1"), EXIT_PASS);

    struct ran ran = panelrig("merge", "bench");

    assert_contains(ran.err, "missing or damaged");
    cr_assert_str_eq(stored("SELECT count(*) || ' ' || count(capture) FROM cases"), "2 1");
    cr_assert_str_eq(stored("SELECT group_concat(run_id) FROM baselines"), "1");
    assert_refused(panelrig("merge", "./results/"), "the store to merge into");
    assert_refused(panelrig("merge", "bench", "nowhere", "--results", "new"), "nowhere");
    cr_assert(!g_file_test(scratch_path("new"), G_FILE_TEST_EXISTS));
}

Test(merge, takes_no_run_with_a_planted_fault_for_a_baseline)
{
    store_sample((struct sample){0}, NULL);
    assert_status(panelrig("baseline", "1"), EXIT_PASS);
    stored("UPDATE runs SET fault = 'planted'");
    move_store("results", "bench");

    assert_says(panelrig("merge", "bench"), "1 run merged");

    cr_assert_str_eq(stored("SELECT count(*) FROM baselines"), "0");
}

static int count_step(void *steps)
{
    ++*(int64_t *)steps;
    return 0;
}

/* In SQLite's own instructions, which no load on the machine changes. */
static int64_t work_of_merging(const char *folder)
{
    g_autoptr(store_t) store = store_open(scratch_path(folder), STORE_EXISTING, NULL);
    g_autoptr(store_t) source = store_open(scratch_path("night"), STORE_UNTOUCHED, NULL);
    g_autoptr(json_object) refused = json_object_new_array();
    struct merge_totals totals = {0};
    int64_t steps = 0;
    sqlite3_progress_handler(store->database, 1, count_step, &steps);
    cr_assert(store_merge(store, source, &totals, refused, NULL));
    cr_assert_eq(totals.runs, 1);
    return steps;
}

Test(merge, does_no_more_work_in_a_store_with_a_long_history)
{
    store_sample((struct sample){.fill = 1}, NULL);
    assert_status(panelrig("baseline", "1"), EXIT_PASS);
    move_store("results", "night");
    store_sample((struct sample){0}, NULL);
    assert_status(run_program(WORDS("cp", "-r", "results", "young")), EXIT_PASS);
    stored("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000)"
           " INSERT INTO runs (uuid, kind, started_at, planned_cases, bench, emulated, decision,"
           " version) SELECT i, 'run', i, 1, 'old', 0, 'guarded', '' FROM n");
    stored("INSERT INTO cases (run_id, profile_id, module, bus, name, verdict)"
           " SELECT id, 1, 'm', 'spi', 'old', 'pass' FROM runs");
    stored("INSERT INTO notes SELECT id, 'bench', 99, '' FROM cases");
    stored("INSERT INTO excerpts SELECT NULL, id, '[]' FROM runs");
    stored("INSERT INTO pictures SELECT NULL, id, 1, 1, x'00' FROM runs");

    cr_assert_lt(work_of_merging("results"), work_of_merging("young") + 1000);
}
