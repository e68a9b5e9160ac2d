#include "host/check/check.h"

#include "host/check/result_json.h"
#include "host/check/result_text.h"
#include "host/cli/capture_input.h"
#include "host/store/records.h"
#include "host/support/png_file.h"
#include "host/support/terminal.h"

#include <inttypes.h>
#include <stdio.h>

/* Stores the check as a run of one case, with its own copy of the capture. */
static bool keep(const struct options *options, const struct capture_input *input,
                 struct case_record record, const char *expected_path, int64_t *run, GError **error)
{
    g_autoptr(store_t) store = store_open(options->results, STORE_CREATE, error);
    g_autofree char *capture =
        store ? store_copy_capture(store, input->capture->path, error) : NULL;
    if (!capture) {
        return false;
    }
    g_autofree char *name = g_path_get_basename(input->capture->path);
    struct run_record facts = {.kind = RUN_OF_CHECK,
                               .label = options->label,
                               .bench = name,
                               .emulated = input->capture->bench.emulated,
                               .decision = options->decision,
                               .planned_cases = 1,
                               .map = options->map,
                               .samplerate_hz = options->samplerate_hz,
                               .expected_file = expected_path};
    record.capture_path = capture;
    return store_begin_run(store, &facts, run, error) &&
           store_add_case(store, *run, &record, error) &&
           store_finish_run(store, *run, record.verdict, error);
}

static void print(const struct options *options, const struct capture_input *input,
                  const struct result *result, int64_t run)
{
    if (!options->json) {
        result_print(result, input->profile, input->capture, &input->map);
        return;
    }
    g_autoptr(json_object) document = result_to_json(result, input->profile, input->capture);
    json_add_channels(document, input->capture, &input->map);
    if (run) {
        json_set_integer(document, "run", run);
    }
    json_print(document);
}

static int check(const struct options *options, struct capture_input *input,
                 const char *picture_path, const char *expected_path, GError **error)
{
    const struct module_spec *module = input->module;
    g_autoptr(picture_t) expected =
        expected_path ? png_load(expected_path, module->width, module->height, error) : NULL;
    struct analysis_setup setup = {.module = module,
                                   .decision = options->decision,
                                   .expected = expected,
                                   .frame_budget_ps =
                                       profile_given_frame_budget_ps(input->profile)};
    g_autoptr(result_t) result = NULL;
    if ((expected_path && !expected) ||
        !check_capture(input->capture, &input->map, setup, &result, error) ||
        (picture_path && !png_save(picture_path, result->picture, error))) {
        return EXIT_BAD_INPUT;
    }
    struct case_record record = {.profile = input->profile,
                                 .bus = input->bus,
                                 .name = "check",
                                 .verdict = result->verdict,
                                 .message =
                                     result->reasons.count ? result->reasons.items[0].text : NULL,
                                 .result = result,
                                 .expected = expected,
                                 .capture = input->capture,
                                 .map = &input->map};
    int64_t run = 0;
    if (options->results && !keep(options, input, record, expected_path, &run, error)) {
        return EXIT_BAD_INPUT;
    }
    print(options, input, result, run);
    signal_set missing = bus_needed_signals(input->bus) & ~result->probed;
    if (missing && fflush(stdout) == 0 && !capture_input_advise(input, missing, error)) {
        return EXIT_BAD_INPUT;
    }
    if (run) {
        say("stored as run %" PRId64 " in %s", run, options->results);
    }
    return (int)exit_status_of_verdict(result->verdict);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *picture_path = NULL;
    g_autofree char *expected_path = NULL;
    const GOptionEntry own[] = {
        TEXT_OPTION("picture", &picture_path, "Save the glass as it is at the end", "OUT.png"),
        TEXT_OPTION("expect", &expected_path, "Fail unless the glass shows this", "IN.png"),
        {0}};
    struct usage usage = {CAPTURE_OPTIONS | OPTION_DECISION | OPTION_RESULTS | OPTION_LABEL, own, 1,
                          1};
    g_auto(options_t) options = {0};
    g_auto(capture_input_t) input = {0};
    bool ready = options_parse(command, usage, arguments, &options, error) &&
                 (options.module ||
                  input_error(error, "--module is missing; 'panelrig modules' lists them")) &&
                 capture_input_open(&input, &options, error);
    return ready ? check(&options, &input, picture_path, expected_path, error) : EXIT_BAD_INPUT;
}

const struct cli_command check_command = {
    "check",
    20,
    "CAPTURE --module M",
    "Judge a capture against a module's datasheet",
    "Measures every timing symbol, follows the commands, and rebuilds the picture.\n"
    "The result is stored only when --results is given.\n\n"
    "Example:\n  panelrig check boot.sr --module pcog12864p --set vdd=3.3 --picture glass.png\n",
    run};
