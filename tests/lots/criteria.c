/* What a lot can be held to: zero acceptance, critical defects, readings, reliability tests. */
#include "tests/lots/lot_support.h"
#include "tests/reports/sample.h"

Test(criteria, a_zero_acceptance_plan_rejects_on_one_minor_defect)
{
    assert_refused(lot(OPEN_SMALL_LOT("A"), "--standard", "c0", "--level", "I"), "no levels");
    assert_says(lot(OPEN_SMALL_LOT("A"), "--standard", "c0", "--without-bench"), "Test 5 units");
    import_results("ppppp");
    assert_status(lot("status"), EXIT_PASS);

    import_results("pppppm");

    assert_status(lot("close"), EXIT_FAIL);
}

Test(criteria, one_critical_defect_rejects_the_lot_and_enters_the_history)
{
    assert_refused(lot(OPEN_SMALL_LOT("A"), "--critical", "leakge"), "did you mean 'leakage'");
    assert_status(lot(OPEN_SMALL_LOT("A"), "--without-bench", "--critical", "leakage"), EXIT_PASS);
    import_results("Mppppppp");
    assert_says(lot("status"), "critical [####################] 8 of 8, 0 defective");

    assert_status(lot("test", "--serial", "9", "--failed", "leakage"), EXIT_FAIL);

    cr_assert_str_eq(state_of("9"), "critical");
    assert_refused(concede("9", "leakage"), "critical defect");
    assert_refused(lot("close", "--withdraw", "oops"), "rejection number");
    assert_status(lot("close"), EXIT_FAIL);
    open_benchless_lot("B");
    assert_status(import_text("serial,result\nU1,Critical\n"), EXIT_PASS);
    assert_status(lot("close"), EXIT_FAIL);
    assert_says(lot(OPEN_SMALL_LOT("C")), "major defects is tightened");
}

static const char *status_of(const char *requirement)
{
    json_object *asked =
        json_find(json_of(lot("status", "--json").out), "requirements", "name", requirement);
    return text_of("%s %d", json_text(asked, "status"), (int)json_integer(asked, "units"));
}

Test(criteria, a_required_reading_cannot_be_left_out)
{
    assert_refused(lot(OPEN_SMALL_LOT("A"), "--require", "idd,cracks"), "no reading 'cracks'");
    assert_status(lot(OPEN_SMALL_LOT("A"), "--without-bench", "--require", "idd"), EXIT_PASS);
    import_results("pppppppp");
    assert_status(lot("close"), EXIT_INCONCLUSIVE);
    cr_assert_str_eq(status_of("idd"), "not tested 0");

    assert_status(import_text("serial,idd\nU1,1\nU2,1\nU3,1\nU4,1\nU5,1\nU6,1\nU7,1\n"), EXIT_PASS);
    assert_status(lot("close"), EXIT_INCONCLUSIVE);
    assert_status(lot("test", "--serial", "U8", "--reading", "idd=1"), EXIT_PASS);

    cr_assert_str_eq(status_of("idd"), "tested 8");
    cr_assert_str_eq(status_of("vlcd"), "not testable here 0");
    assert_status(lot("close"), EXIT_PASS);
}

Test(criteria, all_requires_the_readings_that_can_be_taken)
{
    assert_status(lot(OPEN_SMALL_LOT("A"), "--require", "all"), EXIT_PASS);

    cr_assert_str_eq(
        stored("SELECT group_concat(item) FROM lot_items WHERE is_reading <> is_required"),
        "oscillator,vlcd");
}

#define trial(serial, ...) lot("reliability", "--test", "humidity", "--serial", serial, __VA_ARGS__)
#define FIRST_READINGS "--before", "idd=0.6", "--before", "contrast=9"

Test(criteria, a_reliability_test_is_judged_against_the_first_readings)
{
    open_benchless_lot("A");
    import_results("pppppppp");
    assert_refused(trial("R1", "--after", "idd=0.6"), "--before idd=VALUE");
    assert_refused(trial("R1", "--before", "idd=1.1"), "outside its limits before");
    assert_refused(lot("reliability", "--test", "humid", "--serial", "R1"), "heat-storage");
    assert_status(trial("R1", FIRST_READINGS), EXIT_INCONCLUSIVE);
    assert_status(trial("R1", "--after", "idd=1.19", "--after", "contrast=4.51"),
                  EXIT_INCONCLUSIVE);
    assert_status(trial("R1", "--checks-pass"), EXIT_PASS);
    assert_refused(trial("R1", "--after", "idd=0.7"), "the first counts");

    assert_status(trial("R2", FIRST_READINGS, "--after", "idd=1.2"), EXIT_FAIL);
    trial("R3", FIRST_READINGS, "--after", "contrast=4.5");
    trial("R4", "--failed", "leakage");

    cr_assert_str_eq(stored("SELECT group_concat(state) FROM lot_trial_states"),
                     "pass,fail,fail,fail");
    cr_assert_str_eq(status_of("humidity"), "tested 4");
    assert_refused(lot("close", "--withdraw", "oops"), "rejection number");
    concede("R2", "humidity");
    concede("R3", "humidity");
    assert_says(concede("R4", "humidity"), "accepted by concession");
}

Test(criteria, or_against_the_limits_where_the_datasheet_says_so)
{
    assert_status(lot("open", "A", "--supplier", "T", "--module", "tm128160", "--size", "9"),
                  EXIT_PASS);

    trial("R1", "--before", "brightness=300", "--after", "brightness=100", "--checks-pass");
    trial("R2", "--before", "brightness=101", "--checks-pass");
    trial("R3", "--before", "brightness=101", "--after", "brightness=99.9", "--checks-pass");

    cr_assert_str_eq(stored("SELECT group_concat(state) FROM lot_trial_states"),
                     "pass,incomplete,fail");
    assert_status(lot("close"), EXIT_FAIL);
}
