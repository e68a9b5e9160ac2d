/* format-1.tar.gz holds a store that release 481b1fb wrote, and in said/ what it printed of it. */
#include "host/jobs/lot/verification.h"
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

/* If this changes, every certificate that has been printed stops verifying. */
#define SEAL_OF_CLOSED "2ff88b4cfb95cfd61513b7e63564be1f4873a58cf567860f220d874c1c63ce4e"

Test(first_format, has_its_closed_lot_sealed_and_marked_so)
{
    assert_says(lot("verify", "CLOSED", "--digest", SEAL_OF_CLOSED), "made on migration");

    assert_contains(page_text(lot("certificate", "CLOSED", "--json"), "certificate"),
                    "Sealed on migration");
    stored("UPDATE lot_units SET serial = 'X'");
    assert_status(lot("verify", "CLOSED"), EXIT_FAIL);
}

Test(first_format, gives_the_same_seal_in_a_copy_but_calls_it_provisional)
{
    g_autoptr(store_t) store = store_open(scratch_path("results"), STORE_UNTOUCHED, NULL);

    g_autoptr(json_object) alone = lots_verify(store, "CLOSED", NULL, NULL);
    g_autoptr(json_object) with_digest = lots_verify(store, "CLOSED", SEAL_OF_CLOSED, NULL);

    cr_assert_str_eq(json_text(alone, "verdict"), "inconclusive");
    cr_assert_str_eq(json_text(with_digest, "verdict"), "pass");
}

Test(first_format, keeps_a_decision_that_todays_rules_would_not_give)
{
    stored("DROP TRIGGER closed_lot_takes_no_result");
    stored("INSERT INTO lot_results (unit_id, item, class, verdict, origin, inspector, recorded_at)"
           " SELECT id, 'other-major', 'major', column1, 'flags', 'QA', '2026' FROM (VALUES "
           "('fail'), ('pass'))"
           " CROSS JOIN lot_units WHERE id IN (1, 2, 9)");

    struct ran closed = lot("status", "CLOSED", "--json");

    assert_status(closed, EXIT_PASS);
    cr_assert_str_eq(json_text(json_of(closed.out), "outcome"), "accepted");
    cr_assert_str_eq(json_text(json_of(closed.out), "wording"), "accepted");
    cr_assert_str_eq(state_of("S1"), "major");
}

Test(first_format, lets_its_open_lot_go_on_to_a_seal)
{
    import_results("MM");

    assert_status(lot("close"), EXIT_FAIL);

    struct ran verified = lot("verify", "OPEN", "--json");
    assert_status(verified, EXIT_PASS);
    json_object *seal = field(item_at(field(json_of(verified.out), "lots"), 0), "seal");
    cr_assert_str_eq(json_text(seal, "made_on"), "closing");
    cr_assert_gt(json_integer(seal, "files_checked"), 5);
}

Test(first_format, loses_a_baseline_that_had_a_planted_fault_and_keeps_the_run)
{
    const char *run = stored("SELECT run_id FROM baselines");
    cr_assert_str_not_empty(run);
    stored(text_of("UPDATE runs SET fault = 'lcd-bias' WHERE id = %s", run));

    assert_status(panelrig("report", run), EXIT_PASS);

    cr_assert_str_empty(stored(text_of("SELECT 1 FROM baselines WHERE run_id = %s", run)));
}
