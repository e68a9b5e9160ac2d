#include "host/base/process.h"
#include "host/cli/cli.h"
#include "host/cli/text/run_summary.h"

#define MAX_CASE_TIMEOUT_S 86400

static int carry_out(const struct run_request *request, bool only_list, bool json, GError **error)
{
    interrupt_watch();
    g_autoptr(run_t) run = run_plan(request, error);
    if (!run || (!only_list && !run_execute(run, error))) {
        return EXIT_BENCH_ERROR;
    }
    if (json) {
        g_autoptr(json_object) document = run_to_json(run);
        json_print(document);
    } else if (only_list) {
        run_print_plan(run);
    } else {
        run_print_summary(run);
    }
    return only_list ? EXIT_PASS : (int)exit_status_of_verdict(run->verdict);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *case_glob = NULL;
    g_autofree char *driver = NULL;
    g_autofree char *bench = NULL;
    g_autofree char *fault = NULL;
    g_autofree char *firmware = NULL;
    g_autofree char *case_program = NULL;
    double case_timeout_s = 0;
    gboolean only_list = false;
    const GOptionEntry own[] = {
        TEXT_OPTION("case", &case_glob, "Only the cases that match, such as 'frame/*'", "GLOB"),
        TEXT_OPTION("driver", &driver, "The driver in the firmware (default: reference)", "NAME"),
        TEXT_OPTION("bench", &bench, "A bench file (default: the emulated bench)", "FILE"),
        TEXT_OPTION("fault", &fault, "Plant a fault on the emulated bench", "NAME"),
        TEXT_OPTION("firmware", &firmware, "Another image for the emulated bench", "FILE.uf2"),
        FLAG_OPTION("list", &only_list, "List the cases instead of running them"),
        TEXT_OPTION("case-program", &case_program, "Another build of the cases", "FILE"),
        {"case-timeout", 0, 0, G_OPTION_ARG_DOUBLE, &case_timeout_s,
         "Stop a case whose own code takes longer (default: 30)", "SECONDS"},
        {0}};
    struct usage usage = {OPTION_BUS | OPTION_SET | OPTION_DECISION | OPTION_SAMPLERATE |
                              OPTION_POLICY | OPTION_LABEL | OPTION_ORIGIN | OPTION_RESULTS |
                              OPTION_JSON,
                          own, 0, SIZE_MAX};
    g_auto(options_t) options = {0};
    if (!options_parse(command, usage, arguments, &options, error)) {
        return EXIT_BAD_INPUT;
    }
    if (!(case_timeout_s >= 0 && case_timeout_s <= MAX_CASE_TIMEOUT_S)) {
        error_set(error, EXIT_BAD_INPUT, "--case-timeout: give up to %d seconds",
                  MAX_CASE_TIMEOUT_S);
        return EXIT_BAD_INPUT;
    }
    struct run_request request = {.modules = options.operands,
                                  .settings = options.settings,
                                  .bus = options.bus,
                                  .case_glob = case_glob,
                                  .driver = driver,
                                  .label = options.label,
                                  .bench_name = options.bench_name,
                                  .revision = options.revision,
                                  .results_folder = options_results_folder(&options),
                                  .case_program = case_program,
                                  .case_timeout_ms = (int)(case_timeout_s * 1000),
                                  .decision = options.decision,
                                  .strict = options.strict,
                                  .waivers = options.waivers,
                                  .bench = {bench, options.samplerate_hz, fault, firmware}};
    return carry_out(&request, only_list, options.json, error);
}

const struct cli_command run_command = {
    "run",
    10,
    "[MODULE...]",
    "Run the conformance cases on a bench, and store the results",
    "With no module, it runs all of them on all of their buses.\n\n"
    "Example:\n  panelrig run pcog12864p --bus spi --case 'frame/*' --label 'new driver'\n",
    run};
