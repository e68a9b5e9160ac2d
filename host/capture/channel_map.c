#include "host/capture/channel_map.h"

#include "host/support/text.h"

static int channel_named(const struct capture *capture, const char *name)
{
    int other_case = NO_CHANNEL;
    for (int channel = 0; channel < MAX_CHANNELS; channel++) {
        const char *candidate = capture->channel_names[channel];
        if (g_strcmp0(candidate, name) == 0) {
            return channel;
        }
        if (candidate && other_case == NO_CHANNEL && g_ascii_strcasecmp(candidate, name) == 0) {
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
        if (capture->channel_names[i]) {
            g_string_append_printf(list, "%s%d '%s'", list->len ? ", " : "", i,
                                   capture->channel_names[i]);
        }
    }
    return input_error(error, "--map: %s has no channel '%s'; its channels are %s", capture->path,
                       text, list->str);
}

static bool find_signal(const char *text, enum signal *signal, GError **error)
{
    g_autofree char *name = g_ascii_strdown(text, -1);
    if (signal_from_name(name, signal)) {
        return true;
    }
    const char *names[SIGNAL_COUNT + 1] = {NULL};
    for (int i = 0; i < SIGNAL_COUNT; i++) {
        names[i] = signal_name((enum signal)i);
    }
    g_autofree char *mend = suggest_name(text, names);
    return input_error(error, "--map: unknown signal '%s'; %s", text, mend);
}

static int signal_on(const struct channel_map *map, int channel)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (map->channel_of[signal] == channel) {
            return signal;
        }
    }
    return -1;
}

static bool apply_choice(const struct capture *capture, const char *choice, struct channel_map *map,
                         GError **error)
{
    g_auto(GStrv) parts = g_strsplit(choice, "=", 2);
    if (!parts[0] || !parts[1]) {
        return input_error(error, "--map: '%s' is not SIGNAL=CHANNEL, such as cs=3", choice);
    }
    enum signal signal = SIGNAL_D0;
    int channel = NO_CHANNEL;
    if (!find_signal(g_strstrip(parts[0]), &signal, error) ||
        !find_channel(capture, g_strstrip(parts[1]), &channel, error)) {
        return false;
    }
    if (map->channel_of[signal] != NO_CHANNEL) {
        return input_error(error, "--map: %s is given twice", signal_name(signal));
    }
    if (signal_on(map, channel) >= 0) {
        return input_error(error, "--map: channel '%s' is given to both %s and %s", parts[1],
                           signal_name((enum signal)signal_on(map, channel)), signal_name(signal));
    }
    map->channel_of[signal] = channel;
    return true;
}

bool channel_map_build(const struct capture *capture, enum bus bus, char *const *choices,
                       struct channel_map *map, GError **error)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        map->channel_of[signal] = NO_CHANNEL;
    }
    g_autofree char *joined = choices ? g_strjoinv(",", (char **)choices) : g_strdup("");
    g_auto(GStrv) each = g_strsplit(joined, ",", -1);
    for (char **choice = each; *choice; choice++) {
        if (!apply_choice(capture, *choice, map, error)) {
            return false;
        }
    }
    signal_set wanted =
        bus_signals(bus) | LINE(RES) | LINE(BUSY) | LINE(VDD_EN) | LINE(VCC_EN) | LINE(MARK);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int channel = channel_named(capture, signal_name((enum signal)signal));
        if (wanted & SIGNAL_BIT(signal) && map->channel_of[signal] == NO_CHANNEL &&
            channel != NO_CHANNEL && signal_on(map, channel) < 0) {
            map->channel_of[signal] = channel;
        }
    }
    return true;
}
