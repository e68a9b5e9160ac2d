/* Every defect that was seen counts, until a person sets it aside. */
#include "host/jobs/lot/decision.h"
#include "host/jobs/lot/entry.h"
#include "tests/lots/lot_support.h"
#include "tests/reports/sample.h"

/* Major: 20 units, accept 0. Minor: 32 units, accept 2. */
#define OPEN_USUAL_LOT(name) \
    "open", name, "--supplier", "A", "--module", "pcog12864p", "--size", "200", "--without-bench"

Test(counting, defects_beyond_a_classs_sample_count)
{
    assert_status(lot(OPEN_USUAL_LOT("L")), EXIT_PASS);
    import_results("ppppppppppppppppppppMMMMMMMMMMMM");

    struct ran closed = lot("close", "--json");

    assert_status(closed, EXIT_FAIL);
    const char *text = page_text(closed, "certificate");
    assert_contains(text, "12 of 32 units with a major defect");
    assert_contains(text, "12 units beyond the major sample were counted like the others");
}

Test(counting, a_sound_lot_is_plainly_accepted)
{
    assert_status(lot(OPEN_USUAL_LOT("L")), EXIT_PASS);
    import_results("pppppppppppppppppppppppppppppppppmm");

    struct ran closed = lot("close", "--json");

    assert_status(closed, EXIT_PASS);
    assert_contains(certificate_file(closed), "<title>Lot L from A: accepted</title>");
}

struct finding_on_unit {
    int unit;
    const char *failed; /* or NULL */
};

static enum outcome outcome_in_this_order(const struct lot *lot,
                                          const struct finding_on_unit *results, size_t count)
{
    sql_begin(lot->store);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(entry_t) entry = entry_new(text_of("U%d", results[i].unit), "test", "QA");
        const struct inspection_item *item =
            results[i].failed ? lot_item(lot, results[i].failed) : NULL;
        entry->retest_reason = g_strdup("again");
        entry_pass_other_checks(entry, lot);
        if (item) {
            entry_add_check(entry, item->id, item->class, false);
        }
        cr_assert(entry_write(lot, entry, NULL));
    }
    enum outcome outcome = lot_standing(lot).outcome;
    cr_assert(sql_ok(lot->store, NULL));
    lot_roll_back(lot->store);
    return outcome;
}

/* Some units come twice, so a retest comes before and after its first result. */
Test(counting, no_order_of_the_same_results_changes_the_outcome)
{
    /* Major: 5 units, accept 0. Minor: 8 units, accept 1. */
    assert_status(lot("open", "L", "--supplier", "A", "--module", "bl160128a", "--size", "30",
                      "--major-aql", "2.5", "--minor-aql", "6.5", "--without-bench"),
                  EXIT_PASS);
    g_autoptr(store_t) store = store_open(scratch_path("results"), STORE_EXISTING, NULL);
    g_autoptr(lot_t) held = lot_find(store, "L", NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(16);
    int outcomes[3] = {0};
    for (int round = 0; round < 16; round++) {
        struct finding_on_unit results[13] = {0};
        int units = g_rand_int_range(random, 6, 12);
        int count = units + 2;
        unsigned major = 0;
        unsigned minor = 0;
        for (int i = 0; i < count; i++) {
            int luck = g_rand_int_range(random, 0, 28);
            results[i] = (struct finding_on_unit){i % units, luck == 0  ? "damage"
                                                             : luck < 4 ? "appearance"
                                                                        : NULL};
            major |= (unsigned)(luck == 0) << i % units;
            minor |= (unsigned)(luck > 0 && luck < 4) << i % units;
        }
        enum outcome wanted = major || __builtin_popcount(minor) > 1 ? OUTCOME_REJECTED
                              : units >= 8                           ? OUTCOME_ACCEPTED
                                                                     : OUTCOME_UNDECIDED;
        outcomes[wanted]++;
        for (int order = 0; order < 4; order++) {
            for (int i = count - 1; i > 0; i--) {
                int other = g_rand_int_range(random, 0, i + 1);
                struct finding_on_unit kept = results[i];
                results[i] = results[other];
                results[other] = kept;
            }
            cr_assert_eq(outcome_in_this_order(held, results, (size_t)count), wanted,
                         "round %d, order %d", round, order);
        }
    }
    cr_assert(outcomes[OUTCOME_ACCEPTED] && outcomes[OUTCOME_REJECTED] &&
              outcomes[OUTCOME_UNDECIDED]);
}

static void open_lot_with_a_retested_crack(const char *name)
{
    assert_status(lot(OPEN_SMALL_LOT(name), "--without-bench", "--major-aql", "2.5"), EXIT_PASS);
    assert_status(lot("test", "--serial", "U1", "--failed", "cracks"), EXIT_FAIL);
    lot("test", "--serial", "U1", "--checks-pass", "--retest", "any reason");
    import_results("pppppppp");
}

Test(counting, a_retest_does_not_erase_a_rejection)
{
    open_lot_with_a_retested_crack("L");

    assert_refused(lot("close", "--withdraw", "never mind"), "rejection number");
    assert_status(lot("close"), EXIT_FAIL);
}

Test(counting, a_concession_needs_a_name_and_a_reason_and_shows_wherever_the_decision_does)
{
    open_lot_with_a_retested_crack("L");
    assert_refused(lot("concede", "--serial", "U1", "--reason", "film"), "--by is missing");
    assert_refused(lot("concede", "--serial", "U1", "--by", "QA"), "--reason");
    assert_refused(concede("U1", "spots"), "--item: cracks");
    assert_refused(concede("U2", "cracks"), "no such defect");

    assert_says(concede("u1", "cracks"), "will be accepted by concession");

    assert_refused(lot("close", "--withdraw", "never mind"), "rejection number");
    struct ran closed = lot("close", "--json");
    assert_status(closed, EXIT_PASS);
    cr_assert_str_eq(json_text(json_of(closed.out), "decision"), "accepted");
    assert_contains(certificate_file(closed), "accepted by concession</title>");
    assert_says(lot("status", "L"), "closed: accepted by concession");
    assert_says(lot("list"), "accepted by concession");
    assert_says(lot("verify"), "accepted by concession");
    assert_says(lot("export", "L", "-o", "/dev/stdout"), "accepted by concession");
    assert_refused(lot("concede", "L", "--serial", "U1", "--by", "QA", "--reason", "x"), "closed");
}

Test(counting, the_suppliers_history_keeps_what_was_conceded)
{
    for (int i = 0; i < 2; i++) {
        open_lot_with_a_retested_crack(text_of("L%d", i));
        assert_status(concede("U1", "cracks"), EXIT_PASS);
        assert_status(lot("close"), EXIT_PASS);
    }

    assert_says(lot(OPEN_SMALL_LOT("next")), "major defects is tightened");
}

Test(counting, a_concession_covers_no_later_failure_and_no_glass_that_shows_nothing)
{
    open_benchless_lot("L");
    assert_status(lot("test", "--serial", "1", "--checks-pass", "--reading", "idd=1.1"), EXIT_FAIL);
    assert_status(concede("1", "idd"), EXIT_PASS);
    cr_assert_str_eq(state_of("1"), "good");

    assert_status(lot("test", "--serial", "1", "--reading", "idd=9", "--retest", "hot"), EXIT_FAIL);

    assert_status(lot("test", "--serial", "2", "--failed", "function"), EXIT_FAIL);
    assert_refused(concede("2", "function"), "--retest that passes");
}

Test(counting, a_supplier_whose_name_is_nearly_anothers_is_warned_of)
{
    assert_status(
        lot("open", "L", "--supplier", "Acme Ltd", "--module", "pcog12864p", "--size", "9"),
        EXIT_PASS);
    assert_contains(
        lot("open", "M", "--supplier", "Acme Ltd.", "--module", "pcog12864p", "--size", "9").err,
        "'Acme Ltd.' is nearly 'Acme Ltd'");

    static const struct {
        const char *name;
        bool is_twin;
    } names[] = {{"ACME Limited", true},
                 {"Acmé Co., Ltd", true},
                 {"Acne", true},
                 {"Apex Ltd", false},
                 {"Ltd", false}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct ran ran =
            lot("plan", "--supplier", names[i].name, "--module", "pcog12864p", "--size", "9");
        cr_assert_eq(strstr(ran.err, "is nearly") != NULL, names[i].is_twin, "%s", names[i].name);
    }
}
