/* Lots on the emulated bench. Most use SPI, where a unit takes one short test. */
#include "tests/lots/lot_support.h"

static void open_proven_lot(const char *name, const char *bus)
{
    assert_status(lot(OPEN_SMALL_LOT(name), "--bus", bus), EXIT_PASS);
    assert_status(lot("test", "--known-good", "--serial", "GOLD"), EXIT_PASS);
}

static struct ran test_stuck_unit(const char *serial)
{
    return lot("test", "--serial", serial, "--checks-pass", "--fault", "stuck-line");
}

static const char *certificate_text(struct ran closed)
{
    struct ran opened = run_program(WORDS("node", source_path("tests/reports/open-page.mjs"),
                                          json_text(json_of(closed.out), "certificate")));
    json_object *page = json_of(opened.out);
    cr_assert_eq(json_object_array_length(json_object_object_get(page, "errors")), 0, "%s",
                 opened.out);
    return json_text(page, "text");
}

Test(rehearsal, the_accept_number_of_bad_units_is_accepted)
{
    open_proven_lot("<b>1</b>", "spi");
    assert_status(test_stuck_unit("bad"), EXIT_FAIL);
    for (int i = 2; i <= 8; i++) {
        assert_status(lot("close"), EXIT_INCONCLUSIVE);
        assert_status(lot("test", "--serial", text_of("U%d", i), "--checks-pass"), EXIT_PASS);
    }

    struct ran closed = lot("close", "--json");

    assert_status(closed, EXIT_PASS);
    cr_assert_str_eq(
        stored("SELECT count(*) FROM runs JOIN kept_runs ON run_id = id WHERE kind = 'unit'"), "9");
    const char *hashes =
        text_of("%s\n", stored("SELECT capture_sha256 FROM cases WHERE verdict = 'fail'"));
    const char *text = certificate_text(closed);
    for (const char *const *part =
             WORDS("Rehearsal: accepted", "Lot <b>1</b>", "GOLD", "mosi is stuck low",
                   "1 of 8 units with a major defect", "That proves little",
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
    assert_status(
        lot("test", "--known-good", "--fault", "wrong-id", "--waive", "an equivalent chip"),
        EXIT_PASS);

    assert_status(
        lot("test", "--serial", "1", "--checks-pass", "--fault", "wrong-id,weak-setup=20"),
        EXIT_PASS);

    const char *text = certificate_text(lot("certificate", "--json"));
    assert_contains(text, "DRAFT");
    assert_contains(text, "unit/status was left out on 1 of 1 units");
    assert_contains(text, "tDS8: limit 40\u00a0ns, least margin 16\u00a0ns");
    assert_contains(text, "shmoo plot");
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
    assert_status(lot("close"), EXIT_PASS);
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
