#include "host/store/store.h"
#include "tests/reports/sample.h"

#define LEFT_BEHIND "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef.sr.Ab12Cd"

static void store_runs(int count)
{
    for (int i = 0; i < count; i++) {
        store_sample((struct sample){.fill = (uint8_t)i}, NULL);
    }
}

Test(prune, spares_the_newest_the_baseline_and_lots)
{
    store_runs(6);
    assert_status(panelrig("baseline", "1"), EXIT_PASS);
    stored("UPDATE runs SET kind = 'unit' WHERE id = 2");
    stored("INSERT INTO kept_runs VALUES (3, 'lot')");
    const char *baseline = report_without_ids("results", "1");
    scratch_file("results/captures/" LEFT_BEHIND, "", 0);
    scratch_file("results/captures/notes.txt", "", 0);

    assert_says(panelrig("prune", "--keep", "2", "--keep-captures", "1", "--dry-run"),
                "Would remove 1 run and 3 captures");
    cr_assert_eq(capture_count("results"), 8);
    assert_says(panelrig("prune", "--keep", "2", "--keep-captures", "1"),
                "Removed 1 run and 3 captures");

    cr_assert_str_eq(stored("SELECT group_concat(run_id) FROM cases"), "1,2,3,5,6");
    cr_assert_str_eq(stored("SELECT group_concat(run_id) FROM cases WHERE capture NOT NULL"),
                     "1,2,3,6");
    cr_assert_str_eq(stored("SELECT count(*) FROM pictures"), "5");
    cr_assert_eq(capture_count("results"), 5);
    cr_assert_str_eq(report_without_ids("results", "1"), baseline);
    assert_store_is_sound();
}

Test(prune, counts_by_bench_and_keeps_a_capture_that_a_newer_run_shares)
{
    store_runs(1);
    store_runs(2);
    pretend_runs_of_cases();
    stored("UPDATE runs SET bench = 'other' WHERE id = 3");

    assert_says(panelrig("prune", "--keep", "1"), "Removed 1 run and 0 captures");
    assert_says(panelrig("prune", "--keep", "0"), "Removed 2 runs and 2 captures");

    cr_assert_str_eq(stored("SELECT count(*) FROM excerpts"), "0");
}

Test(prune, waits_for_a_store_that_nobody_is_using)
{
    store_runs(1);
    assert_refused(panelrig("prune"), "--keep");
    assert_refused(panelrig("prune", "--keep", "-1"), "number of runs");
    g_autoptr(store_t) in_use = store_open(scratch_path("results"), STORE_EXISTING, NULL);
    cr_assert(in_use);

    assert_status(panelrig("prune", "--keep", "0"), EXIT_BENCH_ERROR);

    cr_assert_eq(capture_count("results"), 1);
}

Test(prune, removes_no_capture_that_a_row_still_names)
{
    store_runs(3);
    stored("CREATE TRIGGER refuse BEFORE UPDATE ON cases BEGIN SELECT raise(ABORT, 'no'); END");

    assert_status(panelrig("prune", "--keep-captures", "1"), EXIT_BENCH_ERROR);

    cr_assert_eq(capture_count("results"), 3);
    stored("DROP TRIGGER refuse");
    stored("CREATE TRIGGER refuse BEFORE DELETE ON runs BEGIN SELECT raise(ABORT, 'no'); END");
    assert_status(panelrig("prune", "--keep", "1"), EXIT_BENCH_ERROR);
    cr_assert_eq(capture_count("results"), 1);
    cr_assert_str_eq(stored("SELECT group_concat(run_id) FROM cases WHERE capture NOT NULL"), "3");
}
