#include "host/cli/cli.h"

#include "host/base/text.h"
#include "host/judge/waivers.h"

#include <string.h>

static void add_shared_options(GOptionContext *context, unsigned wanted, struct options *options)
{
    const struct {
        enum shared_option option;
        GOptionEntry entry;
    } all[] = {
        {OPTION_MODULE,
         TEXT_OPTION("module", &options->module,
                     "The module: an id from 'panelrig modules', or a profile's path", "M")},
        {OPTION_BUS, TEXT_OPTION("bus", &options->bus, "The bus: " BUS_NAMES_TEXT, "B")},
        {OPTION_SET,
         {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->settings,
          "Change a setting of the profile; may be repeated", "KEY=VALUE"}},
        {OPTION_MAP,
         {"map", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->map,
          "Where signals are: a name or a number from 0, !CHANNEL if inverted, or none",
          "SIGNAL=CHANNEL,..."}},
        {OPTION_SAMPLERATE, TEXT_OPTION("samplerate", &options->samplerate_text,
                                        "The sample rate, such as 24000000 or 24M", "HZ")},
        {OPTION_DECISION,
         TEXT_OPTION("decision", &options->decision_text,
                     "guarded allows for sampling (default); simple does not", "RULE")},
        {OPTION_POLICY, FLAG_OPTION("strict", &options->strict, "Let warnings fail")},
        {OPTION_POLICY,
         TEXT_OPTION("waivers", &options->waivers_path,
                     "Known failures, which then do not decide the verdict", "FILE")},
        {OPTION_LABEL,
         TEXT_OPTION("label", &options->label, "A note to keep with the run", "TEXT")},
        {OPTION_ORIGIN, TEXT_OPTION("bench-name", &options->bench_name,
                                    "Store the run under this bench's name", "NAME")},
        {OPTION_ORIGIN, TEXT_OPTION("revision", &options->revision,
                                    "The driver's commit, to keep with the run", "TEXT")},
        {OPTION_RESULTS, TEXT_OPTION("results", &options->results,
                                     "The folder of results.db and the captures", "DIR")},
        {OPTION_JSON, FLAG_OPTION("json", &options->json, "Print JSON")},
    };
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        if (wanted & all[i].option) {
            g_option_context_add_main_entries(context, (GOptionEntry[]){all[i].entry, {0}}, NULL);
        }
    }
}

static bool load_waivers(struct options *options, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *today = g_date_time_format(now, "%F");
    options->waivers = waivers_load(options->waivers_path, today, error);
    return options->waivers;
}

static bool interpret(struct options *options, GError **error)
{
    if (g_strcmp0(options->decision_text, "simple") == 0) {
        options->decision = DECISION_SIMPLE;
    } else if (options->decision_text && strcmp(options->decision_text, "guarded") != 0) {
        return input_error(error, "--decision %s: use guarded or simple", options->decision_text);
    }
    if (options->samplerate_text &&
        !parse_rate_hz(options->samplerate_text, &options->samplerate_hz)) {
        return input_error(error, "--samplerate %s: give a rate such as 24000000 or 24M",
                           options->samplerate_text);
    }
    if (options->waivers_path && !load_waivers(options, error)) {
        return false;
    }
    if (options->bench_name && !*options->bench_name) {
        return input_error(error, "--bench-name needs a name");
    }
    return !options->results || *options->results ||
           input_error(error, "--results needs the name of a folder");
}

bool options_parse(const struct cli_command *command, struct usage usage, char ***arguments,
                   struct options *options, GError **error)
{
    g_autofree char *program = g_strconcat("panelrig ", command->name, NULL);
    g_set_prgname(program);
    g_autoptr(GOptionContext) context = g_option_context_new(command->arguments);
    g_option_context_set_summary(context, command->summary);
    g_option_context_set_description(context, command->details);
    if (usage.more) {
        g_option_context_add_main_entries(context, usage.more, NULL);
    }
    if (usage.own) {
        g_option_context_add_main_entries(context, usage.own, NULL);
    }
    add_shared_options(context, usage.shared, options);
    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse_strv(context, arguments, &cause)) {
        return input_error(error, "%s; see '%s --help'", cause->message, program);
    }
    options->operands = *arguments + 1;
    options->operands += g_strcmp0(options->operands[0], "--") == 0;
    options->operand_count = g_strv_length(options->operands);
    if (options->operand_count > usage.max_operands) {
        return input_error(error, "'%s' is one argument too many; usage: %s [OPTION...] %s",
                           options->operands[usage.max_operands], program, command->arguments);
    }
    if (options->operand_count < usage.min_operands) {
        return input_error(error, "an argument is missing; usage: %s [OPTION...] %s", program,
                           command->arguments);
    }
    return interpret(options, error);
}

void options_clear(struct options *options)
{
    g_free(options->results);
    g_strfreev(options->settings);
    g_strfreev(options->map);
    g_free(options->module);
    g_free(options->bus);
    g_free(options->label);
    g_free(options->bench_name);
    g_free(options->revision);
    g_free(options->decision_text);
    g_free(options->samplerate_text);
    g_free(options->waivers_path);
    waivers_free(options->waivers);
}

const char *options_results_folder(const struct options *options)
{
    return options->results ? options->results : "results";
}
