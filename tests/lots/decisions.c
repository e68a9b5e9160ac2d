/* How results become a decision, and decisions a history. These lots need no bench. */
#include "tests/lots/lot_support.h"

static void close_with(const char *results, enum exit_status status)
{
    import_results(results);
    assert_status(lot("close"), status);
}

Test(lots, each_class_has_its_own_plan)
{
    /* Major: 5 units, accept 0. Minor: 8 units, accept 1. */
    assert_status(lot(OPEN_SMALL_LOT("A"), "--without-bench", "--major-aql", "2.5"), EXIT_PASS);
    close_with("pppppppm", EXIT_PASS);
    assert_status(lot(OPEN_SMALL_LOT("B"), "--without-bench", "--major-aql", "2.5"), EXIT_PASS);
    close_with("ppppM", EXIT_FAIL);
    assert_status(lot(OPEN_SMALL_LOT("C"), "--without-bench", "--major-aql", "2.5"), EXIT_PASS);
    close_with("mppppppm", EXIT_FAIL);
}

Test(lots, a_sample_as_large_as_the_lot_means_all_units_and_no_more)
{
    assert_status(lot("open", "A", "--supplier", "Acme", "--module", "htm240128a", "--size", "3",
                      "--without-bench"),
                  EXIT_PASS);
    import_results("pp");
    assert_status(lot("close"), EXIT_INCONCLUSIVE);

    assert_status(lot("test", "--serial", "U3", "--checks-pass"), EXIT_PASS);

    assert_refused(lot("test", "--serial", "U4", "--checks-pass"), "not among the 3");
    assert_status(lot("close"), EXIT_PASS);
}

Test(lots, an_unfinished_unit_keeps_its_place_and_holds_the_lot_back)
{
    open_benchless_lot("A");
    assert_status(lot("test", "--serial", "first", "--failed", "spots"), EXIT_INCONCLUSIVE);
    import_results("pppppppp");

    struct ran refused = lot("close");

    assert_status(refused, EXIT_INCONCLUSIVE);
    assert_contains(refused.err, "1 to settle");
    assert_status(lot("test", "--serial", "first", "--checks-pass", "--failed", "spots"),
                  EXIT_FAIL);
    assert_status(lot("close"), EXIT_PASS);
    cr_assert_str_eq(stored("SELECT defectives FROM lot_classes WHERE class = 'minor'"), "1");
}

Test(lots, a_serial_number_counts_once_and_a_retest_keeps_both_results)
{
    open_benchless_lot("A");
    assert_status(lot("test", "--serial", "ab 1", "--failed", "cracks"), EXIT_FAIL);

    assert_refused(lot("test", "--serial", " AB1", "--checks-pass"), "--retest");
    assert_refused(lot("test", "--serial", "AB1", "--checks-pass", "--retest", " "), "reason");
    assert_status(lot("test", "--serial", "AB1", "--checks-pass", "--retest", "it was the film"),
                  EXIT_FAIL);

    cr_assert_str_eq(stored("SELECT count(*) FROM lot_units"), "1");
    cr_assert_str_eq(stored("SELECT group_concat(verdict || coalesce(': ' || retest_reason, ''))"
                            " FROM lot_results WHERE item = 'cracks'"),
                     "fail,pass: it was the film");
    assert_contains(lot("status").out, "before the retest, cracks");
}

Test(lots, a_reading_is_held_to_the_profiles_limits)
{
    open_benchless_lot("A");

    assert_status(lot("test", "--serial", "1", "--checks-pass", "--reading", "idd=1,0 mA",
                      "--reading", "contrast=8.4"),
                  EXIT_PASS);
    assert_status(lot("test", "--serial", "2", "--checks-pass", "--reading", "idd=1.01"),
                  EXIT_FAIL);
    assert_status(lot("test", "--serial", "3", "--checks-pass", "--reading", "contrast=8.39"),
                  EXIT_FAIL);

    cr_assert_str_eq(stored("SELECT group_concat(state) FROM lot_sample"), "good,major,minor");
    assert_refused(lot("test", "--serial", "4", "--reading", "idd=-5"), "minus sign");
    assert_refused(lot("test", "--serial", "4", "--reading", "idd=0.5 A"), "no number of mA");
    assert_refused(lot("test", "--serial", "4", "--reading", "contrast=2,500"), "thousands");
    assert_refused(lot("test", "--serial", "4", "--failed", "spot"), "'spots'");
}

Test(lots, a_closed_lot_cannot_be_changed)
{
    open_benchless_lot("A");
    import_results("MM");
    assert_refused(lot("close", "--withdraw", "never mind"), "rejection number");
    assert_status(lot("close"), EXIT_FAIL);

    assert_refused(lot("test", "A", "--serial", "U1", "--checks-pass", "--retest", "again"),
                   "closed");
    assert_refused(lot("import", "A", scratch_path("units.csv")), "closed");
    assert_refused(lot("close", "A"), "closed");
    assert_refused(lot(OPEN_SMALL_LOT("a")), "already");
    stored("UPDATE lots SET decision = 'accepted'");
    stored("DELETE FROM lot_results");
    assert_status(lot("status", "A"), EXIT_FAIL);
    assert_contains(lot("list").out, "rejected");
}

static const char *next_severities(const char *supplier, const char *module)
{
    json_object *classes = json_object_object_get(
        json_of(
            lot("plan", "--supplier", supplier, "--module", module, "--size", "30", "--json").out),
        "classes");
    return text_of("%s %s", json_text(json_object_object_get(classes, "major"), "severity"),
                   json_text(json_object_object_get(classes, "minor"), "severity"));
}

Test(lots, switching_follows_first_submissions_of_one_supplier_part_and_class)
{
    open_benchless_lot("A");
    close_with("MM", EXIT_FAIL);
    assert_status(lot(OPEN_SMALL_LOT("A again"), "--without-bench", "--resubmits", "A"), EXIT_PASS);
    close_with("MM", EXIT_FAIL);
    assert_status(lot(OPEN_SMALL_LOT("practice"), "--without-bench", "--rehearsal"), EXIT_PASS);
    close_with("MM", EXIT_FAIL);
    open_benchless_lot("given up");
    assert_status(lot("close", "--withdraw", "wrong part"), EXIT_INCONCLUSIVE);
    cr_assert_str_eq(next_severities("Acme", "pcog12864p"), "normal normal");

    open_benchless_lot("B");
    close_with("MM", EXIT_FAIL);

    cr_assert_str_eq(next_severities(" ACME", "pcog12864p"), "tightened normal");
    cr_assert_str_eq(next_severities("Other", "pcog12864p"), "normal normal");
    cr_assert_str_eq(next_severities("Acme", "htm240128a"), "normal normal");
    assert_refused(lot(OPEN_SMALL_LOT("C"), "--resubmits", "given up"), "rejected lot");
}

Test(lots, acceptance_stops_until_the_supplier_has_acted)
{
    for (int i = 0; i < 7; i++) {
        open_benchless_lot(text_of("L%d", i));
        close_with("MM", EXIT_FAIL);
    }

    assert_refused(lot(OPEN_SMALL_LOT("next")), "has stopped");
    assert_refused(lot(OPEN_SMALL_LOT("next"), "--severity", "tightened"), "--reason");
    assert_status(lot(OPEN_SMALL_LOT("next"), "--severity", "tightened", "--reason", "new process"),
                  EXIT_PASS);
}

Test(lots, reduced_inspection_is_ordered_and_ends_between_its_two_numbers)
{
    for (int i = 0; i < 10; i++) {
        if (i == 9) {
            assert_refused(lot(OPEN_SMALL_LOT("R"), "--severity", "reduced", "--reason", "steady"),
                           "does not allow");
        }
        open_benchless_lot(text_of("L%d", i));
        close_with("pppppppp", EXIT_PASS);
    }
    assert_status(
        lot(OPEN_SMALL_LOT("R"), "--without-bench", "--severity", "reduced", "--reason", "steady"),
        EXIT_PASS);

    close_with("pmp", EXIT_PASS);

    cr_assert_str_eq(next_severities("Acme", "pcog12864p"), "reduced normal");
}

Test(lots, mistakes_in_the_inspection_section_are_refused_with_their_line)
{
    static const struct {
        const char *from, *to, *cause;
    } mistakes[] = {
        {"class: minor", "class: cosmetic", "major, minor"},
        {"during: every-pattern", "during: all-on", "every-pattern"},
        {"    rainbow:", "    serial:", "is taken"},
        {"unit: mA, max: 1.0,", "unit: mA,", "needs a min"},
        {"drift: {idd:", "drift: {ice:", "one of the profile's readings"},
        {"unit: mA, max: 1.0,", "unit: mA, max: 1.0, panel: left,", "none of the panels"},
        {"    humidity:", "    cracks:", "is taken"},
        {"tested_by: unit/access", "tested_by: unit/access, untestable: no", "either"},
        {"classes: assumed", "plan: {level: II, major: 0.7, minor: 2.5, source: x}", "0.65"}};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        const char *path =
            scratch_edit("m.yaml", source_path("cases/st7565p/profiles/pcog12864p.yaml"),
                         mistakes[i].from, mistakes[i].to);
        struct ran ran = lot("plan", "--module", path, "--size", "9");
        assert_refused(ran, mistakes[i].cause);
        cr_assert(g_regex_match_simple("m.yaml:[12][0-9]{2}:", ran.err, 0, 0), "%s", ran.err);
    }
}
