/* JUnit, CSV and JSON, read back by other programs. */
#include "host/base/png_file.h"
#include "tests/reports/sample.h"

static const char *junit(const char *xpath)
{
    assert_status(panelrig("report", "-o", "report.xml"), EXIT_PASS);
    struct ran ran = run_program(WORDS("xmllint", "--xpath", xpath, "report.xml"));
    assert_status(ran, EXIT_PASS);
    return g_strchomp((char *)ran.out);
}

static const char *junit_counts(void)
{
    return junit("concat(/*/@tests, '/', count(//testcase), ' ', /*/@failures, '/',"
                 " count(//failure), ' ', /*/@errors, '/', count(//error))");
}

static json_object *csv_rows(void)
{
    assert_status(panelrig("report", "--format", "csv", "-o", "table"), EXIT_PASS);
    return json_of(
        run_program(WORDS("python3", "-c",
                          "import csv, json; print(json.dumps(list(csv.DictReader("
                          "open('table', newline='', encoding='utf-8'), strict=True))))"))
            .out);
}

static json_object *only_case(void)
{
    return item_at(field(json_of(panelrig("report", "--json").out), "cases"), 0);
}

Test(formats, users_text_stays_text)
{
    store_sample((struct sample){0}, WORDS("--label", HOSTILE_TEXT));

    cr_assert_str_eq(junit("string(//property[@name='label']/@value)"), HOSTILE_TEXT);
    cr_assert_str_eq(json_text(item_at(csv_rows(), 1), "label"), HOSTILE_TEXT);
    cr_assert_str_eq(json_text(json_of(panelrig("report", "--json").out), "label"), HOSTILE_TEXT);

    store_sample((struct sample){0}, WORDS("--label", "=1+1,\n\x01\xFF\xEF\xBF\xBF"));
    assert_contains(junit("string(//property[@name='label']/@value)"), "=1+1,");
    cr_assert(g_str_has_prefix(json_text(item_at(csv_rows(), 1), "label"), "'=1+1,\n"));
}

Test(formats, csv_keeps_negative_numbers_as_numbers)
{
    store_sample((struct sample){.strobe_shift_ns = -120}, NULL);

    json_object *row = item_with(csv_rows(), "symbol", "tCCLW");

    cr_assert_str_eq(json_text(row, "margin_ns"), "-40");
    cr_assert_str_eq(json_text(row, "verdict"), "fail");
    cr_assert_str_eq(stored("SELECT margin_ns FROM timing_results WHERE symbol = 'tCCLW'"),
                     "-40.0");
    cr_assert_str_eq(stored("SELECT bytes FROM frame_results"), "1024");
}

Test(formats, in_junit_only_a_pass_passes)
{
    static const struct {
        const char *of_case;
        const char *of_run;
        const char *counts;
    } rows[] = {{"'pass'", "'pass'", "1/1 0/0 0/0"},
                {"'fail'", "'fail'", "1/1 1/1 0/0"},
                {"'inconclusive'", "'inconclusive'", "1/1 1/1 0/0"},
                {"'bench-error'", "'bench-error'", "1/1 0/0 1/1"},
                {"'skipped'", "'inconclusive'", "2/2 1/1 0/0"},
                {"'pass'", "NULL", "2/2 0/0 1/1"}};
    store_sample((struct sample){0}, NULL);

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        stored(text_of("UPDATE cases SET verdict = %s", rows[i].of_case));
        stored(text_of("UPDATE runs SET verdict = %s", rows[i].of_run));
        const char *counts = junit_counts();
        cr_expect_str_eq(counts, rows[i].counts, "%s: %s", rows[i].of_case, counts);
    }
}

Test(formats, in_junit_regressions_fail_once_there_is_a_baseline)
{
    store_sample((struct sample){0}, NULL);
    store_sample((struct sample){.fill = 1}, NULL);
    pretend_runs_of_cases();

    cr_assert_str_eq(junit_counts(), "1/1 0/0 0/0");
    assert_status(panelrig("baseline", "1"), EXIT_PASS);
    cr_assert_str_eq(junit("string(//failure/@message)"), "the picture changed");
}

Test(formats, the_waveform_shows_the_worst_interval)
{
    store_sample((struct sample){.strobe_shift_ns = -120}, NULL);

    json_object *shape = json_of(stored("SELECT json FROM excerpts JOIN measurements"
                                        " ON waveform_id = id WHERE symbol = 'tCCLW'"));

    int64_t bit = json_integer(field(shape, "bits"), "wr");
    g_autoptr(GString) edges = g_string_new(NULL);
    int level = 1;
    FOR_EACH_ITEM (point, field(shape, "points")) {
        if ((json_object_get_int(item_at(point, 1)) >> bit & 1) != level) {
            level = !level;
            g_string_append_printf(edges, "%d at %s;", level,
                                   json_object_get_string(item_at(point, 0)));
        }
    }
    cr_assert_str_eq(edges->str, "0 at 0;1 at 180000;");
}

Test(formats, a_finding_has_the_commands_round_it)
{
    store_sample((struct sample){.extra_opcode = TEST_OPCODE}, NULL);

    json_object *lines =
        field(item_with(field(only_case(), "findings"), "rule", "forbidden-opcode"), "commands");

    cr_assert_eq(item_count(lines), 11);
    assert_contains(json_text(item_at(lines, 5), "text"), "2F power control");
    assert_contains(json_text(item_with(lines, "offset_ns", "0"), "text"), "FC ");
    cr_assert_str_eq(json_text(item_at(lines, 10), "text"), "128 bytes written");
}

Test(formats, the_difference_marks_just_the_wrong_dots)
{
    g_autoptr(picture_t) expected = picture_new(128, 64);
    picture_fill(expected, DOT_DARK);
    picture_set(expected, 5, 7, DOT_LIT);
    cr_assert(png_save(scratch_path("one.png"), expected, NULL));
    store_sample((struct sample){0}, WORDS("--expect", "one.png"));

    json_object *report = json_of(panelrig("report", "--json").out);

    const char *id = json_text(item_at(field(report, "cases"), 0), "difference_picture");
    g_autoptr(GBytes) png = json_bytes(json_find(report, "pictures", "id", id), "png");
    g_autoptr(picture_t) marks = png_decode(png, 128, 64, "marks", NULL);
    for (int i = 0; i < 128 * 64; i++) {
        cr_assert_eq(marks->dots[i].red == 255, i == 7 * 128 + 5);
    }
}

static struct ran repeat(void)
{
    g_autofree char *folder = g_path_get_dirname(panelrig_path());
    return run_program(
        WORDS("sh", "-c", text_of("PATH=\"$0:$PATH\"; %s --json", json_text(only_case(), "repeat")),
              folder));
}

Test(formats, the_command_that_repeats_a_case_does_so)
{
    const char *profile = scratch_edit(
        "it's $(mine).yaml", source_path("cases/st7565p/profiles/pcog12864p.yaml"), "P-tec", "My");
    store_sample((struct sample){0}, WORDS("--module", profile, "--set", "vdd=1.8"));
    assert_contains(json_text(only_case(), "repeat"), "(mine).yaml");
    assert_status(repeat(), EXIT_FAIL);

    panelrig("run", SAMPLE_MODULE, "--bus", "6800", "--case", "reset/init", "--set", "volume=44");
    const char *capture = json_text(only_case(), "capture");
    assert_contains(json_text(only_case(), "init"), "81 2C");
    assert_says(repeat(), capture);
}

Test(formats, a_night_like_the_last_adds_no_evidence)
{
    const char *count = "SELECT (SELECT count(*) FROM excerpts) + (SELECT count(*) FROM pictures)";
    store_sample((struct sample){0}, NULL);
    const char *after_one = stored(count);

    store_sample((struct sample){0}, NULL);

    cr_assert_str_neq(after_one, "0");
    cr_assert_str_eq(stored(count), after_one);
    cr_assert_eq(capture_count("results"), 1);
}

Test(formats, mistakes_are_refused)
{
    assert_refused(panelrig("report"), "no results");
    store_sample((struct sample){0}, NULL);

    assert_refused(panelrig("report", "2"), "no run '2'");
    assert_refused(panelrig("report", "--format", "junti"), "junit");
    assert_refused(panelrig("report", "-o", "results/../results/results.db"), "the store itself");
    assert_refused(panelrig("report", "-o", "sample.sr/page.html"), "cannot be written");
    assert_store_is_sound();
}
