/* The HTML report, in headless Chromium. */
#include "host/base/png_file.h"
#include "tests/reports/sample.h"

static json_object *open_page(const char *path, const char *width)
{
    struct ran ran = run_program(
        WORDS("node", source_path("tests/reports/open-page.mjs"), path, "--width", width));
    assert_status(ran, EXIT_PASS);
    json_object *page = json_of(ran.out);
    cr_assert_eq(item_count(field(page, "errors")), 0, "%s", json_text(page, "errors"));
    cr_assert_eq(item_count(field(page, "requests")), 0, "%s", json_text(page, "requests"));
    cr_assert(!field_flag(page, "too_wide"));
    cr_assert(!g_regex_match_simple("undefined|NaN|null|\\[object", json_text(page, "text"), 0, 0));
    return page;
}

static json_object *open_report(const char *width)
{
    struct ran report = panelrig("report");
    assert_status(report, EXIT_PASS);
    return open_page(g_strchomp((char *)report.out), width);
}

Test(page, of_a_passing_run)
{
    const char *label = HOSTILE_TEXT "<!--<script>{{data}}";
    assert_status(
        panelrig("run", SAMPLE_MODULE, "--bus", "spi", "--case", "frame/full", "--label", label),
        EXIT_PASS);
    const char *capture = stored("SELECT capture FROM cases");
    cr_assert_eq(remove(scratch_path(text_of("results/%s", capture))), 0);

    json_object *page = open_report("1240");

    const char *text = json_text(page, "text");
    assert_contains(text, "Emulated bench.");
    assert_contains(text, "Pass\nCases: 1 of 1 passed.");
    assert_contains(text, label);
    assert_contains(text, "PCOG12864P-O Table 31");
    assert_contains(text, "beyond a logic analyzer");
    assert_contains(text, "Assumed: first_column = 0");
    assert_contains(text, stored("SELECT capture_sha256 FROM cases"));
    assert_contains(text, "panelrig run pcog12864p --bus spi --case frame/full");
    const char *twice_measured = stored("SELECT 2 * count(*) FROM measurements WHERE count");
    cr_assert_str_eq(json_text(page, "waveforms"), twice_measured, "in the group, and in the case");
    cr_assert_str_eq(json_text(page, "margin_bars"), twice_measured);
}

Test(page, of_a_failing_run_on_a_phone)
{
    g_autoptr(picture_t) dark = picture_new(128, 64);
    picture_fill(dark, DOT_DARK);
    cr_assert(png_save(scratch_path("dark.png"), dark, NULL));
    store_sample((struct sample){0}, NULL);
    assert_status(panelrig("baseline", "latest"), EXIT_PASS);
    store_sample((struct sample){.strobe_shift_ns = -120, .fill = 1, .extra_opcode = TEST_OPCODE},
                 WORDS("--expect", "dark.png"));

    json_object *page = open_report("360");

    const char *text = json_text(page, "text");
    assert_contains(text, "Fail\nCases: 0 of 1 passed, 1 failed.");
    assert_contains(text, "Since the baseline, run 1");
    assert_contains(text, "+ FC ");
    assert_contains(text, "New failures");
    assert_contains(text, ", run 2.\nLast good 2");
    assert_contains(text, "1,024 dots");
    cr_assert(!strstr(text, "Emulated"));
    cr_assert_gt(json_integer(page, "trends"), 0);
    cr_assert_geq(json_integer(page, "pictures"), 5);
}

Test(page, of_a_pass_that_rests_on_a_waiver)
{
    scratch_file("waivers.yaml", "- {rule: forbidden-opcode, reason: '" HOSTILE_TEXT "'}", -1);
    store_sample((struct sample){.extra_opcode = TEST_OPCODE},
                 WORDS("--strict", "--waivers", "waivers.yaml"));

    const char *text = json_text(open_report("360"), "text");

    assert_contains(text, "The verdict rests on 1 waiver");
    assert_contains(text, "waived: " HOSTILE_TEXT);
    assert_contains(text, "Waived failures\n");
    assert_contains(text, "Warnings fail.");
}

Test(page, of_a_run_that_was_killed_before_its_first_case)
{
    store_sample((struct sample){0}, NULL);
    stored("INSERT INTO runs (uuid, kind, started_at, planned_cases, bench, emulated, decision,"
           " version) VALUES ('u', 'run', '9999-01-01T00:00:00Z', 7, 'lab', 0, 'guarded', '1')");

    assert_contains(json_text(open_report("1240"), "text"),
                    "Interrupted\nOnly 0 of 7 cases ended.");
}

Test(page, of_a_lab_on_a_phone)
{
    store_sample((struct sample){0}, NULL);
    store_sample((struct sample){.extra_opcode = TEST_OPCODE}, NULL);
    add_night(1, HOSTILE_TEXT, 30, "before");
    add_night(2, HOSTILE_TEXT, 1, "after");
    assert_status(panelrig("report", "--lab", "--expect", "absent"), EXIT_BENCH_ERROR);

    const char *text = json_text(open_page(scratch_path("results/lab.html"), "360"), "text");

    assert_contains(text, "Newly broken\n" HOSTILE_TEXT "\n");
    assert_contains(text, "run 4, commit after.\nLast good 2");
    assert_contains(strstr(text, "forbidden-opcode"), "It has never reported.");
    assert_contains(text, "did not report");
}
