/* Lots from store to store. Each is made in "results", which is then given another name. */
#include "tests/lots/lot_support.h"
#include "tests/reports/sample.h"

static void shell(const char *script)
{
    assert_status(run_program(WORDS("sh", "-ec", script)), EXIT_PASS);
}

static const char *checksum(void)
{
    return run_program(WORDS("sha256sum", "results/results.db")).out;
}

static const char *close_lot(const char *name, const char *results)
{
    open_benchless_lot(name);
    import_results(results);
    return json_text(field(json_of(lot("close", "--json").out), "seal"), "sha256");
}

static const char *history(void)
{
    return stored("SELECT group_concat(name, ' ') FROM (SELECT name FROM lots ORDER BY"
                  " closing_order)");
}

static void assert_lot_refused(const char *source, const char *words)
{
    const char *before = checksum();
    assert_refused(panelrig("merge", source), words);
    cr_assert_str_eq(checksum(), before);
}

Test(merge_lots, one_that_came_open_is_completed_and_keeps_its_digest)
{
    close_lot("OURS", "pppppppm");
    store_sample((struct sample){0}, NULL);
    shell("mv results all");
    assert_status(lot(OPEN_SMALL_LOT("A"), "--bus", "spi", "--rehearsal"), EXIT_PASS);
    assert_status(fast_panelrig("lot", "test", "--known-good", "--serial", "GOLD"), EXIT_PASS);
    import_text("serial,result\n1,minor\n");
    assert_says(panelrig("merge", "results", "--results", "all"), "1 lot merged");
    shell("cp -r results early");

    fast_panelrig("lot", "test", "--serial", "2", "--failed", "spots", "--reading", "idd=0.5");
    assert_status(lot("attach", "--serial", "2", "--photo", photograph("spot.png")), EXIT_PASS);
    assert_status(concede("2", "spots"), EXIT_PASS);
    lot("reliability", "--test", "humidity", "--serial", "R", "--failed", "cracks");
    stored(
        "INSERT INTO lot_looks VALUES (1, 2, 'function', 'm', 'unit/show_rows', 2, 'QA', 'now')");
    stored("INSERT INTO unit_figures VALUES (2, 'pcog12864p', 'access', '{}')");
    assert_says(panelrig("merge", "results", "--results", "all"), "1 lot merged");
    const char *digest = json_text(field(json_of(lot("close", "--json").out), "seal"), "sha256");
    shell("mv results bench; mv all results");

    assert_says(panelrig("merge", "bench"), "1 lot merged");

    const char *once = checksum();
    assert_says(panelrig("merge", "bench", "early"), "early: 0 lots merged, 1 here already");
    cr_assert_str_eq(checksum(), once);
    shell("rm -r bench early");
    assert_status(panelrig("prune", "--keep", "0"), EXIT_PASS);
    struct ran verified = lot("verify", "A", "--digest", digest, "--json");
    assert_status(verified, EXIT_PASS);
    json_object *seal = field(item_at(field(json_of(verified.out), "lots"), 0), "seal");
    cr_assert_gt(json_integer(seal, "files_checked"), 0);
    assert_status(lot("verify", "OURS"), EXIT_PASS);
    assert_store_is_sound();
}

Test(merge_lots, take_their_places_in_the_history_by_the_time_of_closing)
{
    close_lot("1", "pppppppp");
    shell("mv results here");
    close_lot("2", "MM");
    shell("mv results there; mv here results");
    close_lot("3", "MM");
    const char *const plan[] = {panelrig_path(), "lot",         "plan",   "--supplier", "Acme",
                                "--module",      SAMPLE_MODULE, "--size", "30",         NULL};
    cr_assert(!strstr(run_program(plan).out, "tightened"));

    assert_says(panelrig("merge", "there"), "1 lot merged");

    cr_assert_str_eq(history(), "1 2 3");
    assert_contains(run_program(plan).out, "tightened");
    assert_status(lot("verify"), EXIT_PASS);
}

Test(merge_lots, keep_their_own_order_where_a_clock_was_set_back)
{
    close_lot("1", "MM");
    open_benchless_lot("2");
    import_results("MM");
    stored("CREATE TRIGGER clock AFTER UPDATE OF decision ON lots"
           " BEGIN UPDATE lots SET closed_at = '1999' WHERE id = new.id; END");
    stored("DROP TRIGGER closed_lot_stays");
    assert_status(lot("close"), EXIT_FAIL);
    shell("mv results there");

    assert_says(panelrig("merge", "there"), "2 lots merged");

    cr_assert_str_eq(history(), "1 2");
}

Test(merge_lots, another_of_the_same_name_is_refused_and_the_rest_come)
{
    close_lot("po 7", "MM");
    assert_status(lot(OPEN_SMALL_LOT("AGAIN"), "--without-bench", "--resubmits", "po 7"),
                  EXIT_PASS);
    assert_status(lot("close", "--withdraw", "sent back"), EXIT_INCONCLUSIVE);
    close_lot("B", "pppppppp");
    shell("mv results there");
    const char *digest = close_lot("PO 7", "MM");

    struct ran ran = panelrig("merge", "there", "--json");

    assert_refused(ran, "lot po 7 is not merged, since another lot of that name is here");
    assert_contains(ran.err, "lot AGAIN is not merged, since it resubmits the lot po 7");
    json_object *merged = item_at(field(json_of(ran.out), "merged"), 0);
    cr_assert_eq(item_count(field(merged, "refused_lots")), 2);
    cr_assert_str_eq(history(), "B PO 7");
    assert_status(lot("verify", "PO 7", "--digest", digest), EXIT_PASS);

    assert_says(panelrig("merge", "there", "--results", "apart"), "3 lots merged");
    assert_status(lot("verify", "--results", "apart"), EXIT_PASS);
}

Test(merge_lots, one_that_went_on_in_both_stores_is_refused)
{
    open_benchless_lot("A");
    import_results("pp");
    shell("cp -r results fork");
    import_text("serial,result\nU3,major\n");
    shell("mv results there; mv fork results");
    import_text("serial,result\nU3,pass\n");

    assert_lot_refused("there", "lot A is not merged, since it has been changed both here and");
}

Test(merge_lots, one_that_was_edited_is_refused_and_a_closed_one_takes_nothing)
{
    close_lot("A", "pppppppm");
    shell("cp -r results sound");
    stored("INSERT INTO lot_units (lot_id, serial, serial_key, number) VALUES (1, 'X', 'x', 99)");
    shell("mv results edited");
    store_sample((struct sample){0}, NULL);

    assert_lot_refused("edited", "its seal does not hold: the lot's rows of lot_units");
    assert_says(panelrig("merge", "sound"), "1 lot merged");
    assert_lot_refused("edited", "changed both here and there");
}

Test(merge_lots, those_of_the_first_format_come_sealed_and_a_lost_capture_can_follow)
{
    assert_status(run_program(WORDS("tar", "-xzf", source_path("tests/store/format-1.tar.gz"))),
                  EXIT_PASS);
    shell("cp -r results old; cp -r results bare; rm bare/captures/*");
    const char *sealed = lot("verify", "CLOSED").out;
    shell("rm -r results");

    assert_contains(panelrig("merge", "bare").err, "missing or damaged");
    cr_assert_str_eq(lot("verify", "CLOSED").out, sealed);
    import_results("MM");
    assert_status(lot("close"), EXIT_FAIL);
    assert_status(lot("verify", "OPEN"), EXIT_FAIL);

    assert_says(panelrig("merge", "old"), "0 lots merged, 2 here already");

    assert_status(lot("verify"), EXIT_PASS);
}

Test(merge_lots, nothing_but_its_place_can_change_in_a_closed_lot)
{
    close_lot("A", "MM");

    cr_assert_str_eq(stored("SELECT group_concat(c.name) FROM pragma_table_info('lots') c,"
                            " sqlite_schema t WHERE t.name = 'closed_lot_stays'"
                            " AND t.sql NOT GLOB '* ' || c.name || '[,' || char(10) || ']*'"),
                     "closing_order");
}
