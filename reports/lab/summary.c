#include "reports/lab/summary.h"

#include <string.h>

#include "reports/compare/compare.h"
#include "reports/data/report.h"
#include "reports/lab/lab.h"

#define LINES_SHOWN 12
#define CHARACTERS_OF_A_MESSAGE 160
#define CHARACTERS_OF_A_LINE 500

struct lines {
    GString *text;
    size_t count; /* of those that were offered */
};

static void append_plain(GString *text, const char *any, size_t most_characters)
{
    g_autofree char *valid = g_utf8_make_valid(any, -1);
    const char *at = valid;
    for (size_t count = 0; *at && count < most_characters; at = g_utf8_next_char(at), count++) {
        gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(
            text, g_unichar_iscntrl(character) || g_unichar_isspace(character) ? ' ' : character);
    }
    g_string_append(text, *at ? "..." : "");
}

static void append_line(GString *text, const char *line)
{
    append_plain(text, line, CHARACTERS_OF_A_LINE);
    g_string_append_c(text, '\n');
}

PRINTF_LIKE(2) static void offer_line(struct lines *lines, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (lines->count++ < LINES_SHOWN) {
        append_line(lines->text, line);
    }
}

static struct lines lines_after(const char *subject)
{
    struct lines lines = {g_string_new(NULL)};
    append_line(lines.text, subject);
    return lines;
}

static struct summary finish(struct lines lines, const char *page, bool has_news)
{
    if (lines.count > LINES_SHOWN) {
        g_string_append_printf(lines.text, "And %zu more.\n", lines.count - LINES_SHOWN);
    }
    if (page) {
        g_string_append(lines.text, "Report: ");
        append_line(lines.text, page);
    }
    return (struct summary){g_string_free(lines.text, false), has_news};
}

char *problem_text(json_object *problem)
{
    GString *text = g_string_new(NULL);
    size_t cases = item_count(field(problem, "cases"));
    if (cases > 0) {
        g_string_printf(text, "%s %s %s", json_text(problem, "module"), json_text(problem, "bus"),
                        json_text(problem, "case"));
    }
    if (cases > 1) {
        g_string_append_printf(text, " and %zu more", cases - 1);
    }
    const char *message = json_text(problem, "message");
    g_string_append_printf(text, "%s%.*s", cases ? ": " : "", (int)strcspn(message, "\n"), message);
    return g_string_free(text, false);
}

static size_t count_with(json_object *items, const char *state)
{
    size_t count = 0;
    FOR_EACH_ITEM (item, items) {
        count += field_is(item, "state", state);
    }
    return count;
}

static void append_count(GString *subject, size_t count, const char *words)
{
    if (count > 0) {
        g_string_append_printf(subject, ", %zu %s", count, words);
    }
}

/* Beyond `most`, the last line counts the rest. */
static void offer_problems(struct lines *lines, const char *lead, json_object *problems,
                           const char *state, size_t most)
{
    size_t count = count_with(problems, state);
    size_t offered = 0;
    FOR_EACH_ITEM (problem, problems) {
        if (!field_is(problem, "state", state) || offered++ >= most) {
            continue;
        }
        g_autofree char *whole = problem_text(problem);
        g_autoptr(GString) text = g_string_new(NULL);
        append_plain(text, whole, CHARACTERS_OF_A_MESSAGE);
        g_string_append_printf(text, "; %s", json_text(problem, "history"));
        if (field(problem, "fault")) {
            g_string_append_printf(text, "; planted fault %s", json_text(problem, "fault"));
        }
        if (offered == most && count > most) {
            g_string_append_printf(text, "; and %zu more", count - most);
        }
        offer_line(lines, "%s: %s", lead, text->str);
    }
}

struct summary summary_of_night(json_object *report, const char *page)
{
    g_autoptr(json_object) problems =
        list_problems(field(report, "failures"), field(field(report, "comparison"), "regressions"));
    bool has_regressed =
        item_count(report_regressions(report)) > 0 && field_is(report, "verdict", "pass");
    g_autoptr(GString) subject = g_string_new(NULL);
    g_string_printf(subject, "panelrig nightly on %s%s: %s", json_text(report, "bench"),
                    field_flag(report, "emulated") && !field_is(report, "bench", "emulated")
                        ? " (emulated)"
                        : "",
                    has_regressed ? "regression" : json_text(report, "verdict"));
    append_count(subject, count_with(problems, "new"), "new");
    append_count(subject, count_with(problems, "known"), "known");
    append_count(subject, count_with(problems, "waived"), "waived");
    if (field(report, "fault")) {
        g_string_append_printf(subject, ", with the planted fault %s", json_text(report, "fault"));
    }
    struct lines lines = lines_after(subject->str);
    offer_problems(&lines, "New", problems, "new", SIZE_MAX);
    offer_problems(&lines, "Known", problems, "known", SIZE_MAX);
    return finish(lines, page, count_with(problems, "new") > 0);
}

static char *subject_of_lab(json_object *lab)
{
    static const char *const words[BENCH_STATE_COUNT] = {
        "newly broken", "silent", "never seen", "taken out", "still broken", "well", "retired"};
    json_object *benches = field(lab, "benches");
    size_t emulated = 0;
    GString *subject = g_string_new(NULL);
    g_string_printf(subject, "panelrig lab: %zu bench%s", item_count(benches),
                    item_count(benches) == 1 ? "" : "es");
    FOR_EACH_ITEM (bench, benches) {
        emulated += field_flag(bench, "emulated");
    }
    if (emulated > 0) {
        g_string_append_printf(subject, " (%zu emulated)", emulated);
    }
    for (int state = 0; state < BENCH_STATE_COUNT; state++) {
        append_count(subject, count_with(benches, bench_state_names[state]), words[state]);
    }
    size_t modules = item_count(field(lab, "modules_not_run"));
    append_count(subject, modules, modules == 1 ? "module not run" : "modules not run");
    return g_string_free(subject, false);
}

static bool has_first_sighting(json_object *problems)
{
    FOR_EACH_ITEM (problem, problems) {
        if (field_is(problem, "state", "new") && !field_flag(problem, "repeated")) {
            return true;
        }
    }
    return false;
}

/* One line for each bench, so that one with many problems hides no other. */
struct summary summary_of_lab(json_object *lab, const char *page)
{
    g_autofree char *subject = subject_of_lab(lab);
    struct lines lines = lines_after(subject);
    size_t retired = count_with(field(lab, "benches"), bench_state_names[BENCH_RETIRED]);
    bool is_empty = retired == item_count(field(lab, "benches"));
    bool has_news = is_empty || item_count(field(lab, "modules_not_run")) > 0;
    if (is_empty) {
        offer_line(&lines, "No bench has reported.");
    }
    FOR_EACH_ITEM (module, field(lab, "modules_not_run")) {
        offer_line(&lines, "No bench has run %s.", json_object_get_string(module));
    }
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        json_object *problems = field(bench, "problems");
        bool is_new = item_with(problems, "state", "new");
        g_autofree char *lead =
            g_strconcat(is_new ? "New on " : "Known on ", json_text(bench, "bench"), NULL);
        offer_problems(&lines, lead, problems, is_new ? "new" : "known", 1);
        if (field(bench, "message")) {
            offer_line(&lines, "Bench %s %s.", json_text(bench, "bench"),
                       json_text(bench, "message"));
        }
        has_news = has_news || has_first_sighting(problems) || field(bench, "message");
    }
    return finish(lines, page, has_news);
}

struct summary summary_of_error(const char *command, const char *message)
{
    g_autofree char *subject = g_strdup_printf("panelrig %s: no report could be made", command);
    struct lines lines = lines_after(subject);
    offer_line(&lines, "Error: %s", message);
    return finish(lines, NULL, true);
}
