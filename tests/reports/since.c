/* Since when, and what is new. */
#include "tests/reports/sample.h"

#define SHORT_STROBE ((struct sample){.strobe_shift_ns = -120})

/* Each letter is a night, and a copy of the stored check of that number: 'a' of run 1. */
static void spend_nights(const char *letters)
{
    for (int i = 0; letters[i]; i++) {
        add_night(letters[i] - 'a' + 1, "lab", 24 * ((int)strlen(letters) - i),
                  text_of("c%d", i + 1));
    }
    stored("DELETE FROM runs WHERE kind = 'check'");
}

static json_object *latest_report(void)
{
    return json_of(panelrig("report", "--json").out);
}

static void set_first_as_baseline(void)
{
    assert_status(panelrig("baseline", stored("SELECT min(id) FROM runs")), EXIT_PASS);
}

/* As "STATE COMMIT LAST_GOOD_COMMIT". */
static const char *onset_of(json_object *list, const char *key, const char *value)
{
    json_object *entry = item_with(list, key, value);
    cr_assert(entry, "no %s in %s", value, json_object_to_json_string(list));
    json_object *last_good = field(entry, "last_good");
    return text_of("%s %s %s", json_text(entry, "state"),
                   json_text(field(entry, "since"), "driver_revision"),
                   last_good ? json_text(last_good, "driver_revision") : "never");
}

static json_object *regressions_now(void)
{
    return field(json_of(panelrig("compare", "baseline", "latest", "--json").out), "regressions");
}

Test(since, a_new_cause_stands_apart_in_a_case_that_failed_already)
{
    store_sample((struct sample){0}, NULL);
    store_sample(SHORT_STROBE, NULL);
    store_sample((struct sample){.strobe_shift_ns = -120, .extra_opcode = TEST_OPCODE}, NULL);
    spend_nights("abaabbc");
    set_first_as_baseline();

    json_object *failures = field(latest_report(), "failures");
    const char *text = panelrig("compare", "baseline", "latest").out;

    cr_assert_str_eq(onset_of(failures, "subject", "tCCLW"), "known c5 c4");
    cr_assert_str_eq(onset_of(failures, "subject", "forbidden-opcode"), "new c7 c6");
    cr_assert_str_eq(onset_of(regressions_now(), "kind", "verdict"), "known c5 c4");
    assert_contains(strstr(text, "New failures"), "forbidden-opcode");
    cr_assert(!strstr(strstr(text, "New failures"), "tCCLW"));
    assert_contains(strstr(text, "Known failures"), "known, since run 8 of 2");
    assert_contains(strstr(text, "Known failures"), "(commit c5); last good in run 7 of 2");
}

Test(since, nights_that_cannot_tell_are_passed_over_and_a_doubt_is_not_good)
{
    store_sample((struct sample){0}, NULL);
    store_sample((struct sample){.strobe_shift_ns = -80}, NULL);
    store_sample(SHORT_STROBE, NULL);
    spend_nights("abcaac");
    stored("DELETE FROM cases WHERE run_id = 7");
    stored("UPDATE runs SET fault = 'planted' WHERE id = 8");

    cr_assert_str_eq(onset_of(field(latest_report(), "failures"), "subject", "tCCLW"),
                     "known c3 c1");
}

Test(since, a_waived_failure_is_new_again_when_its_waiver_ends)
{
    scratch_file("waivers.yaml", "- {symbol: tCCLW, reason: Qualified}", -1);
    store_sample(SHORT_STROBE, WORDS("--waivers", "waivers.yaml"));
    store_sample(SHORT_STROBE, NULL);
    spend_nights("aab");

    json_object *waived = field(json_of(panelrig("report", "4", "--json").out), "failures");

    cr_assert_str_eq(onset_of(waived, "subject", "tCCLW"), "waived c1 never");
    cr_assert_str_eq(onset_of(field(latest_report(), "failures"), "subject", "tCCLW"),
                     "new c1 never");
}

Test(since, every_kind_of_regression_has_its_night)
{
    store_sample((struct sample){0}, NULL);
    store_sample((struct sample){.fill = 1}, NULL);
    store_sample((struct sample){.fill = 1, .contrast_step = 1, .extra_gap_ns = 40}, NULL);
    spend_nights("aabccc");
    set_first_as_baseline();
    stored("UPDATE measurements SET margin_ps = NULL WHERE symbol = 'tRW' AND case_id >= 8");
    stored("UPDATE measurements SET margin_ps = 40000 WHERE symbol = 'tCCLW' AND case_id = 9");

    json_object *regressions = regressions_now();

    cr_assert_str_eq(onset_of(regressions, "kind", "picture"), "known c3 c2");
    cr_assert_str_eq(onset_of(regressions, "kind", "init"), "known c4 c3");
    cr_assert_str_eq(onset_of(regressions, "kind", "frame"), "known c4 c3");
    cr_assert_str_eq(onset_of(regressions, "kind", "unmeasured"), "known c5 c4");
    cr_assert_str_eq(onset_of(regressions, "kind", "margin"), "new c6 c5");
    stored("DELETE FROM cases WHERE run_id >= 8");
    stored("UPDATE runs SET verdict = NULL WHERE id = 9");
    cr_assert_str_eq(onset_of(regressions_now(), "kind", "vanished"), "known c5 c4");
    cr_assert_str_eq(onset_of(regressions_now(), "kind", "interrupted"), "new c6 c5");
}

static void set_margins(const char *margin_ps)
{
    stored(text_of("UPDATE measurements SET margin_ps = %s WHERE symbol = 'tCCLW'", margin_ps));
}

Test(since, margins_are_judged_by_their_stored_history)
{
    store_sample((struct sample){0}, NULL);
    spend_nights(keep(g_strnfill(70, 'a'), g_free));
    set_first_as_baseline();

    set_margins("1000000 - 250000 * (case_id % 2)");
    assert_status(panelrig("compare", "2", "3"), EXIT_FAIL);
    assert_status(panelrig("compare", "2", "71"), EXIT_FAIL); /* each night had another commit */
    stored("UPDATE runs SET driver_revision = 'same'");
    assert_status(panelrig("compare", "2", "71"), EXIT_PASS);

    stored("UPDATE runs SET driver_revision = 'c' || (id - 1)");
    set_margins("iif(case_id > 4, 900000, 1000000)");
    cr_assert_str_eq(onset_of(regressions_now(), "kind", "margin"), "known c4 c3");

    set_margins("1000000 - 4000 * max(case_id - 51, 0)");
    assert_status(panelrig("compare", "70", "71"), EXIT_PASS);
    assert_contains(json_text(item_at(regressions_now(), 0), "history"), "drifting since run 52 ");
}
