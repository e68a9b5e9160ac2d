#include <stdio.h>

#include "host/base/text.h"
#include "host/cli/cli.h"
#include "host/store/baselines.h"
#include "host/store/sql.h"
#include "reports/data/fields.h"

static const char baselines_query[] =
    "SELECT id AS run, runs.started_at, verdict, bench, emulated AS 'emulated:flag', driver, label,"
    " printf('Run %d (%s, %.10s) is the baseline of ', id, verdict, runs.started_at) || CASE kind"
    " WHEN 'check' THEN 'checks of ' || (series ->> 0)"
    " ELSE printf('the driver %Q on the bench %Q', driver, bench) END || '.' AS message"
    " FROM baselines JOIN runs ON id = run_id ORDER BY id";

static bool change(struct store *store, const char *name, bool clear, GError **error)
{
    int64_t run = store_find_run(store, name, error);
    return run && (clear ? store_clear_baseline : store_set_baseline)(store, run, error);
}

static void print(json_object *baselines)
{
    FOR_EACH_ITEM (baseline, baselines) {
        print_line("%s", json_text(baseline, "message"));
    }
    if (item_count(baselines) == 0) {
        puts("No baseline is set. 'panelrig baseline RUN' sets one.");
    }
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    gboolean clear = false;
    gboolean lab = false;
    const GOptionEntry own[] = {
        FLAG_OPTION("clear", &clear, "RUN is a baseline no longer"),
        FLAG_OPTION("lab", &lab, "Choose the last run of every bench and driver"),
        {0}};
    g_auto(options_t) options = {0};
    if (!options_parse(command, (struct usage){OPTION_JSON | OPTION_RESULTS, own, 0, 1}, arguments,
                       &options, error)) {
        return EXIT_BAD_INPUT;
    }
    const char *name = options.operands[0];
    if (clear && !name) {
        error_set(error, EXIT_BAD_INPUT, "--clear needs a run; 'panelrig baseline' lists them");
        return EXIT_BAD_INPUT;
    }
    if (lab && name) {
        error_set(error, EXIT_BAD_INPUT, "give a run or --lab, not both");
        return EXIT_BAD_INPUT;
    }
    g_autoptr(store_t) store = store_open(options_results_folder(&options), STORE_EXISTING, error);
    if (!store || (name && !change(store, name, clear, error)) ||
        (lab && !store_set_latest_baselines(store, error))) {
        return EXIT_BAD_INPUT;
    }
    g_autoptr(json_object) document = json_new_document();
    json_object_object_add(document, "baselines", sql_objects(store, baselines_query, NULL));
    if (!sql_ok(store, error)) {
        return EXIT_BAD_INPUT;
    }
    if (options.json) {
        json_print(document);
    } else {
        print(field(document, "baselines"));
    }
    return EXIT_PASS;
}

const struct cli_command baseline_command = {
    "baseline",
    52,
    "[RUN]",
    "Choose the run that later ones are held against",
    "Each bench has one baseline for each driver, and a new one takes its place. A baseline is\n"
    "never pruned. Without RUN, they are listed.\n\n"
    "Example:\n  panelrig baseline latest\n",
    run};
