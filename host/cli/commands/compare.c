#include "host/cli/report_options.h"
#include "host/cli/text/comparison_text.h"
#include "host/store/baselines.h"

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    struct report_request request = {.tolerance_percent = USUAL_TOLERANCE_PERCENT};
    const GOptionEntry own[] = {TOLERANCE_OPTION(&request.tolerance_percent), {0}};
    g_auto(options_t) options = {0};
    if (!options_parse(command, (struct usage){OPTION_JSON | OPTION_RESULTS, own, 2, 2}, arguments,
                       &options, error) ||
        !tolerance_is_valid(request.tolerance_percent, error)) {
        return EXIT_BAD_INPUT;
    }
    g_autoptr(store_t) store = store_open(options_results_folder(&options), STORE_EXISTING, error);
    request.run = store ? store_find_run(store, options.operands[1], error) : 0;
    request.base =
        request.run ? store_find_base(store, options.operands[0], request.run, error) : 0;
    g_autoptr(json_object) comparison =
        request.base ? store_read(store, report_load_comparison, request, error) : NULL;
    if (!comparison) {
        return EXIT_BAD_INPUT;
    }
    if (options.json) {
        json_print(comparison);
    } else {
        comparison_print(comparison, comparison);
    }
    return item_count(field(comparison, "regressions")) ? EXIT_FAIL : EXIT_PASS;
}

const struct cli_command compare_command = {
    "compare",
    42,
    "BASE_RUN RUN",
    "List what got worse or better between two stored runs",
    "A run is a number from 'panelrig runs', or 'latest'. BASE_RUN may also be 'baseline'.\n"
    "It exits with 1 if there are regressions, even where every case still passes.\n\n"
    "Example:\n  panelrig compare baseline latest\n",
    run};
