#include <stdio.h>
#include <string.h>

#include "host/base/text.h"
#include "host/cli/lab_report.h"
#include "host/store/baselines.h"

/* Without a name, the output's extension decides. */
static const struct report_format *choose_format(const char *name, const char *output,
                                                 GError **error)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (const struct report_format *format = report_formats; format->name; format++) {
        if (name ? g_ascii_strcasecmp(name, format->name) == 0
                 : output && g_str_has_suffix(output, strchr(format->file_name, '.'))) {
            return format;
        }
        g_strv_builder_add(names, format->name);
    }
    if (!name) {
        return report_formats;
    }
    g_auto(GStrv) known = g_strv_builder_end(names);
    g_autofree char *mend = suggest_name(name, (const char *const *)known);
    error_set(error, EXIT_BAD_INPUT, "unknown format '%s'; %s", name, mend);
    return NULL;
}

/* NULL for standard output. */
static char *choose_path(const struct report_format *format, const char *file_name,
                         const char *output, const char *results_folder)
{
    if (!output && format == report_formats) {
        output = results_folder;
    } else if (!output || g_str_equal(output, "-")) {
        return NULL;
    }
    bool is_folder = g_str_has_suffix(output, "/") || g_file_test(output, G_FILE_TEST_IS_DIR);
    return g_build_filename(output, is_folder ? file_name : NULL, NULL);
}

static bool deliver(const struct report_format *format, json_object *report, const char *path,
                    GError **error)
{
    if (!path) {
        g_autofree char *text = format->render(report);
        fputs(text, stdout);
        return true;
    }
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    return report_save(format, report, path, error) &&
           (g_str_has_prefix(absolute, "/dev/") || puts(absolute) >= 0);
}

static json_object *load(struct store *store, const char *run_name, const char *base_name,
                         struct report_request request, GError **error)
{
    request.run = store_find_run(store, run_name ? run_name : LATEST_RUN, error);
    if (request.run && base_name) {
        request.base = store_find_base(store, base_name, request.run, error);
    }
    return request.run && (request.base || !base_name)
               ? store_read(store, report_load, request, error)
               : NULL;
}

static int report_lab(const struct lab_options *lab, const struct report_format *format,
                      const char *output, struct lab_output where, GError **error)
{
    where.json = g_str_equal(format->name, "json");
    if (!where.json && format != report_formats) {
        error_set(error, EXIT_BAD_INPUT, "--lab has no %s; use html or json", format->name);
        return EXIT_BAD_INPUT;
    }
    g_autofree char *usual = g_strconcat(where.results_folder, "/", NULL);
    g_autofree char *path =
        choose_path(format, where.json ? "lab.json" : "lab.html", output, usual);
    where.path = path;
    return lab_report(lab, where, error);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *format_name = NULL;
    g_autofree char *output = NULL;
    g_autofree char *base = NULL;
    struct report_request request = {.tolerance_percent = USUAL_TOLERANCE_PERCENT};
    const GOptionEntry own[] = {
        TEXT_OPTION("format", &format_name, "html (default), junit, csv or json", "FORMAT"),
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
         "A file, a folder, or - for standard output", "PATH"},
        TEXT_OPTION("baseline", &base, "Show the changes since this run", "RUN"),
        TOLERANCE_OPTION(&request.tolerance_percent),
        {0}};
    g_auto(options_t) options = {0};
    g_auto(lab_options_t) lab = {0};
    g_autofree GOptionEntry *lab_entries = lab_option_entries(&lab);
    struct usage usage = {OPTION_JSON | OPTION_RESULTS, lab_entries, 0, 1, own};
    if (!options_parse(command, usage, arguments, &options, error) ||
        !lab_options_check(&lab, error) || !tolerance_is_valid(request.tolerance_percent, error)) {
        return EXIT_BAD_INPUT;
    }
    if (lab.wanted && (options.operand_count || base)) {
        error_set(
            error, EXIT_BAD_INPUT,
            "--lab takes no run or file; name the store with --results, and benches with --expect");
        return EXIT_BAD_INPUT;
    }
    const char *folder = options_results_folder(&options);
    const struct report_format *format =
        choose_format(options.json && !format_name ? "json" : format_name, output, error);
    if (format && lab.wanted) {
        return report_lab(
            &lab, format, output,
            (struct lab_output){folder, .tolerance_percent = request.tolerance_percent}, error);
    }
    g_autoptr(store_t) store = format ? store_open(folder, STORE_EXISTING, error) : NULL;
    if (!store) {
        return EXIT_BAD_INPUT;
    }
    g_autofree char *path = choose_path(format, format->file_name, output, folder);
    if (!store_is_spared(store, path, error)) {
        return EXIT_BAD_INPUT;
    }
    g_autoptr(json_object) report = load(store, options.operands[0], base, request, error);
    return report && deliver(format, report, path, error) ? EXIT_PASS : EXIT_BAD_INPUT;
}

const struct cli_command report_command = {
    "report",
    40,
    "[RUN]",
    "Write a stored run as HTML, JUnit, CSV or JSON, or the lab's page",
    "RUN is a number from 'panelrig runs'; the default is the latest. Without -o, HTML goes to\n"
    "report.html in the results folder, and the other formats to standard output.\n"
    "It exits with 0 once the report is written, whatever the run's verdict.\n\n"
    "With --lab it writes lab.html, and its status is the alarm: 1 for a failure or a regression,\n"
    "3 if inconclusive, and 4 for a bench that is silent, taken out or in error.\n\n"
    "Example:\n  panelrig report 12 --format junit -o junit.xml\n",
    run};
