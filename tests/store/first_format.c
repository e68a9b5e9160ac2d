/* format-1.tar.gz holds a store that release 481b1fb wrote, and in said/ what it printed of it. */
#include "tests/lots/lot_support.h"
#include "tests/reports/sample.h"

static void unpack(void)
{
    assert_status(run_program(WORDS("tar", "-xzf", source_path("tests/store/format-1.tar.gz"))),
                  EXIT_PASS);
}

TestSuite(first_format, .init = unpack);

/* Later releases may add keys, and nothing else. */
static void assert_holds(json_object *now, json_object *then, const char *place)
{
    if (json_object_is_type(then, json_type_object)) {
        json_object_object_foreach(then, key, value)
        {
            cr_assert(json_object_object_get_ex(now, key, NULL), "%s lacks %s", place, key);
            assert_holds(field(now, key), value, text_of("%s.%s", place, key));
        }
    } else if (item_count(then) > 0) {
        cr_assert_eq(item_count(now), item_count(then), "%s", place);
        FOR_EACH_ITEM (item, then) {
            assert_holds(item_at(now, item_index), item, place);
        }
    } else {
        cr_assert(json_object_equal(now, then), "%s has changed", place);
    }
}

static void assert_as_said(struct ran ran, const char *name)
{
    const char *said = file_text(scratch_path(text_of("said/%s.json", name)), NULL);
    assert_holds(json_of(ran.out), json_of(said), name);
}

Test(first_format, opens_with_all_that_its_release_said_of_it)
{
    assert_as_said(panelrig("runs", "--json"), "runs");
    assert_as_said(panelrig("report", "1", "--json"), "report-1");
    assert_as_said(panelrig("report", "2", "--json"), "report-2");
    assert_as_said(panelrig("report", "3", "--json"), "report-3");
    assert_as_said(lot("status", "CLOSED", "--json"), "lot-CLOSED");
    assert_as_said(lot("status", "OPEN", "--json"), "lot-OPEN");
    assert_store_is_sound();
}

Test(first_format, takes_new_runs_and_holds_them_against_its_baseline)
{
    assert_status(panelrig("run", "pcog12864p", "--bus", "spi", "--case", "frame/full"), EXIT_PASS);

    /* The driver times its own reset, which moves a little from build to build. */
    assert_says(panelrig("compare", "baseline", "latest", "--tolerance", "2"), "from run 1");
    cr_assert_str_eq(stored("SELECT group_concat(glass_state) FROM glass_results"), "showing");
}

Test(first_format, is_merged_from_without_being_changed)
{
    const char *before = run_program(WORDS("sha256sum", "results/results.db")).out;

    assert_says(panelrig("merge", "results", "--results", "all"), "3 runs merged");

    cr_assert_str_eq(run_program(WORDS("sha256sum", "results/results.db")).out, before);
    cr_assert_str_eq(report_without_ids("all", "2"), report_without_ids("results", "2"));
}
