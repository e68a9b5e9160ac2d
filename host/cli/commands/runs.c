#include <stdio.h>

#include "host/base/json.h"
#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/cli.h"
#include "host/store/sql.h"

#define RUNS_SHOWN 20

static const char newest_runs[] =
    "SELECT id AS run, started_at, coalesce(verdict, 'interrupted') AS verdict, bench,"
    " emulated AS 'emulated:flag', driver, label, planned_cases,"
    " (SELECT count(*) FROM cases WHERE run_id = runs.id) AS stored_cases,"
    " (SELECT count(*) FROM cases WHERE run_id = runs.id AND verdict = 'pass') AS passed_cases"
    " FROM runs ORDER BY started_at DESC, id DESC LIMIT ?";

static void print_row(json_object *run)
{
    const int verdict_width = 12;
    enum verdict verdict = VERDICT_BENCH_ERROR;
    bool finished = verdict_from_name(json_text(run, "verdict"), &verdict);
    bool needs_mark = field_flag(run, "emulated") && !field_is(run, "bench", "emulated");
    g_autofree char *bench =
        g_strconcat(json_text(run, "bench"), needs_mark ? " (emulated)" : "", NULL);
    const char *started_at = json_text(run, "started_at");
    printf("%5s  %.10s %.5s  %s", json_text(run, "run"), started_at,
           started_at + sizeof "YYYY-MM-DD",
           (finished ? verdict_text(verdict, verdict_width)
                     : coloured("interrupted", MAGENTA, verdict_width))
               .text);
    print_line("  %3s/%-3s  %-12s  %s", json_text(run, "passed_cases"),
               json_text(run, "planned_cases"), bench,
               field(run, "label") ? json_text(run, "label") : "");
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    gboolean all = false;
    const GOptionEntry own[] = {
        FLAG_OPTION("all", &all, "List every run, not just the last " G_STRINGIFY(RUNS_SHOWN)),
        {0}};
    g_auto(options_t) options = {0};
    if (!options_parse(command, (struct usage){OPTION_JSON | OPTION_RESULTS, own}, arguments,
                       &options, error)) {
        return EXIT_BAD_INPUT;
    }
    g_autoptr(store_t) store = store_open(options_results_folder(&options), STORE_EXISTING, error);
    if (!store) {
        return EXIT_BAD_INPUT;
    }
    g_autoptr(json_object) document = json_new_document();
    json_object_object_add(
        document, "runs",
        sql_objects(store, newest_runs,
                    SQL_VALUES(sql_integer(all || options.json ? -1 : RUNS_SHOWN))));
    if (!sql_ok(store, error)) {
        return EXIT_BAD_INPUT;
    }
    if (options.json) {
        json_print(document);
        return EXIT_PASS;
    }
    puts("  Run  Started (UTC)     Verdict       Passed   Bench         Label");
    FOR_EACH_ITEM (row, field(document, "runs")) {
        print_row(row);
    }
    return EXIT_PASS;
}

const struct cli_command runs_command = {
    "runs",
    50,
    "",
    "List the stored runs, newest first",
    "A run without a verdict shows as interrupted: it was stopped, or is still going on.\n"
    "--json lists them all.\n",
    run};
