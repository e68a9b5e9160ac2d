#include "host/jobs/selftest/selftest.h"
#include "host/base/process.h"
#include "host/cli/cli.h"

#define USUAL_MUTANTS 120
#define MAX_MUTANTS 100000
#define NOT_GIVEN G_MININT

static int carry_out(const struct selftest_request *request, bool only_list, bool json,
                     GError **error)
{
    interrupt_watch();
    g_autoptr(selftest_t) selftest = selftest_plan(request, error);
    if (!selftest || (!only_list && !selftest_execute(selftest, error))) {
        return EXIT_BENCH_ERROR;
    }
    if (json) {
        g_autoptr(json_object) document = selftest_to_json(selftest, !only_list);
        json_print(document);
    } else {
        selftest_print(selftest, !only_list);
    }
    return only_list ? EXIT_PASS : (int)exit_status_of_verdict(selftest->verdict);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    gboolean only_list = false;
    int mutants = NOT_GIVEN;
    int seed = 1;
    const GOptionEntry own[] = {
        FLAG_OPTION("list", &only_list, "List the faults instead of planting them"),
        {"mutants", 0, 0, G_OPTION_ARG_INT, &mutants,
         "For each module (default: " G_STRINGIFY(USUAL_MUTANTS) ", or 0 if faults are named)",
         "N"},
        {"seed", 0, 0, G_OPTION_ARG_INT, &seed, "Chooses the mutants (default: 1)", "N"},
        {0}};
    struct usage usage = {OPTION_MODULE | OPTION_BUS | OPTION_RESULTS | OPTION_JSON, own, 0,
                          SIZE_MAX};
    g_auto(options_t) options = {0};
    if (!options_parse(command, usage, arguments, &options, error)) {
        return EXIT_BAD_INPUT;
    }
    if (mutants == NOT_GIVEN) {
        mutants = options.operand_count ? 0 : USUAL_MUTANTS;
    }
    if (mutants < 0 || mutants > MAX_MUTANTS) {
        error_set(error, EXIT_BAD_INPUT, "--mutants: give 0 to %d", MAX_MUTANTS);
        return EXIT_BAD_INPUT;
    }
    struct selftest_request request = {options.operands, options.module, options.bus,
                                       options.results,  mutants,        (uint32_t)seed};
    return carry_out(&request, only_list, options.json, error);
}

const struct cli_command selftest_command = {
    "selftest",
    85,
    "[FAULT...]",
    "Plant faults on the emulated bench, and show what catches each",
    "A FAULT is a name or a glob. With none, it plants the whole catalogue, replays good\n"
    "captures with every wiring fault and with each command left out, and mutates them. The names\n"
    "'wiring' and 'omissions' choose those replays. It stores its runs only when given "
    "--results.\n\n"
    "Example:\n  panelrig selftest 'short-*' no-reset --module pcog12864p --bus spi\n",
    run};
