#include <inttypes.h>
#include <stdio.h>

#include "host/base/json.h"
#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/cli.h"
#include "host/store/sql.h"

#define RUNS_SHOWN 20

enum column {
    ID,
    STARTED_AT,
    VERDICT,
    BENCH,
    EMULATED,
    DRIVER,
    LABEL,
    PLANNED,
    STORED,
    PASSED
};

static const char newest_runs[] =
    "SELECT id, started_at, coalesce(verdict, 'interrupted'), bench, emulated, driver, label,"
    " planned_cases, (SELECT count(*) FROM cases WHERE run_id = runs.id),"
    " (SELECT count(*) FROM cases WHERE run_id = runs.id AND verdict = 'pass')"
    " FROM runs ORDER BY started_at DESC, id DESC LIMIT ?";

static void add_json(json_object *runs, sqlite3_stmt *row)
{
    json_object *run = json_append_object(runs);
    json_set_integer(run, "run", sqlite3_column_int64(row, ID));
    json_set_text(run, "started_at", sql_column_text(row, STARTED_AT));
    json_set_text(run, "verdict", sql_column_text(row, VERDICT));
    json_set_text(run, "bench", sql_column_text(row, BENCH));
    json_set_flag(run, "emulated", sqlite3_column_int(row, EMULATED));
    json_set_text(run, "driver", sql_column_text(row, DRIVER));
    json_set_text(run, "label", sql_column_text(row, LABEL));
    json_set_integer(run, "planned_cases", sqlite3_column_int64(row, PLANNED));
    json_set_integer(run, "stored_cases", sqlite3_column_int64(row, STORED));
    json_set_integer(run, "passed_cases", sqlite3_column_int64(row, PASSED));
}

static void print_row(sqlite3_stmt *row)
{
    const int verdict_width = 12;
    enum verdict verdict = VERDICT_BENCH_ERROR;
    bool finished = verdict_from_name(sql_column_text(row, VERDICT), &verdict);
    const char *label = sql_column_text(row, LABEL);
    const char *bench = sql_column_text(row, BENCH);
    bool needs_mark = sqlite3_column_int(row, EMULATED) && !g_str_equal(bench, "emulated");
    g_autofree char *marked_bench = g_strconcat(bench, needs_mark ? " (emulated)" : "", NULL);
    g_autofree char *safe_bench = printable_text(marked_bench);
    g_autofree char *safe_label = printable_text(label ? label : "");
    const char *started_at = sql_column_text(row, STARTED_AT);
    printf("%5" PRId64 "  %.10s %.5s  %s  %3d/%-3d  %-12s  %s\n",
           (int64_t)sqlite3_column_int64(row, ID), started_at, started_at + sizeof "YYYY-MM-DD",
           (finished ? verdict_text(verdict, verdict_width)
                     : coloured("interrupted", MAGENTA, verdict_width))
               .text,
           sqlite3_column_int(row, PASSED), sqlite3_column_int(row, PLANNED), safe_bench,
           safe_label);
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
    json_object *runs = json_add_array(document, "runs");
    g_autoptr(sqlite3_stmt) row = sql_query(
        store, newest_runs, SQL_VALUES(sql_integer(all || options.json ? -1 : RUNS_SHOWN)));
    if (!options.json) {
        puts("  Run  Started (UTC)     Verdict       Passed   Bench         Label");
    }
    while (sql_next_row(store, row)) {
        if (options.json) {
            add_json(runs, row);
        } else {
            print_row(row);
        }
    }
    if (sql_ok(store, error) && options.json) {
        json_print(document);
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
