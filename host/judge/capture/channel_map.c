#include "host/judge/capture/channel_map.h"

#include "host/base/text.h"
#include "host/judge/capture/channel_names.h"

#define MAX_LIST_BYTES 1500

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
    if (channel_map_signal_on(map, channel) >= 0) {
        return input_error(error, "--map: channel '%s' is given to both %s and %s", parts[1],
                           signal_name((enum signal)channel_map_signal_on(map, channel)),
                           signal_name(signal));
    }
    map->channel_of[signal] = channel;
    return true;
}

static bool apply_choices(const struct capture *capture, char *const *choices,
                          struct channel_map *map, GError **error)
{
    channel_map_clear(map);
    g_autofree char *joined = choices ? g_strjoinv(",", (char **)choices) : g_strdup("");
    g_auto(GStrv) each = g_strsplit(joined, ",", -1);
    for (char **choice = each; *choice; choice++) {
        if (!apply_choice(capture, *choice, map, error)) {
            return false;
        }
    }
    return true;
}

/* Fills the rest of the map. `rivals` gets the channels whose names suit a signal just as well. */
static void apply_names(const struct capture *capture, enum bus bus, bool borrowing,
                        struct channel_map *map, struct channel_map *rivals)
{
    const struct channel_map chosen = *map;
    int scores[SIGNAL_COUNT] = {NO_MATCH};
    channel_map_clear(rivals);
    for (int channel = 0; channel < MAX_CHANNELS; channel++) {
        if (!capture->channel_names[channel] || channel_map_signal_on(&chosen, channel) >= 0) {
            continue;
        }
        struct name_match match =
            channel_name_match(capture->channel_names[channel], bus, borrowing);
        if (match.score == NO_MATCH || chosen.channel_of[match.signal] != NO_CHANNEL) {
            continue;
        }
        if (match.score > scores[match.signal]) {
            scores[match.signal] = match.score;
            map->channel_of[match.signal] = channel;
            rivals->channel_of[match.signal] = NO_CHANNEL;
        } else if (match.score == scores[match.signal]) {
            rivals->channel_of[match.signal] = channel;
        }
    }
}

bool channel_map_build(const struct capture *capture, enum bus bus, char *const *choices,
                       struct channel_map *map, GError **error)
{
    if (!apply_choices(capture, choices, map, error)) {
        return false;
    }
    struct channel_map rivals;
    apply_names(capture, bus, true, map, &rivals);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int first = map->channel_of[signal];
        int second = rivals.channel_of[signal];
        const char *name = signal_name((enum signal)signal);
        if (second != NO_CHANNEL) {
            return input_error(error,
                               "%s: channels %d '%s' and %d '%s' could both be %s; choose one, as "
                               "with --map %s=%d",
                               capture->path, first, capture->channel_names[first], second,
                               capture->channel_names[second], name, name, first);
        }
    }
    return true;
}

int channel_map_fitness(const struct capture *capture, enum bus bus, char *const *choices)
{
    struct channel_map map;
    struct channel_map rivals;
    /* Names cannot tell three wires from four whose D/C has no probe, unless a bench gave them. */
    if ((bus == BUS_SPI3 && !capture->bench.present) ||
        !apply_choices(capture, choices, &map, NULL)) {
        return 0;
    }
    apply_names(capture, bus, false, &map, &rivals);
    signal_set found = channel_map_signals(&map) & bus_signals(bus);
    bool complete = !(bus_needed_signals(bus) & ~found);

    /* D0 to D7 are also what sigrok calls probes that have no name, so they alone prove nothing. */
    return complete ? SIGNAL_COUNT + __builtin_popcount(found)
                    : __builtin_popcount(found & ~DATA_LINES);
}
