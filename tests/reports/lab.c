/* `report --lab`, and the command that is told of it. */
#include "tests/reports/sample.h"

enum {
    GOOD = 1,
    FAILING,
    NARROW,
    DOUBTFUL
};

static void store_samples(void)
{
    static const int64_t shifts_ns[] = {0, -120, -40, -80};
    for (size_t i = 0; i < COUNT_OF(shifts_ns); i++) {
        store_sample((struct sample){.strobe_shift_ns = shifts_ns[i]}, NULL);
    }
}

TestSuite(lab, .init = store_samples);

#define lab(...) panelrig("report", "--lab", __VA_ARGS__)

/* As "BENCH STATE, ...", in the page's order. */
static const char *states(struct ran ran, enum exit_status status)
{
    assert_status(ran, status);
    const char *text = "";
    json_object *benches = field(json_of(ran.out), "benches");
    FOR_EACH_ITEM (bench, benches) {
        text = text_of("%s%s%s %s", text, *text ? ", " : "", json_text(bench, "bench"),
                       json_text(bench, "state"));
    }
    return text;
}

static void add_nights(const char *bench, int first, int second, int last)
{
    add_night(first, bench, 48, "c1");
    add_night(second, bench, 25, "c2");
    add_night(last, bench, 0, "c3");
}

static void move_last_night_to(const char *column, const char *value)
{
    stored(text_of("UPDATE cases SET %s = '%s' WHERE run_id = (SELECT max(id) FROM runs)", column,
                   value));
}

Test(lab, what_is_newly_broken_comes_first)
{
    add_nights("a", GOOD, FAILING, GOOD);
    cr_assert_str_eq(states(lab("--json"), EXIT_PASS), "a well");
    add_nights("b", GOOD, DOUBTFUL, DOUBTFUL);
    cr_assert_str_eq(states(lab("--json"), EXIT_INCONCLUSIVE), "b broken, a well");
    add_nights("c", GOOD, GOOD, NARROW);
    add_nights("d", GOOD, DOUBTFUL, FAILING);

    cr_assert_str_eq(states(lab("--json"), EXIT_FAIL),
                     "c newly-broken, d newly-broken, b broken, a well");

    const char *summary = lab("--nights", "3").out;
    assert_contains(summary, "panelrig lab: 4 benches, 2 newly broken, 1 still broken, 1 well\n"
                             "New on c: pcog12864p 8080 frame/full: the margin of tCCLW shrank");
    assert_contains(summary, "/results/lab.html\n");
    assert_status(panelrig("baseline", "--lab"), EXIT_PASS);
    cr_assert_str_eq(states(lab("--json"), EXIT_FAIL), "d newly-broken, b broken, a well, c well");
}

Test(lab, a_bench_that_has_not_reported_is_an_alarm)
{
    assert_contains(lab("--max-age", "1").out, "No bench has reported");
    cr_assert_str_eq(states(lab("--json"), EXIT_BENCH_ERROR), "");
    add_night(GOOD, "here", 23, "c1");
    add_night(GOOD, "gone", 25, "c1");

    cr_assert_str_eq(states(lab("--json"), EXIT_BENCH_ERROR), "gone silent, here well");
    cr_assert_str_eq(states(lab("--json", "--max-age", "26"), EXIT_PASS), "gone well, here well");
    cr_assert_str_eq(states(lab("--json", "--retired", "gone"), EXIT_PASS),
                     "here well, gone retired");
    cr_assert_str_eq(states(lab("--json", "--expect", "here"), EXIT_PASS),
                     "here well, gone retired");
    cr_assert_str_eq(states(lab("--json", "--expect", "here", "--expect", "new"), EXIT_BENCH_ERROR),
                     "new never-seen, here well, gone retired");
    cr_assert_str_eq(states(lab("--json", "--expect", "a", "--results", "none"), EXIT_BENCH_ERROR),
                     "a never-seen");
    states(lab("--json", "--expect", "here", "--expect-module", SAMPLE_MODULE), EXIT_PASS);
    states(lab("--json", "--expect", "here", "--expect-module", "other"), EXIT_BENCH_ERROR);

    add_night(FAILING, "guest", 0, "c1");
    assert_contains(states(lab("--json", "--expect", "here"), EXIT_FAIL), "guest newly-broken");
    add_night(GOOD, "here", -2, "c1");
    assert_contains(lab("--expect", "here").out, "check its clock");
}

Test(lab, no_cell_is_empty)
{
    add_night(GOOD, "a", 96, "c1");
    add_night(FAILING, "a", 48, "c2");
    add_night(GOOD, "a", 48, "c3");
    add_night(NARROW, "a", 24, "c4");

    json_object *bench = item_at(
        field(json_of(lab("--json", "--nights", "6", "--max-age", "30").out), "benches"), 0);

    static const char *const expected[] = {"before", "pass",       "missing",
                                           "fail",   "regression", "due"};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        cr_expect_str_eq(json_text(item_at(field(bench, "nights"), i), "state"), expected[i]);
    }
}

Test(lab, a_later_run_of_something_else_hides_nothing_and_misses_nothing)
{
    add_night(GOOD, "a", 48, "c1");
    assert_status(panelrig("baseline", "5"), EXIT_PASS);
    add_night(GOOD, "a", 47, "c1");
    move_last_night_to("module", "other");
    add_night(GOOD, "a", 5, "c2");
    move_last_night_to("module", "other");
    cr_assert_str_eq(states(lab("--json"), EXIT_PASS), "a well");

    add_night(NARROW, "a", 4, "c3");
    move_last_night_to("module", "other");
    add_night(GOOD, "a", 3, "c3");
    assert_contains(lab("--nights", "1").out,
                    "New on a: other 8080 frame/full: the margin of tCCLW");

    add_night(GOOD, "a", 2, "c4");
    move_last_night_to("module", "other");
    add_night(GOOD, "a", 1, "c4");
    move_last_night_to("name", "one/more");
    cr_assert_str_eq(states(lab("--json"), EXIT_PASS), "a well");
    assert_contains(lab("--max-age", "1.5").out, "pcog12864p 8080 frame/full: no longer runs");
}

Test(lab, a_case_that_the_baseline_lacks_is_judged_too)
{
    add_night(GOOD, "a", 72, "c1");
    move_last_night_to("name", "one/more");
    assert_status(panelrig("baseline", "--lab"), EXIT_PASS);
    add_night(GOOD, "a", 48, "c2");
    add_night(NARROW, "a", 1, "c3");

    json_object *bench = item_at(field(json_of(lab("--json").out), "benches"), 0);

    cr_assert(json_find(bench, "problems", "subject", "tCCLW"));
}

Test(lab, a_bench_is_out_until_it_runs_again)
{
    add_night(GOOD, "a", 30, "c1");
    panelrig("nightly", "--bench-name", "a", "--driver", "mine", "--taken-out", "cs is open");

    cr_assert_str_eq(states(lab("--json"), EXIT_BENCH_ERROR), "a taken-out");
    assert_contains(lab("--nights", "1").out, "New on a: taken out: cs is open; since run 6");

    add_night(GOOD, "a", 0, "c1");
    cr_assert_str_eq(states(lab("--json"), EXIT_PASS), "a well");
    stored("UPDATE runs SET verdict = NULL WHERE id = 7");
    assert_contains(states(lab("--json"), EXIT_BENCH_ERROR), "broken");
    stored("UPDATE runs SET verdict = 'inconclusive' WHERE id = 7");
    states(lab("--json"), EXIT_INCONCLUSIVE);
}

static const char *told(void)
{
    const char *path = scratch_path("told");
    const char *text = g_file_test(path, G_FILE_TEST_EXISTS) ? file_text(path, NULL) : "";
    remove(path);
    return text;
}

Test(lab, the_users_command_gets_the_summary_as_text)
{
    const char *command = "sh -c 'echo \"$PANELRIG_STATUS $1\" >told; cat >>told' - {subject}";
    add_night(GOOD, "$(touch x)\n~!id", 2, "c1");
    assert_status(lab("--notify", command), EXIT_PASS);
    cr_assert_str_empty(told());
    assert_status(lab("--notify", command, "--notify-on", "always"), EXIT_PASS);
    assert_contains(told(), "0 panelrig lab: 1 bench, 1 well\npanelrig lab: 1 bench, 1 well\n");
    assert_status(lab("--notify", "false", "--notify-on", "always"), EXIT_BENCH_ERROR);

    add_night(FAILING, "$(touch x)\n~!id", 1, "c2");
    assert_status(lab("--notify", command, "--notify-on", "new"), EXIT_FAIL);
    assert_contains(told(), "\nNew on $(touch x) ~!id: ");
    add_night(FAILING, "$(touch x)\n~!id", 0, "c3");
    assert_status(lab("--notify", command, "--notify-on", "new"), EXIT_FAIL);
    cr_assert_str_empty(told());
    assert_contains(lab("--max-age", "1.5").out, "1 newly broken");
    assert_contains(lab("--max-age", "0.5").out, "1 still broken");
    assert_status(lab("--notify", "false"), EXIT_FAIL);
    cr_assert(!g_file_test(scratch_path("x"), G_FILE_TEST_EXISTS));

    assert_refused(lab("--notify", command, "--results", "none"), "no results");
    assert_contains(told(), "2 panelrig lab: no report could be made");
}

Test(lab, slips_of_the_hand_are_refused)
{
    assert_refused(lab("lab.yaml"), "--expect");
    assert_refused(lab("--format", "junit"), "html or json");
    assert_refused(lab("-o", "results/results.db"), "the store itself");
    assert_refused(lab("--max-age", "0"), "--max-age");
    assert_refused(lab("--nights", "367"), "1 to 366");
    assert_status(lab("--nights", "366"), EXIT_BENCH_ERROR);
    assert_refused(lab("--expect", "a", "--retired", "a"), "both");
    assert_refused(panelrig("report", "--expect", "a"), "need --lab");
    assert_refused(lab("--notify", "cat 'open"), "quote");
    assert_refused(lab("--notify", "cat | cat"), "no shell");
    assert_refused(lab("--notify", "./absent"), "no program");
    assert_refused(lab("--notify", "cat", "--notify-on", "alway"), "always");
}
