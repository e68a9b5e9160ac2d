/* What counts as a regression, and what does not. */
#include "reports/compare/compare.h"

#include "tests/reports/sample.h"

static json_object *compared(const char *base, const char *run, enum exit_status status)
{
    struct ran ran = panelrig("compare", base, run, "--json");
    assert_status(ran, status);
    return json_of(ran.out);
}

static json_object *between(struct sample before, struct sample after, enum exit_status status)
{
    store_sample(before, NULL);
    store_sample(after, NULL);
    return compared("1", "2", status);
}

static const char *regression(json_object *comparison, const char *kind)
{
    return json_text(json_find(comparison, "regressions", "kind", kind), "message");
}

Test(compare, identical_runs_are_clean_and_a_slower_bus_is_not)
{
    for (int i = 0; i < 3; i++) {
        assert_status(panelrig("run", SAMPLE_MODULE, "--bus", "8080", "--case", "frame/full",
                               "--set", i < 2 ? "bus_margin_ns=0" : "bus_margin_ns=30"),
                      EXIT_PASS);
    }

    json_object *same = compared("1", "2", EXIT_PASS);
    json_object *slower = compared("2", "3", EXIT_FAIL);

    cr_assert_eq(item_count(field(same, "improvements")) + item_count(field(same, "differences")),
                 0);
    assert_contains(regression(slower, "frame"), "slower");
    cr_assert(json_find(slower, "differences", "what", "setting bus_margin_ns"));
}

Test(compare, a_halved_margin_is_a_regression_though_it_passes)
{
    json_object *comparison =
        between((struct sample){0}, (struct sample){.strobe_shift_ns = -40}, EXIT_FAIL);

    json_object *change = json_find(comparison, "regressions", "subject", "tCCLW");
    cr_assert(field_is(field(comparison, "run"), "verdict", "pass"));
    cr_assert_eq(json_integer(change, "before_ns"), 80);
    cr_assert_eq(json_integer(change, "after_ns"), 40);
    assert_contains(panelrig("compare", "1", "2").out, "from 80 ns to 40 ns, and still passes");
    cr_assert(json_find(json_of(panelrig("compare", "2", "1", "--json").out), "improvements",
                        "subject", "tCCLW"));
}

Test(compare, a_change_must_exceed_the_uncertainty)
{
    between((struct sample){.strobe_shift_ns = -50}, (struct sample){.strobe_shift_ns = -60},
            EXIT_PASS);

    stored(
        "UPDATE measurements SET margin_ps = margin_ps - 1 WHERE case_id = 2 AND symbol = 'tCCLW'");
    compared("1", "2", EXIT_FAIL);
}

Test(compare, two_analyzers_add_their_uncertainties_and_are_named)
{
    between((struct sample){0}, (struct sample){.strobe_shift_ns = -30}, EXIT_FAIL);

    stored("UPDATE cases SET sample_period_ps = 20000, uncertainty_ps = 20000 WHERE id = 2");
    json_object *rate =
        json_find(compared("1", "2", EXIT_PASS), "differences", "what", "sample rate");
    cr_assert_str_eq(json_text(rate, "after"), "50 MS/s");
    stored("UPDATE cases SET uncertainty_ps = 19999 WHERE id = 2");
    compared("1", "2", EXIT_FAIL);
}

Test(compare, long_intervals_may_drift_by_the_tolerance)
{
    between((struct sample){0}, (struct sample){0}, EXIT_PASS);
    stored("UPDATE frames SET duration_ps = iif(case_id = 1, 1000000000, 1001000000)");

    compared("1", "2", EXIT_PASS);
    assert_status(panelrig("compare", "1", "2", "--tolerance", "0.099"), EXIT_FAIL);
    assert_refused(panelrig("compare", "1", "2", "--tolerance", "-1"), "percentage");
}

Test(compare, a_frame_may_take_a_hundredth_longer_unless_its_budget_is_near)
{
    between((struct sample){0}, (struct sample){0}, EXIT_PASS);
    stored("UPDATE frames SET duration_ps = iif(case_id = 1, 1000000000, 1010000000)");
    compared("1", "2", EXIT_PASS);

    stored("UPDATE cases SET frame_budget_ps = 1049000000");
    compared("1", "2", EXIT_FAIL);
    stored("UPDATE cases SET frame_budget_ps = NULL");
    stored("UPDATE frames SET duration_ps = duration_ps + 1 WHERE case_id = 2");
    compared("1", "2", EXIT_FAIL);
}

Test(compare, a_changed_init_sequence_is_a_diff_of_named_commands)
{
    json_object *comparison =
        between((struct sample){0}, (struct sample){.contrast_step = 1}, EXIT_FAIL);

    assert_contains(json_text(json_find(comparison, "regressions", "kind", "init"), "diff"),
                    "\"- 81 2D electronic volume\", \"+ 81 2E electronic volume\"");
}

Test(compare, a_diff_keeps_little_of_what_is_unchanged)
{
    g_autoptr(json_object) diff =
        line_diff(json_of("[1, 2, 3, 4, 5, 6, 7, 8, 9]"), json_of("[0, 1, 2, 3, 4, 5, 6, 7, 9]"));

    cr_assert(json_object_equal(
        diff, json_of("['+ 0', '  1', '  2', '  ...', '  6', '  7', '- 8', '  9']")));
}

Test(compare, a_changed_picture_is_a_regression)
{
    json_object *comparison = between((struct sample){0}, (struct sample){.fill = 1}, EXIT_FAIL);

    assert_contains(regression(comparison, "picture"), "changed");
}

Test(compare, new_failures_and_warnings_are_regressions)
{
    json_object *comparison =
        between((struct sample){0}, (struct sample){.extra_opcode = TEST_OPCODE}, EXIT_FAIL);
    store_sample((struct sample){0}, WORDS("--set", "bias=7"));

    assert_contains(regression(comparison, "verdict"), "was pass, now fail: forbidden-opcode");
    assert_contains(regression(compared("1", "3", EXIT_FAIL), "finding"), "new warning");
    cr_assert(json_find(compared("3", "1", EXIT_PASS), "improvements", "kind", "finding"));
}

Test(compare, what_is_no_longer_seen_is_a_regression)
{
    between((struct sample){0}, (struct sample){0}, EXIT_PASS);

    stored("UPDATE measurements SET margin_ps = NULL WHERE case_id = 2 AND symbol = 'tRW'");
    assert_contains(regression(compared("1", "2", EXIT_FAIL), "unmeasured"), "tRW");
    stored("UPDATE cases SET verdict = 'skipped' WHERE id = 2");
    assert_contains(regression(compared("1", "2", EXIT_FAIL), "vanished"), "no longer runs");
    stored("UPDATE cases SET verdict = 'pass', name = 'another' WHERE id = 2");
    assert_contains(regression(compared("1", "2", EXIT_FAIL), "vanished"), "no longer runs");
    stored("UPDATE runs SET verdict = NULL");
    assert_contains(regression(compared("1", "1", EXIT_FAIL), "interrupted"), "interrupted");
}

Test(compare, it_takes_two_changes_of_verdict_to_flip)
{
    json_object *once =
        between((struct sample){0}, (struct sample){.strobe_shift_ns = -80}, EXIT_FAIL);
    store_sample((struct sample){0}, NULL);

    json_object *flip = item_at(field(compared("1", "3", EXIT_PASS), "flips"), 0);

    cr_assert_eq(item_count(field(once, "flips")), 0);
    cr_assert(
        json_object_equal(field(flip, "verdicts"), json_of("['pass', 'inconclusive', 'pass']")));
}

Test(compare, each_series_has_one_baseline)
{
    for (int i = 0; i < 4; i++) {
        store_sample((struct sample){0}, NULL);
    }
    pretend_runs_of_cases();
    stored("UPDATE runs SET bench = 'other' WHERE id = 3");
    assert_refused(panelrig("compare", "baseline", "latest"), "no baseline");

    assert_status(panelrig("baseline", "1"), EXIT_PASS);
    assert_status(panelrig("baseline", "2"), EXIT_PASS);
    assert_contains(panelrig("baseline", "3").out, "on the bench 'other'");

    cr_assert_str_eq(stored("SELECT group_concat(run_id) FROM kept_runs"), "2,3");
    cr_assert_eq(json_integer(field(compared("baseline", "latest", EXIT_PASS), "base"), "run"), 2);
    assert_status(panelrig("baseline", "--clear", "2"), EXIT_PASS);
    assert_refused(panelrig("baseline", "--clear", "2"), "is no baseline");
    stored("UPDATE runs SET verdict = NULL WHERE id = 1");
    assert_refused(panelrig("baseline", "1"), "interrupted");
    stored("UPDATE runs SET kind = 'unit' WHERE id = 4");
    assert_refused(panelrig("baseline", "4"), "lot");
    cr_assert_eq(json_integer(json_of(panelrig("report", "--json").out), "run"), 3);
    assert_refused(panelrig("compare", "1", "5"), "no run '5'");
}
