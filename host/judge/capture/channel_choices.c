#include "host/judge/capture/channel_choices.h"

#include "host/base/text.h"
#include "host/judge/capture/channel_names.h"

#include <string.h>

#define MAX_LIST_BYTES 1500

/* "dut.cs" is a tail of "bench.dut.cs". */
static bool ends_path(const char *path, const char *tail)
{
    size_t size = strlen(tail);
    return path && strchr(tail, '.') && g_str_has_suffix(path, tail) &&
           (strlen(path) == size || path[strlen(path) - size - 1] == '.');
}

int channel_named(const struct capture *capture, const char *name)
{
    int other_case = NO_CHANNEL;
    for (int channel = 0; channel < MAX_CHANNELS; channel++) {
        const char *candidate = capture->channel_names[channel];
        if (g_strcmp0(candidate, name) == 0) {
            return channel;
        }
        if (candidate && other_case == NO_CHANNEL &&
            (g_ascii_strcasecmp(candidate, name) == 0 ||
             ends_path(capture->channel_paths[channel], name))) {
            other_case = channel;
        }
    }
    return other_case;
}

static bool find_channel(const struct capture *capture, const char *text, int *channel,
                         GError **error)
{
    guint64 number = 0;
    *channel = channel_named(capture, text);
    if (*channel == NO_CHANNEL &&
        g_ascii_string_to_unsigned(text, 10, 0, MAX_CHANNELS - 1, &number, NULL) &&
        capture->channel_names[number]) {
        *channel = (int)number;
    }
    if (*channel != NO_CHANNEL) {
        return true;
    }
    g_autoptr(GString) list = g_string_new(NULL);
    for (int i = 0; i < MAX_CHANNELS; i++) {
        if (capture->channel_names[i] && list->len > MAX_LIST_BYTES) {
            g_string_append(list, " and more");
            break;
        }
        if (capture->channel_names[i]) {
            g_string_append_printf(list, "%s%d '%s'", list->len ? ", " : "", i,
                                   capture->channel_names[i]);
        }
    }
    return input_error(error, "--map: %s has no channel '%s'; its channels are %s", capture->path,
                       text, list->str);
}

static bool find_signal(const char *text, enum bus bus, enum signal *signal, GError **error)
{
    g_autofree char *name = g_ascii_strdown(text, -1);
    if (signal_from_name(name, signal)) {
        return true;
    }
    struct name_match alias = channel_name_match(text, bus, false);
    if (alias.score != NO_MATCH) {
        *signal = alias.signal;
        return true;
    }
    const char *names[SIGNAL_COUNT + 1] = {NULL};
    for (int i = 0; i < SIGNAL_COUNT; i++) {
        names[i] = signal_name((enum signal)i);
    }
    g_autofree char *mend = suggest_name(text, names);
    return input_error(error, "--map: unknown signal '%s'; %s", text, mend);
}

static bool apply_choice(const struct capture *capture, enum bus bus, const char *choice,
                         struct channel_map *map, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(choice, "=", 2);
    if (!parts[0] || !parts[1]) {
        return input_error(error, "--map: '%s' is not SIGNAL=CHANNEL, such as cs=3", choice);
    }
    enum signal signal = SIGNAL_D0;
    int channel = NO_CHANNEL;
    if (!find_signal(g_strstrip(parts[0]), bus, &signal, error)) {
        return false;
    }
    if ((channel_map_signals(map) | map->dropped) & SIGNAL_BIT(signal)) {
        return input_error(error, "--map: %s is given twice", signal_name(signal));
    }
    /* A channel may itself be called "!CS", or even "none". */
    const char *text = g_strstrip(parts[1]);
    bool is_name = channel_named(capture, text) != NO_CHANNEL;
    if (!is_name && g_ascii_strcasecmp(text, "none") == 0) {
        map->dropped |= SIGNAL_BIT(signal);
        return true;
    }
    bool inverted = !is_name && *text == '!';
    map->inverted |= inverted ? SIGNAL_BIT(signal) : 0;
    if (!find_channel(capture, text + inverted, &channel, error)) {
        return false;
    }
    if (channel_map_signal_on(map, channel) >= 0) {
        return input_error(error, "--map: channel '%s' is given to both %s and %s", parts[1],
                           signal_name((enum signal)channel_map_signal_on(map, channel)),
                           signal_name(signal));
    }
    map->channel_of[signal] = channel;
    return true;
}

bool channel_choices_apply(const struct capture *capture, enum bus bus, char *const *choices,
                           struct channel_map *map, GError **error)
{
    channel_map_clear(map);
    g_autofree char *joined = choices ? g_strjoinv(",", (char **)choices) : g_strdup("");
    g_auto(GStrv) each = g_strsplit(joined, ",", -1);
    for (char **choice = each; *choice; choice++) {
        if (!apply_choice(capture, bus, *choice, map, error)) {
            return false;
        }
    }
    return true;
}
