/* JUnit XML, in the subset that both Jenkins and GitLab read. A suite is a module on one bus. */
#include "reports/data/report.h"
#include "reports/formats/formats.h"

enum outcome {
    PASSED,
    FAILURE,
    ERROR,
    SKIPPED,
    OUTCOME_COUNT
};

struct tally {
    GString *xml;
    size_t tests;
    size_t of[OUTCOME_COUNT];
};

struct test {
    const char *name;
    const char *verdict;
    const char *message;
    json_object *item; /* NULL for a test that is no case */
    const char *history;
};

/* Servers let a skipped test pass the build, so an inconclusive one is a failure. */
static enum outcome outcome_of(const char *verdict)
{
    static const struct {
        const char *verdict;
        enum outcome outcome;
    } outcomes[] = {{"pass", PASSED},
                    {"skipped", SKIPPED},
                    {"fail", FAILURE},
                    {"inconclusive", FAILURE},
                    {"regression", FAILURE}};
    for (size_t i = 0; i < COUNT_OF(outcomes); i++) {
        if (g_str_equal(verdict, outcomes[i].verdict)) {
            return outcomes[i].outcome;
        }
    }
    return ERROR;
}

/* XML 1.0 has no way to write control characters, U+FFFE or U+FFFF. */
static void add_text(GString *xml, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    g_autoptr(GString) legal = g_string_new(NULL);
    for (const char *c = valid; *c; c++) {
        g_string_append_c(legal, g_ascii_iscntrl(*c) ? ' ' : *c);
    }
    g_string_replace(legal, "\xEF\xBF\xBE", "?", 0);
    g_string_replace(legal, "\xEF\xBF\xBF", "?", 0);
    g_autofree char *escaped = g_markup_escape_text(legal->str, -1);
    g_string_append(xml, escaped);
}

static void add_attribute(GString *xml, const char *name, const char *value)
{
    g_string_append_printf(xml, " %s=\"", name);
    add_text(xml, value);
    g_string_append_c(xml, '"');
}

static void add_line(GString *xml, const char *lead, const char *text)
{
    if (text) {
        add_text(xml, lead);
        g_string_append(xml, ": ");
        add_text(xml, text);
        g_string_append_c(xml, '\n');
    }
}

static void add_output(GString *xml, json_object *report, json_object *item)
{
    g_string_append(xml, "      <system-out>");
    add_line(xml, field_flag(report, "emulated") ? "emulated bench" : "bench",
             json_text(report, "bench"));
    add_line(xml, "glass", json_text(item, "glass_state"));
    add_line(xml, "cause", json_text(item, "glass_cause"));
    FOR_EACH_ITEM (finding, field(item, "findings")) {
        add_line(xml, json_text(finding, "severity"), json_text(finding, "message"));
    }
    FOR_EACH_ITEM (note, field(item, "notes")) {
        add_line(xml, json_text(note, "kind"), json_text(note, "text"));
    }
    add_line(xml, "capture", json_text(item, "capture"));
    add_line(xml, "repeat", json_text(item, "repeat"));
    g_string_append(xml, "</system-out>\n");
}

static void add_test(struct tally *suite, const char *suite_name, json_object *report,
                     struct test test)
{
    static const char *const elements[OUTCOME_COUNT] = {NULL, "failure", "error", "skipped"};
    GString *xml = suite->xml;
    enum outcome outcome = outcome_of(test.verdict);
    suite->tests++;
    suite->of[outcome]++;
    g_string_append(xml, "    <testcase");
    add_attribute(xml, "classname", suite_name);
    add_attribute(xml, "name", test.name);
    g_string_append_printf(xml, " time=\"%.3f\">\n",
                           json_object_get_double(field(test.item, "duration_s")));
    if (outcome != PASSED) {
        g_string_append_printf(xml, "      <%s", elements[outcome]);
        add_attribute(xml, "type", test.verdict);
        add_attribute(xml, "message", test.message);
        g_string_append_c(xml, '>');
        add_line(xml, test.verdict, test.message);
        add_line(xml, "history", test.history);
        add_line(xml, "repeat", json_text(test.item, "repeat"));
        g_string_append_printf(xml, "</%s>\n", elements[outcome]);
    }
    if (test.item) {
        add_output(xml, report, test.item);
    }
    g_string_append(xml, "    </testcase>\n");
}

static void add_property(GString *xml, const char *name, const char *value)
{
    g_string_append(xml, "      <property");
    add_attribute(xml, "name", name);
    add_attribute(xml, "value", value);
    g_string_append(xml, "/>\n");
}

static void add_properties(GString *xml, json_object *report)
{
    static const char *const keys[] = {"run",      "label",  "bench",           "emulated",
                                       "analyzer", "driver", "driver_revision", "firmware_build",
                                       "strict"};
    g_string_append(xml, "    <properties>\n");
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (field(report, keys[i])) {
            add_property(xml, keys[i], json_text(report, keys[i]));
        }
    }
    FOR_EACH_ITEM (waiver, field(report, "waivers")) {
        g_autofree char *text = g_strdup_printf(
            "%s, %s: %s", json_text(waiver, field(waiver, "rule") ? "rule" : "symbol"),
            json_text(waiver, "state"), json_text(waiver, "reason"));
        add_property(xml, "waiver", text);
    }
    g_string_append(xml, "    </properties>\n");
}

static void add_counts(GString *xml, const struct tally *tally)
{
    g_string_append_printf(xml, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"", tally->tests,
                           tally->of[FAILURE], tally->of[ERROR]);
}

/* Moves the suite's tests into the whole, and leaves it empty for the next. */
static void end_suite(struct tally *whole, struct tally *suite, const char *name,
                      json_object *report)
{
    if (suite->tests == 0) {
        return;
    }
    g_string_append(whole->xml, "  <testsuite");
    add_attribute(whole->xml, "name", name);
    add_counts(whole->xml, suite);
    g_autofree char *time =
        g_strndup(json_text(report, "started_at"), sizeof "YYYY-MM-DDThh:mm:ss" - 1);
    add_attribute(whole->xml, "timestamp", time);
    g_string_append_printf(whole->xml, " skipped=\"%zu\">\n", suite->of[SKIPPED]);
    add_properties(whole->xml, report);
    g_string_append_printf(whole->xml, "%s  </testsuite>\n", suite->xml->str);
    whole->tests += suite->tests;
    for (int outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        whole->of[outcome] += suite->of[outcome];
    }
    *suite = (struct tally){g_string_truncate(suite->xml, 0)};
}

static void add_cases(struct tally *whole, struct tally *suite, json_object *report)
{
    json_object *cases = field(report, "cases");
    for (size_t i = 0; i < item_count(cases); i++) {
        json_object *item = item_at(cases, i);
        json_object *next = item_at(cases, i + 1);
        g_autofree char *name =
            g_strjoin(".", json_text(item, "module"), json_text(item, "bus"), NULL);
        add_test(suite, name, report,
                 (struct test){json_text(item, "case"), json_text(item, "verdict"),
                               json_text(item, "message"), item});
        if (!fields_agree(item, next, "module") || !fields_agree(item, next, "bus")) {
            end_suite(whole, suite, name, report);
        }
    }
}

/* For a verdict that no case bears: a run that is no pass must never look like one. */
static void add_run(struct tally *whole, struct tally *suite, json_object *report)
{
    const char *verdict = json_text(report, "verdict");
    if (item_with(field(report, "cases"), "verdict", verdict)) {
        return;
    }
    g_autofree char *count =
        g_strdup_printf("%zu of %s cases ended or were skipped", item_count(field(report, "cases")),
                        json_text(report, "planned_cases"));
    const char *message = field(report, "message") ? json_text(report, "message") : count;
    add_test(suite, "panelrig", report, (struct test){"run", verdict, message});
    end_suite(whole, suite, "panelrig", report);
}

static void add_regressions(struct tally *whole, struct tally *suite, json_object *report)
{
    json_object *regressions = report_regressions(report);
    FOR_EACH_ITEM (change, regressions) {
        g_autofree char *name =
            g_strjoin(" ", json_text(change, "kind"), json_text(change, "module"),
                      json_text(change, "bus"), json_text(change, "subject"), NULL);
        add_test(suite, "regressions", report,
                 (struct test){name, "regression", json_text(change, "message"), NULL,
                               json_text(change, "history")});
    }
    end_suite(whole, suite, "regressions", report);
}

char *report_junit(json_object *report)
{
    g_autoptr(GString) suites = g_string_new(NULL);
    g_autoptr(GString) tests = g_string_new(NULL);
    struct tally whole = {suites};
    struct tally suite = {tests};
    add_cases(&whole, &suite, report);
    add_run(&whole, &suite, report);
    add_regressions(&whole, &suite, report);
    GString *xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    add_attribute(xml, "name", field_flag(report, "emulated") ? "panelrig (emulated)" : "panelrig");
    add_counts(xml, &whole);
    g_string_append_printf(xml, ">\n%s</testsuites>\n", suites->str);
    return g_string_free(xml, false);
}
