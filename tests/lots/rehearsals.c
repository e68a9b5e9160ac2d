/* Lots on the emulated bench. Most use SPI, where a unit takes one short test. */
#include "tests/lots/lot_support.h"
#include "tests/reports/sample.h"

static void open_proven_lot(const char *name, const char *bus)
{
    arrange_lot(OPEN_SMALL_LOT(name), "--bus", bus);
    arrange_lot("test", "--known-good", "--serial", "GOLD");
}

static struct ran test_stuck_unit(const char *serial)
{
    return lot("test", "--serial", serial, "--checks-pass", "--fault", "stuck-line");
}

Test(rehearsal, the_accept_number_of_bad_units_is_accepted)
{
    open_proven_lot("<b>1</b>", "spi");
    assert_status(test_stuck_unit("bad"), EXIT_FAIL);
    for (int i = 2; i <= 8; i++) {
        assert_status(lot("close"), EXIT_INCONCLUSIVE);
        arrange_lot("test", "--serial", text_of("U%d", i), "--checks-pass");
    }

    struct ran closed = lot("close", "--json");

    assert_status(closed, EXIT_PASS);
    cr_assert_str_eq(
        stored("SELECT count(*) FROM runs JOIN kept_runs ON run_id = id WHERE kind = 'unit'"), "9");
    const char *hashes =
        text_of("%s\n", stored("SELECT capture_sha256 FROM cases WHERE verdict = 'fail'"));
    const char *text = page_text(closed, "certificate");
    for (const char *const *part = WORDS(
             "Rehearsal: accepted, with no sign of life from 7 of 8 units", "Lot <b>1</b>", "GOLD",
             "mosi is stuck low", "1 of 8 units with a major defect", "That proves little",
             keep(g_compute_checksum_for_string(G_CHECKSUM_SHA256, hashes, -1), g_free));
         *part; part++) {
        assert_contains(text, *part);
    }
}

Test(rehearsal, one_bad_unit_more_is_rejected)
{
    open_proven_lot("A", "spi");
    assert_status(test_stuck_unit("1"), EXIT_FAIL);
    assert_status(lot("status"), EXIT_INCONCLUSIVE);

    assert_status(lot("test", "--serial", "2", "--fault", "shorted-lines"), EXIT_FAIL);

    assert_status(lot("close"), EXIT_FAIL);
    assert_contains(lot("list").out, "(rehearsal)");
    assert_contains(lot(OPEN_SMALL_LOT("B")).err, "1 left out");
}

Test(rehearsal, no_unit_is_condemned_by_a_test_that_the_known_good_unit_fails)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--bus", "spi"), EXIT_PASS);
    assert_refused(test_stuck_unit("1"), "no known-good unit");
    assert_status(lot("test", "--known-good", "--fault", "stuck-line", "--waive", "no matter"),
                  EXIT_FAIL);

    assert_status(test_stuck_unit("1"), EXIT_INCONCLUSIVE);

    assert_refused(lot("test", "--serial", "1", "--checks-pass"), "--retest");
    assert_refused(lot("test", "--serial", "2", "--samplerate", "50M"), "no known-good unit");
    assert_status(lot("test", "--serial", "1", "--retest", "jumper mended"), EXIT_PASS);
}

Test(rehearsal, the_same_fault_running_calls_for_a_check_that_can_clear_the_units)
{
    open_proven_lot("A", "spi");
    test_stuck_unit("1");
    cr_assert(!strstr(test_stuck_unit("2").out, "Check the bench"));
    assert_contains(test_stuck_unit("3").out, "Check the bench");
    assert_status(lot("status"), EXIT_FAIL);

    assert_status(lot("test", "--known-good", "--fault", "stuck-line"), EXIT_FAIL);

    cr_assert_str_eq(state_of("1"), "inconclusive");
    assert_status(lot("close"), EXIT_INCONCLUSIVE);
}

Test(rehearsal, a_waived_test_is_left_out_and_margins_reach_the_certificate)
{
    assert_status(lot(OPEN_SMALL_LOT("A")), EXIT_PASS);
    assert_status(lot("test", "--known-good", "--fault", "wrong-id", "--waive",
                      "an equivalent chip", "--inspector", "QA lead"),
                  EXIT_PASS);

    assert_status(
        lot("test", "--serial", "1", "--checks-pass", "--fault", "wrong-id,weak-setup=20"),
        EXIT_PASS);

    const char *text = page_text(lot("certificate", "--json"), "certificate");
    assert_contains(text, "DRAFT");
    assert_contains(text, "unit/status was left out on 1 of 1 units");
    assert_contains(text, "tDS8: limit 40\u00a0ns, least margin 16\u00a0ns");
    assert_contains(text, "shmoo plot");
    assert_contains(text, "the tests unit/status\tan equivalent chip\tQA lead");
    cr_assert_str_eq(stored("SELECT has_concession FROM lot_decisions"), "1");
    cr_assert(!strstr(text, "sign of life"));
    assert_contains(text, "Read access time\tPCOG12864P-O 5.4\ttested");
}

Test(rehearsal, a_bench_error_counts_neither_way)
{
    assert_status(lot("open", "A", "--supplier", "Acme", "--module", "pcog12864p", "--bus", "spi",
                      "--size", "2"),
                  EXIT_PASS);
    assert_status(lot("test", "--known-good"), EXIT_PASS);
    assert_status(lot("test", "--serial", "1", "--checks-pass"), EXIT_PASS);

    /* A file in the place of the captures' folder leaves the bench unable to keep its evidence. */
    run_program(WORDS("mv", "results/captures", "aside"));
    scratch_file("results/captures", "", -1);
    assert_status(lot("test", "--serial", "2", "--checks-pass"), EXIT_BENCH_ERROR);

    assert_status(lot("close"), EXIT_INCONCLUSIVE);
    run_program(WORDS("rm", "results/captures"));
    assert_status(lot("test", "--serial", "2", "--retest", "disk mended"), EXIT_PASS);
    assert_says(lot("close"), "closed: accepted (a rehearsal).");
}

Test(rehearsal, a_tianma_unit_is_both_of_its_panels)
{
    assert_status(lot("open", "A", "--supplier", "Acme", "--module", "tm128160-sub", "--size", "9"),
                  EXIT_PASS);

    /* The stuck lines keep the run short: each panel's tests end at their first. */
    struct ran ran = lot("test", "--known-good", "--fault", "stuck-line");

    assert_contains(ran.out, "tm128160-main unit/wires: d3 is stuck low");
    assert_contains(ran.out, "tm128160-sub unit/wires: sda is stuck low");
    cr_assert_str_eq(stored("SELECT count(*) FROM cases WHERE verdict <> 'skipped'"), "2");
}

Test(rehearsal, a_dead_unit_on_spi_puts_its_silence_in_the_title)
{
    open_proven_lot("A", "spi");

    struct ran ran = lot("test", "--serial", "1", "--fault", "dead", "--checks-pass");

    assert_contains(ran.out, "No sign of life from 1");
    assert_contains(certificate_file(lot("certificate", "--json")),
                    "draft, with no sign of life from 1 of 1 units</title>");
}

Test(rehearsal, a_sign_of_life_cannot_be_waived)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--bus", "8080"), EXIT_PASS);

    struct ran ran =
        fast_panelrig("lot", "test", "--known-good", "--fault", "dead", "--waive", "x");

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.err, "nothing was waived");
    assert_status(fast_panelrig("lot", "test", "--serial", "1", "--fault", "dead", "--checks-pass"),
                  EXIT_INCONCLUSIVE);
}

Test(rehearsal, the_known_good_unit_is_no_sample)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--bus", "spi", "--rehearsal"), EXIT_PASS);
    assert_status(lot("test", "--known-good", "--serial", "GOLD"), EXIT_PASS);

    assert_refused(lot("test", "--serial", "gold", "--checks-pass"), "known-good unit");
    assert_refused(import_text("serial,result\nU1,pass\nGold,pass\n"), "units.csv:3: Gold is");
    assert_says(import_text("serial,result\nU1,pass\nGold,\nU2,\n"), "next: U2\n");
    assert_refused(lot("test", "--known-good", "--serial", "u1"), "is in the sample");
}

Test(rehearsal, a_unit_whose_tests_ended_early_is_conceded_only_after_a_retest)
{
    open_proven_lot("A", "spi");
    assert_status(test_stuck_unit("1"), EXIT_FAIL);
    assert_refused(concede("1", "bus"), "after a --retest that passes");

    assert_status(lot("test", "--serial", "1", "--retest", "reseated"), EXIT_FAIL);

    assert_status(concede("1", "bus"), EXIT_PASS);
    cr_assert_str_eq(state_of("1"), "good");
}

Test(rehearsal, a_lot_with_real_results_refuses_the_emulated_bench)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--bus", "spi"), EXIT_PASS);
    struct ran on_empty_lot = lot("test", "--known-good");
    assert_status(on_empty_lot, EXIT_PASS);
    assert_contains(on_empty_lot.err, "becomes a rehearsal");
    assert_contains(on_empty_lot.err, "--bench FILE");

    stored("UPDATE runs SET emulated = 0");
    assert_refused(lot("test", "--serial", "U3", "--checks-pass"), "holds real results");
    stored("UPDATE runs SET emulated = 1");
    import_results("MM");
    assert_refused(lot("test", "--serial", "U3", "--checks-pass"), "--bench FILE");

    assert_status(lot("close"), EXIT_FAIL);
    cr_assert_str_eq(stored("SELECT rehearsal FROM lot_rehearsals"), "0");
}
