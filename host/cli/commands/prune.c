#include "host/store/prune.h"

#include <inttypes.h>
#include <stdio.h>

#include "host/base/json.h"
#include "host/cli/cli.h"

static bool read_count(const char *option, const char *text, int64_t *count, GError **error)
{
    gint64 value = KEEP_ALL;
    bool valid = !text || g_ascii_string_to_signed(text, 10, 0, KEEP_ALL, &value, NULL);
    *count = value;
    return valid || input_error(error, "%s %s: give a number of runs, such as 30", option, text);
}

static void print(struct prune_totals totals, bool dry_run, bool json)
{
    if (!json) {
        g_autofree char *size = g_format_size((guint64)totals.capture_bytes);
        printf("%s %" PRId64 " run%s and %" PRId64 " capture%s (%s).\n",
               dry_run ? "Would remove" : "Removed", totals.runs, totals.runs == 1 ? "" : "s",
               totals.captures, totals.captures == 1 ? "" : "s", size);
        return;
    }
    g_autoptr(json_object) document = json_new_document();
    json_set_flag(document, "dry_run", dry_run);
    json_set_integer(document, "runs", totals.runs);
    json_set_integer(document, "captures", totals.captures);
    json_set_integer(document, "capture_bytes", totals.capture_bytes);
    json_print(document);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *keep = NULL;
    g_autofree char *keep_captures = NULL;
    gboolean dry_run = false;
    const GOptionEntry own[] = {TEXT_OPTION("keep", &keep, "Remove all but the newest N runs", "N"),
                                TEXT_OPTION("keep-captures", &keep_captures,
                                            "Remove the captures of all but the newest N runs",
                                            "N"),
                                FLAG_OPTION("dry-run", &dry_run, "Only say what would go"),
                                {0}};
    g_auto(options_t) options = {0};
    struct prune_request request = {0};
    bool ready = options_parse(command, (struct usage){OPTION_JSON | OPTION_RESULTS, own},
                               arguments, &options, error) &&
                 (keep || keep_captures ||
                  input_error(error, "say what to keep, such as --keep 365 --keep-captures 14")) &&
                 read_count("--keep", keep, &request.runs_to_keep, error) &&
                 read_count("--keep-captures", keep_captures, &request.runs_with_captures, error);
    request.dry_run = dry_run;
    g_autoptr(store_t) store =
        ready ? store_open(options_results_folder(&options), STORE_EXISTING, error) : NULL;
    struct prune_totals totals = {0};
    if (!store || !store_prune(store, request, &totals, error)) {
        return EXIT_BAD_INPUT;
    }
    print(totals, dry_run, options.json);
    return EXIT_PASS;
}

const struct cli_command prune_command = {
    "prune",
    56,
    "",
    "Remove old runs and captures",
    "N counts for each bench and driver. Baselines and the units of lots always stay, with their\n"
    "captures. A run that has lost its captures still gives its whole report.\n\n"
    "Example:\n  panelrig prune --keep 365 --keep-captures 14\n",
    run};
