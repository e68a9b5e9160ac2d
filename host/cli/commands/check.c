#include "host/judge/check.h"

#include "host/base/png_file.h"
#include "host/base/terminal.h"
#include "host/cli/checking.h"
#include "host/cli/text/identity_text.h"
#include "host/cli/text/result_text.h"
#include "host/judge/capture/channel_map.h"
#include "host/judge/check_page.h"
#include "host/judge/cross_check/cross_check.h"
#include "host/judge/diagnosis/diagnosis.h"
#include "host/judge/result_json.h"
#include "host/judge/waivers.h"
#include "host/store/records.h"

#include <inttypes.h>
#include <stdio.h>

struct wishes {
    const struct capture_maker *maker;
    char *picture_path;
    char *expected_path;
    char *report_path;
    gboolean cross_check;
};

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
                               .strict = options->strict,
                               .waivers = options->waivers,
                               .map = options->map,
                               .samplerate_hz = options->samplerate_hz,
                               .expected_file = expected_path};
    record.capture_path = capture;
    return store_begin_run(store, &facts, run, error) &&
           store_add_case(store, *run, &record, error) &&
           store_finish_run(store, *run, record.verdict, error);
}

static struct question question_of(const struct options *options, const struct capture_input *input)
{
    return (struct question){"check", options, input->capture};
}

static void print(const struct options *options, const struct capture_input *input,
                  const struct result *result, const struct second_opinion *opinion, int64_t run,
                  const struct capture_maker *maker)
{
    if (!options->json) {
        if (maker) {
            maker->print_opening(maker->self, result);
        } else {
            result_print_headline(result);
        }
        if (input->identity.candidates) {
            identity_print(&input->identity, question_of(options, input), stdout);
            putchar('\n');
        }
        result_print(result, input->profile, input->capture, &input->map);
        if (opinion->decoder) {
            printf("Cross-check: sigrok's %s decoder %s %" PRIu64 " bytes\n", opinion->decoder,
                   *opinion->difference ? "disagrees after" : "agrees on all",
                   opinion->agreed_bytes);
        }
        waivers_print_idle(options->waivers);
        return;
    }
    g_autoptr(json_object) document = result_to_json(result, input->profile, input->capture);
    json_add_channels(document, input->capture, &input->map);
    json_set_flag(document, "strict", options->strict);
    json_add_waivers(document, options->waivers);
    if (input->identity.candidates) {
        json_add_identity(document, &input->identity, question_of(options, input));
    }
    if (opinion->decoder) {
        json_object *second = json_add_object(document, "cross_check");
        json_set_text(second, "decoder", opinion->decoder);
        json_set_flag(second, "agrees", !*opinion->difference);
        json_set_integer(second, "bytes", (int64_t)opinion->agreed_bytes);
    }
    if (run) {
        json_set_integer(document, "run", run);
    }
    if (maker) {
        maker->add_json(maker->self, document);
    }
    json_print(document);
}

static int check(const struct options *options, struct capture_input *input,
                 const struct wishes *wishes, GError **error)
{
    const char *expected_path = wishes->expected_path;
    const struct module_spec *module = input->module;
    g_autoptr(picture_t) expected =
        expected_path ? png_load(expected_path, module->width, module->height, error) : NULL;
    struct analysis_setup setup = {.module = module,
                                   .decision = options->decision,
                                   .expected = expected,
                                   .frame_budget_ps = profile_given_frame_budget_ps(input->profile),
                                   .policy = waivers_policy(options->waivers, options->strict)};
    const struct capture_maker *maker = wishes->maker;
    if (maker) {
        maker->inform(maker->self, input->capture, &setup);
    }
    setup.policy.module = input->profile->id;
    setup.policy.case_name = RUN_OF_CHECK;
    g_autoptr(result_t) result = NULL;
    if ((expected_path && !expected) ||
        !check_capture(input->capture, &input->map, setup, &result, error) ||
        !diagnose_capture(input->capture, &input->map, input->profile, setup, result, error) ||
        (wishes->picture_path && !png_save(wishes->picture_path, result->picture, error))) {
        return EXIT_BAD_INPUT;
    }
    channel_map_remark(input->capture, &input->map, &result->remarks);
    waivers_note_use(options->waivers, result);
    if (maker && !maker->amend(maker->self, setup, result, error)) {
        return EXIT_BENCH_ERROR;
    }
    struct second_opinion opinion = {0};
    if (wishes->cross_check && !(bus_needed_signals(input->bus) & ~result->probed) &&
        !cross_check(input->capture, &input->map, module, &opinion, error)) {
        return EXIT_BENCH_ERROR;
    }
    if (*opinion.difference) {
        result_add_doubt(result, opinion.difference);
    }
    if (wishes->report_path && !check_page_write(wishes->report_path, input->capture, &input->map,
                                                 input->profile, result, expected, error)) {
        return EXIT_BAD_INPUT;
    }
    struct case_record record = {.profile = input->profile,
                                 .bus = input->bus,
                                 .name = "check",
                                 .verdict = result->verdict,
                                 .message = result->reasons.count ? check_main_cause(result) : NULL,
                                 .result = result,
                                 .expected = expected,
                                 .capture = input->capture,
                                 .map = &input->map};
    int64_t run = 0;
    if (options->results && !keep(options, input, record, expected_path, &run, error)) {
        return EXIT_BAD_INPUT;
    }
    print(options, input, result, &opinion, run, maker);
    signal_set missing = bus_needed_signals(input->bus) & ~result->probed;
    if (missing && fflush(stdout) == 0 && !capture_input_advise(input, missing, error)) {
        return EXIT_BAD_INPUT;
    }
    if (run) {
        say("stored as run %" PRId64 " in %s", run, options->results);
    }
    return (int)exit_status_of_verdict(result->verdict);
}

static void print_unidentified(const struct options *options, const struct capture_input *input)
{
    if (!options->json) {
        printf("%s: ", verdict_text(VERDICT_INCONCLUSIVE, 0).text);
        identity_print(&input->identity, question_of(options, input), stdout);
        return;
    }
    g_autoptr(json_object) document = json_new_document();
    json_set_text(document, "module", NULL);
    json_set_text(document, "bus", identity_best(&input->identity) ? bus_name(input->bus) : NULL);
    json_set_text(document, "verdict", verdict_name(VERDICT_INCONCLUSIVE));
    json_add_identity(document, &input->identity, question_of(options, input));
    json_print(document);
}

static int open_input(const struct capture_maker *maker, struct options *options,
                      struct capture_input *input, GError **error)
{
    if (maker) {
        return maker->make(maker->self, options, input, error);
    }
    if (!(options->module ? capture_input_open : capture_input_identify)(input, options, error)) {
        return EXIT_BAD_INPUT;
    }
    if (!input->module) {
        print_unidentified(options, input);
    }
    return input->module ? GO_ON_CHECKING : EXIT_INCONCLUSIVE;
}

int check_with(const struct capture_maker *maker, const struct cli_command *command,
               char ***arguments, GError **error)
{
    struct wishes wishes = {maker};
    const GOptionEntry own[] = {
        TEXT_OPTION("picture", &wishes.picture_path, "Save the glass as it is at the end",
                    "OUT.png"),
        TEXT_OPTION("expect", &wishes.expected_path, "Fail unless the glass shows this", "IN.png"),
        TEXT_OPTION("report", &wishes.report_path, "Write one page with the glass at each frame",
                    "OUT.html"),
        FLAG_OPTION("cross-check", &wishes.cross_check, "Compare the bytes with sigrok's decoders"),
        {0}};
    struct usage usage = {CAPTURE_OPTIONS | OPTION_DECISION | OPTION_POLICY | OPTION_RESULTS |
                              OPTION_LABEL,
                          own, 1, 1};
    if (maker) {
        usage.shared &= ~(OPTION_MAP | OPTION_SAMPLERATE);
        usage.more = maker->options;
    }
    g_auto(options_t) options = {0};
    g_auto(capture_input_t) input = {0};
    int status = options_parse(command, usage, arguments, &options, error)
                     ? open_input(maker, &options, &input, error)
                     : EXIT_BAD_INPUT;
    status = status == GO_ON_CHECKING ? check(&options, &input, &wishes, error) : status;
    g_free(wishes.picture_path);
    g_free(wishes.expected_path);
    g_free(wishes.report_path);
    return status;
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    return check_with(NULL, command, arguments, error);
}

const struct cli_command check_command = {
    "check",
    20,
    "CAPTURE [--module M]",
    "Judge a capture against a module's datasheet",
    "Measures every timing symbol, follows the commands, and rebuilds the picture.\n"
    "CAPTURE is a .sr, .sal, .dsl, .lac, VCD or CSV file, or a folder of Saleae binary\n"
    "exports. If it does not pass, the usual mix-ups of wires and modes are tried.\n"
    "Without --module, it says what the capture is, and judges it if one module clearly fits.\n"
    "The result is stored only when --results is given.\n\n"
    "Example:\n  panelrig check boot.sr --module pcog12864p --set vdd=3.3 --picture glass.png\n",
    run};
