#include "host/cli/text/identity_text.h"

#include "host/base/text.h"
#include "host/judge/capture/channel_map.h"
#include "host/judge/result_json.h"

#include <string.h>

static char *choices_of(const struct capture *capture, const struct channel_map *map,
                        signal_set signals)
{
    GString *text = g_string_new(NULL);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int channel = map->channel_of[signal];
        if (signals & SIGNAL_BIT(signal) && channel != NO_CHANNEL) {
            g_string_append_printf(text, "%s%s=%s", text->len ? "," : "",
                                   signal_name((enum signal)signal),
                                   channel_map_word(capture, channel).text);
        }
    }
    return g_string_free(text, false);
}

static char *command_for(const struct candidate_module *candidate, struct question question)
{
    const struct options *options = question.options;
    g_autofree char *guessed = choices_of(question.capture, &candidate->map, candidate->guessed);
    GString *command = g_string_new("panelrig");
    command_add_word(command, candidate->profile ? question.command : "decode");
    command_add_word(command, options->operands[0]);
    command_add_option(command, "--module", candidate->profile ? candidate->profile->id : NULL);
    command_add_option(command, "--bus", bus_name(candidate->bus));
    for (char **choice = options->map; choice && *choice; choice++) {
        command_add_option(command, "--map", *choice);
    }
    command_add_option(command, "--map", *guessed ? guessed : NULL);
    command_add_option(command, "--samplerate", options->samplerate_text);
    return g_string_free(command, false);
}

/* NULL unless all candidates have one. */
static const char *family_of(const struct identity *identity)
{
    const char *family = NULL;
    for (guint i = 0; i < identity->candidates->len; i++) {
        const struct candidate_module *candidate = identity_at(identity, i);
        const char *own =
            candidate->profile ? controller_family(candidate->profile->common.controller) : NULL;
        if (candidate->is_contender && i > 0 && g_strcmp0(own, family) != 0) {
            return NULL;
        }
        family = i == 0 ? own : family;
    }
    return family;
}

static char *no_display_text(const struct identity *identity)
{
    const struct candidate_module *bare = identity_best(identity);
    if (!bare) {
        return g_strdup("this is no display's traffic that panelrig knows: the channels do not "
                        "move as SPI, I2C or an 8-bit bus with a known chip on it does");
    }
    bool lacks_dc = bus_needed_signals(bare->bus) & ~channel_map_signals(&bare->map);
    return g_strdup_printf(
        "this is no display's traffic that panelrig knows: it is %s, but %s", bus_name(bare->bus),
        lacks_dc ? "no channel acts as D/C. If it is a display's, D/C is stuck or has no probe"
                 : "no module's commands fit it");
}

static char *reason_of(const struct identity *identity)
{
    return identity->state == IDENTITY_NO_DISPLAY
               ? no_display_text(identity)
               : g_strconcat("this looks like a display's traffic, but ", identity->doubt, NULL);
}

static void print_text(FILE *out, const char *format, ...) PRINTF_LIKE(2);

static void print_text(FILE *out, const char *format, ...)
{
    FORMAT_ARGUMENTS(text, format);
    g_autofree char *line = printable_text(text);
    fprintf(out, "%s\n", line);
}

static void print_assumptions(const struct identity *identity, struct question question, FILE *out)
{
    const struct candidate_module *best = identity_best(identity);
    g_autofree char *guessed = choices_of(question.capture, &best->map, best->guessed);
    g_autofree char *command = command_for(best, question);
    print_text(out, "Assumed from the traffic: the module is %s (%s), on %s", best->profile->id,
               best->profile->name, bus_name(best->bus));
    if (*guessed) {
        print_text(out, "Assumed from how the channels move: %s", guessed);
    }
    g_autoptr(GString) unused = g_string_new(NULL);
    for (guint i = 0; i < identity->moving_channels->len; i++) {
        int channel = g_array_index(identity->moving_channels, int, i);
        if (channel_map_signal_on(&best->map, channel) < 0) {
            g_string_append_printf(unused, " '%s'", question.capture->channel_names[channel]);
        }
    }
    if (unused->len > 0) {
        print_text(out, "Assumed to be none of the module's, though they move:%s", unused->str);
    }
    for (guint i = 1; i < identity->candidates->len; i++) {
        print_text(out, "Fits less well: %s", identity_at(identity, i)->profile->id);
    }
    print_text(out, "Next time: %s", command);
}

void identity_print(const struct identity *identity, struct question question, FILE *out)
{
    if (identity->state == IDENTITY_CLEAR) {
        print_assumptions(identity, question, out);
        return;
    }
    g_autofree char *reason = reason_of(identity);
    print_text(out, "%s.", reason);
    if (identity->state == IDENTITY_NO_DISPLAY) {
        g_autofree char *command =
            identity_best(identity) ? command_for(identity_best(identity), question) : NULL;
        print_text(out, "A stuck wire or too low a sample rate can look like this. If it is a "
                        "display's, give --module to see what is wrong.");
        if (command) {
            print_text(out, "To list its bytes: %s", command);
        }
        return;
    }
    print_text(out, "The candidates, the best fit first; the channels of --map are guesses:");
    for (guint i = 0; i < identity->candidates->len; i++) {
        const struct candidate_module *candidate = identity_at(identity, i);
        g_autofree char *command = command_for(candidate, question);
        print_text(out, "  %s (%s), fit %d", candidate->profile->id, candidate->profile->name,
                   candidate->fit);
        print_text(out, "    %s", command);
    }
}

void json_add_identity(json_object *document, const struct identity *identity,
                       struct question question)
{
    static const char *const states[] = {[IDENTITY_NO_DISPLAY] = "no-display",
                                         [IDENTITY_UNCLEAR] = "unclear",
                                         [IDENTITY_CLEAR] = "clear"};
    g_autofree char *reason = identity->state == IDENTITY_CLEAR ? NULL : reason_of(identity);
    json_object *object = json_add_object(document, "identity");
    json_set_text(object, "state", states[identity->state]);
    json_set_text(object, "reason", reason);
    json_set_text(object, "family", family_of(identity));
    json_object *candidates = json_add_array(object, "candidates");
    for (guint i = 0; i < identity->candidates->len; i++) {
        const struct candidate_module *candidate = identity_at(identity, i);
        g_autofree char *command = command_for(candidate, question);
        json_object *item = json_append_object(candidates);
        json_set_text(item, "module", candidate->profile ? candidate->profile->id : NULL);
        json_set_text(item, "bus", bus_name(candidate->bus));
        json_set_integer(item, "fit", candidate->fit);
        json_add_channels(item, question.capture, &candidate->map);
        json_object *guessed = json_add_array(item, "guessed");
        for (signal_set rest = candidate->guessed; rest; rest &= rest - 1) {
            json_append_text(guessed, signal_name((enum signal)__builtin_ctz(rest)));
        }
        json_set_text(item, "command", command);
    }
}
