#include "host/base/files.h"
#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/checking.h"
#include "host/cli/text/trace_text.h"

#include <math.h>

#define SHORTEST_TRACE_S 0.001

struct tracing {
    char **pins;
    char *duration;
    char *capture_path;
    struct profile *profile;
    struct trace trace;
};

/* A trace that is over within a second shows none. */
static void show_progress(int64_t now_ps, int64_t limit_ps, bool slow)
{
    static int64_t due_us;
    int64_t now_us = g_get_monotonic_time();
    if (due_us && now_us >= due_us) {
        progress_show((size_t)(now_ps / PS_PER_MS), (size_t)(limit_ps / PS_PER_MS),
                      slow ? "ms emulated again, with a slower CPU" : "ms emulated");
    }
    due_us = now_us >= due_us ? now_us + G_USEC_PER_SEC : due_us;
}

static bool read_request(struct tracing *tracing, const struct options *options, GError **error)
{
    struct traced_run_request *request = &tracing->trace.request;
    *request = (struct traced_run_request){options->operands[0], .show_progress = show_progress};
    double seconds = 0;
    if (tracing->duration && (!parse_number(tracing->duration, &seconds) ||
                              seconds < SHORTEST_TRACE_S || seconds > LONGEST_TRACE_S)) {
        return input_error(error, "--for %s: give seconds, from %g to %d", tracing->duration,
                           SHORTEST_TRACE_S, LONGEST_TRACE_S);
    }
    request->duration_ps = llround(seconds * 1e6) * PS_PER_US;
    if (!options->module) {
        return !tracing->pins ||
               input_error(error, "--module is missing; 'panelrig modules' lists them");
    }
    tracing->profile = profile_load(options->module, error);
    return tracing->profile &&
           profiles_apply_settings(&tracing->profile, 1, options->settings, error) &&
           profile_choose_bus(tracing->profile, options->bus, error) &&
           (!tracing->pins ||
            wiring_parse(tracing->pins, tracing->profile, options->bus, &request->wiring, error));
}

static bool copy_capture(const char *from, const char *to, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(from, false, error);
    return file &&
           file_write(to, g_mapped_file_get_contents(file), g_mapped_file_get_length(file), error);
}

static int survey(struct tracing *tracing, const struct options *options, GError **error)
{
    struct trace *trace = &tracing->trace;
    struct survey guess;
    if (!survey_guess(trace->recording, tracing->profile, options->bus, &guess, error)) {
        return EXIT_BAD_INPUT;
    }
    trace->incidents = incidents_find(trace->recording, true);
    if (options->json) {
        g_autoptr(json_object) document = json_new_document();
        survey_add_json(trace->recording, &guess, document);
        trace_add_json(trace, document);
        json_print(document);
    } else {
        survey_print(trace, &guess);
    }
    g_free(guess.pins);
    return EXIT_INCONCLUSIVE;
}

static int make(void *self, struct options *options, struct capture_input *input, GError **error)
{
    struct tracing *tracing = self;
    struct trace *trace = &tracing->trace;
    interrupt_watch();
    trace->recording =
        read_request(tracing, options, error) ? traced_run_make(&trace->request, error) : NULL;
    progress_clear();
    if (!trace->recording ||
        (tracing->capture_path &&
         !copy_capture(trace->recording->capture_path, tracing->capture_path, error))) {
        return EXIT_BAD_INPUT;
    }
    if (!tracing->pins) {
        return survey(tracing, options, error);
    }
    options->samplerate_hz = VCD_RATE_HZ;
    struct options of_capture = *options;
    of_capture.operands = &trace->recording->capture_path;
    of_capture.bus = (char *)bus_name(trace->request.wiring.module->bus);
    return capture_input_open(input, &of_capture, error) ? GO_ON_CHECKING : EXIT_BAD_INPUT;
}

static void inform(void *self, struct capture *capture, struct analysis_setup *setup)
{
    trace_inform(((struct tracing *)self)->trace.recording, capture, setup);
}

static bool amend(void *self, struct analysis_setup setup, struct result *result, GError **error)
{
    bool judged = trace_judge(&((struct tracing *)self)->trace, setup, result, error);
    progress_clear();
    return judged;
}

static void print_opening(void *self, const struct result *result)
{
    trace_print(&((struct tracing *)self)->trace, result);
}

static void add_json(void *self, json_object *document)
{
    trace_add_json(&((struct tracing *)self)->trace, document);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    struct tracing tracing = {0};
    const GOptionEntry own[] = {
        {"pins", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &tracing.pins,
         "The module's pins; without them, a wiring is suggested", "SIGNAL=GPIO,..."},
        TEXT_OPTION("for", &tracing.duration, "Run this long, and not until the picture settles",
                    "SECONDS"),
        TEXT_OPTION("capture", &tracing.capture_path, "Save what the pins did", "OUT.vcd"),
        {0}};
    struct capture_maker maker = {own, &tracing, make, inform, amend, print_opening, add_json};
    int status = check_with(&maker, command, arguments, error);
    trace_clear(&tracing.trace);
    profile_free(tracing.profile);
    g_strfreev(tracing.pins);
    g_free(tracing.duration);
    g_free(tracing.capture_path);
    return status;
}

const struct cli_command trace_command = {
    "trace",
    25,
    "PROGRAM --module M",
    "Run your own Pico program, and name the line at fault",
    "Runs an RP2040 program unchanged on the emulator, with a virtual module on the\n"
    "pins given, and judges its traffic as 'check' does. PROGRAM is an ELF or a UF2\n"
    "file. Source lines come from the ELF file.\n\n"
    "Example:\n  panelrig trace app.elf --module pcog12864p --pins "
    "sck=18,mosi=19,cs=17,dc=20,res=21\n",
    run};
