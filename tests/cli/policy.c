/* --strict and --waivers, from the command line to the reports. */
#include "host/judge/waivers.h"
#include "tests/reports/sample.h"

#define SHORT_STROBE ((struct sample){.strobe_shift_ns = -120, .fill = 1})
#define FORBIDDEN ((struct sample){.extra_opcode = TEST_OPCODE, .fill = 1})
#define OTHER_BIAS ((struct sample){.extra_opcode = 0xA3, .fill = 1})

static const char *waivers(const char *text)
{
    return scratch_file("waivers.yaml", text, -1);
}

static struct ran waived(struct sample sample, const char *text)
{
    return store_sample(sample, WORDS("--waivers", waivers(text)));
}

Test(policy, check_opens_with_the_verdict_and_its_cause)
{
    cr_assert(g_str_has_prefix(store_sample(SHORT_STROBE, NULL).out, "fail: tCCLW is 180 ns"));
    cr_assert(g_str_has_prefix(store_sample((struct sample){.fill = 1}, NULL).out,
                               "pass: by the datasheet, the glass shows what was sent.\n"));
}

Test(policy, strict_fails_a_warning_unless_it_is_waived)
{
    const char *file = waivers("- {rule: lcd-bias, reason: Our glass is 1/7}");

    assert_status(store_sample(OTHER_BIAS, NULL), EXIT_PASS);
    assert_status(store_sample(OTHER_BIAS, WORDS("--strict")), EXIT_FAIL);
    assert_status(store_sample((struct sample){0}, WORDS("--strict")), EXIT_PASS);
    assert_says(store_sample(OTHER_BIAS, WORDS("--strict", "--waivers", file)), "Our glass is 1/7");
}

Test(policy, a_waiver_covers_only_what_it_names)
{
    static const struct {
        const char *keys;
        enum exit_status status;
    } rows[] = {{"symbol: tCCLW", EXIT_PASS},
                {"symbol: tCCHW", EXIT_FAIL},
                {"rule: tCCLW", EXIT_FAIL},
                {"symbol: tCCLW, module: pcog12864p, bus: 8080, case: 'che*'", EXIT_PASS},
                {"symbol: tCCLW, module: bl160128a", EXIT_FAIL},
                {"symbol: tCCLW, bus: spi", EXIT_FAIL},
                {"symbol: tCCLW, case: 'frame/*'", EXIT_FAIL}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct ran ran = waived(SHORT_STROBE, text_of("- {%s, reason: Known}", rows[i].keys));

        assert_status(ran, rows[i].status);
        assert_contains(ran.out, rows[i].status == EXIT_PASS ? "waived: Known" : "matches nothing");
    }
    assert_status(waived((struct sample){-120, .extra_opcode = TEST_OPCODE},
                         "- {symbol: tCCLW, reason: Known}"),
                  EXIT_FAIL);
}

Test(policy, a_waiver_holds_through_its_last_day)
{
    const char *file = waivers("- {rule: forbidden-opcode, reason: Known, until: 2020-02-29}");
    struct waiver_list *last_day = waivers_load(file, "2020-02-29", NULL);
    struct waiver_list *day_after = waivers_load(file, "2020-03-01", NULL);
    cr_assert(!last_day->items[0].expired && day_after->items[0].expired);
    waivers_free(last_day);
    waivers_free(day_after);

    struct ran ran = store_sample(FORBIDDEN, WORDS("--waivers", file));

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.out, "waivers.yaml:1: the waiver of forbidden-opcode expired");
    cr_assert_str_eq(stored("SELECT state FROM waiver_results"), "expired");
}

static struct ran load(const char *text)
{
    return panelrig("run", SAMPLE_MODULE, "--list", "--waivers", waivers(text));
}

Test(policy, a_mistaken_file_is_refused_with_its_line)
{
    static const char *const rows[][2] = {{"{rule: x}", "'reason' is missing"},
                                          {"{rule: x, reason: ' '}", "blank"},
                                          {"{reason: r}", "one 'symbol' or one 'rule'"},
                                          {"{rule: x, symbol: y, reason: r}", "just one"},
                                          {"{rule: x, reason: r, untill: 1}", "mean 'until'"},
                                          {"{rule: x, reason: r, until: 2027-02-29}", "no date"},
                                          {"{rule: x, reason: r, until: 20270228}", "no date"},
                                          {"{rule: x, reason: r, bus: usb}", "no bus"},
                                          {"lcd-bias", "key: value"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct ran ran = load(text_of("- {rule: x, reason: r}\n- %s", rows[i][0]));
        assert_refused(ran, rows[i][1]);
        assert_contains(ran.err, "waivers.yaml:2:");
    }
    assert_refused(panelrig("nightly", "--waivers", "absent.yaml"), "absent.yaml");
}

Test(policy, a_file_holds_from_no_waiver_to_a_thousand)
{
    assert_status(waived(FORBIDDEN, "# all mended\n"), EXIT_FAIL);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < MAX_WAIVERS; i++) {
        g_string_append(text, "- {rule: forbidden-opcode, reason: r}\n");
    }
    assert_status(waived(FORBIDDEN, text->str), EXIT_PASS);
    assert_refused(load(text_of("%s- {rule: x, reason: r}", text->str)), "more than 1000");
}

Test(policy, every_report_shows_a_waiver_and_it_is_no_regression)
{
    store_sample((struct sample){.fill = 1}, NULL);
    assert_status(waived(SHORT_STROBE, "- {symbol: tCCLW, reason: '=Qualified <rev C>'}\n"
                                       "- {rule: lcd-bias, reason: Spare}"),
                  EXIT_PASS);

    assert_says(panelrig("report", "--format", "csv", "-o", "-"), "\"'=Qualified <rev C>\"");
    assert_says(panelrig("report", "--format", "junit", "-o", "-"), "waived: =Qualified &lt;rev C");
    cr_assert_str_eq(stored("SELECT symbol || reason FROM waived_results"),
                     "tCCLW=Qualified <rev C>");
    cr_assert_str_eq(stored("SELECT group_concat(state) FROM waiver_results"), "used,unused");
    assert_status(panelrig("compare", "1", "2"), EXIT_PASS);
    assert_status(panelrig("merge", "results", "--results", "all"), EXIT_PASS);
    cr_assert_str_eq(report_without_ids("all", "2"), report_without_ids("results", "2"));
}

#define RUN_ON_SPI(...) panelrig("run", SAMPLE_MODULE, "--bus", "spi", __VA_ARGS__)

Test(policy, a_budget_fails_both_frame_cases_and_a_waiver_reaches_their_assertions)
{
    const char *file = waivers("- {rule: frame-over-budget, case: '*/rate', reason: Slow bus}");

    struct ran ran = RUN_ON_SPI("--case", "frame/@(full|rate)", "--set", "frame_budget_ms=0.5",
                                "--waivers", file);

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.out, "error frame-over-budget: 1 case, first pcog12864p spi frame/full\n");
    assert_contains(ran.out, "frame/rate; waived: Slow bus");
    cr_assert_str_eq(stored("SELECT name FROM cases WHERE verdict = 'pass'"), "frame/rate");
    assert_status(RUN_ON_SPI("--case", "frame/rate", "--set", "frame_budget_ms=0"), EXIT_PASS);
}

Test(policy, the_budget_of_a_users_profile_holds_any_driver)
{
    g_autoptr(profile_t) ours = profile_load(SAMPLE_MODULE, NULL);
    g_autoptr(profile_t) theirs =
        profile_load(scratch_file("mine.yaml", file_text(ours->file->path, NULL), -1), NULL);
    int64_t budget_ps = ours->buses[0].frame_budget_ps;

    cr_assert_gt(budget_ps, 0);
    cr_assert_eq(profile_case_frame_budget_ps(ours, &ours->buses[0], true), budget_ps);
    cr_assert_eq(profile_case_frame_budget_ps(ours, &ours->buses[0], false), 0);
    cr_assert_eq(profile_case_frame_budget_ps(theirs, &theirs->buses[0], false), budget_ps);
}

Test(policy, strict_spares_the_warning_that_a_case_provokes)
{
    assert_says(panelrig("run", "g1206zdtrnfg", "--case", "*/housekeeping", "--strict"),
                "warning fixed-bits: 1 case");
}
