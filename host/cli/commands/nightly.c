#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/report_options.h"
#include "host/cli/text/comparison_text.h"
#include "host/jobs/nightly/night.h"
#include "host/store/baselines.h"
#include "host/store/sql.h"

/* Whatever becomes of this night, nobody must take the last one's reports for its own. */
static void remove_reports(const char *folder)
{
    for (const struct report_format *format = report_formats; format->name; format++) {
        g_autofree char *path = g_build_filename(folder, format->file_name, NULL);
        unlink(path);
    }
}

static bool write_reports(json_object *report, const char *folder, GError **error)
{
    for (const struct report_format *format = report_formats; format->name; format++) {
        g_autofree char *path = g_build_filename(folder, format->file_name, NULL);
        if (!report_save(format, report, path, error)) {
            return false;
        }
    }
    return true;
}

/* Without a fixed baseline, a margin could shrink a little each night and never show. */
static bool adopt_first_pass(struct store *store, int64_t run, GError **error)
{
    bool passed = sql_run(store, "SELECT verdict = 'pass' AND fault IS NULL FROM runs WHERE id = ?",
                          SQL_VALUES(sql_integer(run)));
    if (!passed || store_baseline_of(store, run)) {
        return sql_ok(store, error);
    }
    say("there was no baseline, so run %" PRId64 " becomes it", run);
    return store_set_baseline(store, run, error);
}

static void print(json_object *report, const char *page, bool json)
{
    static const char *const keys[] = {
        "run",   "bench",  "emulated", "verdict",     "message",  "driver_revision", "comparison",
        "flips", "strict", "waivers",  "failed_step", "failures", "summary"};
    if (json) {
        g_autoptr(json_object) document = json_new_document();
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            field_copy(document, keys[i], field(report, keys[i]));
        }
        json_set_text(document, "report", page);
        json_print(document);
        return;
    }
    comparison_print(field(report, "comparison"), report);
    FOR_EACH_ITEM (waiver, field(report, "waivers")) {
        print_line("Waiver of %s, %s: %s",
                   json_text(waiver, field(waiver, "rule") ? "rule" : "symbol"),
                   json_text(waiver, "state"), json_text(waiver, "reason"));
    }
    printf("Run %s: %s%s.\n%s\n", json_text(report, "run"), json_text(report, "verdict"),
           field_flag(report, "emulated") ? ", on an emulated bench" : "", page);
}

static int tell_of_night(json_object *report, const char *folder, struct night_outcome outcome,
                         const struct notifier *notifier, bool json)
{
    g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
    g_autofree char *page = g_build_filename(absolute, report_formats->file_name, NULL);
    struct summary summary = summary_of_night(report, page);
    json_set_text(report, "failed_step", outcome.failed_step);
    json_set_text(report, "summary", summary.text);
    print(report, page, json);
    bool regressed = item_count(report_regressions(report)) > 0;
    int status = notifier_send(
        notifier, summary,
        regressed && outcome.status != EXIT_BENCH_ERROR ? EXIT_FAIL : (int)outcome.status);
    g_free(summary.text);
    return status;
}

static int spend_night(const struct night *night, const char *reports_folder,
                       double tolerance_percent, const struct notifier *notifier, bool json,
                       GError **error)
{
    g_autofree char *usual_folder = g_build_filename(night->results_folder, "nightly", NULL);
    const char *folder = reports_folder ? reports_folder : usual_folder;
    remove_reports(folder);
    interrupt_watch();
    g_autoptr(store_t) store = store_open(night->results_folder, STORE_CREATE, error);
    struct night_outcome outcome = {0};
    if (!store || !night_run(night, store, &outcome, error) ||
        !adopt_first_pass(store, outcome.run, error)) {
        return EXIT_BENCH_ERROR;
    }
    g_autoptr(json_object) report = store_read(
        store, report_load, (struct report_request){outcome.run, 0, tolerance_percent}, error);
    if (!report || !write_reports(report, folder, error)) {
        return EXIT_BENCH_ERROR;
    }
    return tell_of_night(report, folder, outcome, notifier, json);
}

static void pass_on(GStrvBuilder *words, const char *option, const char *value)
{
    if (value) {
        g_strv_builder_add_many(words, option, value, NULL);
    }
}

static GStrv words_for_run(const struct options *options, const char *case_glob, const char *fault)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    pass_on(words, "--case", case_glob);
    pass_on(words, "--fault", fault);
    pass_on(words, "--bus", options->bus);
    pass_on(words, "--decision", options->decision_text);
    pass_on(words, "--samplerate", options->samplerate_text);
    pass_on(words, "--waivers", options->waivers_path);
    if (options->strict) {
        g_strv_builder_add(words, "--strict");
    }
    for (char **setting = options->settings; setting && *setting; setting++) {
        pass_on(words, "--set", *setting);
    }
    g_strv_builder_addv(words, (const char **)options->operands);
    return g_strv_builder_end(words);
}

static int parse_and_spend(const struct cli_command *command, char ***arguments,
                           struct notifier *notifier, GError **error)
{
    g_autofree char *build = NULL;
    g_autofree char *drivers = NULL;
    g_autofree char *driver = NULL;
    g_autofree char *bench = NULL;
    g_autofree char *case_glob = NULL;
    g_autofree char *fault = NULL;
    g_autofree char *reports = NULL;
    g_autofree char *firmware = NULL;
    g_autofree char *taken_out = NULL;
    g_autofree char *not_run = NULL;
    gboolean no_build = false;
    gboolean doctor = false;
    double tolerance_percent = USUAL_TOLERANCE_PERCENT;
    const GOptionEntry own[] = {
        TEXT_OPTION("build", &build, "The CMake build folder (default: this program's)", "DIR"),
        TEXT_OPTION("firmware-build", &firmware, "Build only the firmware, in this folder", "DIR"),
        FLAG_OPTION("no-build", &no_build, "Build nothing"),
        TEXT_OPTION("drivers", &drivers, "Your drivers (default: as the build has them)", "DIR"),
        TEXT_OPTION("driver", &driver, "The driver to test (default: reference)", "NAME"),
        TEXT_OPTION("bench", &bench, "The bench to flash and use (default: emulated)", "FILE"),
        FLAG_OPTION("doctor", &doctor, "Check the bench first, and take it out if it is faulty"),
        TEXT_OPTION("taken-out", &taken_out, "Run nothing: store why the bench is out", "TEXT"),
        TEXT_OPTION("not-run", &not_run, "Run nothing: store this bench error", "TEXT"),
        TEXT_OPTION("case", &case_glob, "Only the cases that match", "GLOB"),
        TEXT_OPTION("fault", &fault, "Plant a fault, to try out the alarm", "NAME"),
        TEXT_OPTION("reports", &reports, "Where they go (default: RESULTS/nightly)", "DIR"),
        TOLERANCE_OPTION(&tolerance_percent),
        NOTIFY_OPTIONS(notifier),
        {0}};
    struct usage usage = {OPTION_BUS | OPTION_SET | OPTION_DECISION | OPTION_SAMPLERATE |
                              OPTION_POLICY | OPTION_LABEL | OPTION_ORIGIN | OPTION_RESULTS |
                              OPTION_JSON,
                          own, 0, SIZE_MAX};
    g_auto(options_t) options = {0};
    bool parsed = options_parse(command, usage, arguments, &options, error);
    if (!notifier_prepare(notifier, parsed ? error : NULL) || !parsed ||
        !tolerance_is_valid(tolerance_percent, error)) {
        return EXIT_BAD_INPUT;
    }
    if (no_build && drivers) {
        error_set(error, EXIT_BAD_INPUT, "--drivers needs a build; leave out --no-build");
        return EXIT_BAD_INPUT;
    }
    g_auto(GStrv) run_words = words_for_run(&options, case_glob, fault);
    struct night night = {.build_folder = build,
                          .drivers_folder = drivers,
                          .firmware_folder = firmware,
                          .skips_build = no_build,
                          .asks_doctor = doctor,
                          .driver = driver,
                          .revision = options.revision,
                          .bench_name = options.bench_name,
                          .taken_out = taken_out,
                          .not_run = not_run,
                          .bench_file = bench,
                          .label = options.label ? options.label : "nightly",
                          .results_folder = options_results_folder(&options),
                          .run_words = run_words};
    return spend_night(&night, reports, tolerance_percent, notifier, options.json, error);
}

/* A waivers file that is broken, or a disk that is full, must be told of as well. */
static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(notifier_t) notifier = {0};
    int status = parse_and_spend(command, arguments, &notifier, error);
    if (*error) {
        notifier_send_error(&notifier, command->name, *error);
    }
    return status;
}

const struct cli_command nightly_command = {
    "nightly",
    44,
    "[MODULE...]",
    "Rebuild, flash, run, compare with the baseline, and write the reports",
    "It exits with 1 for a failure or a regression, and with 4 if the build or the bench fails.\n"
    "The first run that passes becomes the baseline.\n\n"
    "Example:\n  panelrig nightly --drivers ~/display --driver mine --bench lab.yaml\n",
    run};
