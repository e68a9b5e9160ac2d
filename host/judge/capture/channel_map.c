#include "host/judge/capture/channel_map.h"

#include "host/judge/capture/channel_choices.h"
#include "host/judge/capture/channel_names.h"
#include "host/judge/capture/channel_sets.h"

#include <string.h>

static void add_candidate(struct candidates *list, struct candidate new)
{
    int place = MIN(list->count, MAX_CANDIDATES);
    for (; place > 0 && list->of[place - 1].score < new.score; place--) {
        if (place < MAX_CANDIDATES) {
            list->of[place] = list->of[place - 1];
        }
    }
    if (place < MAX_CANDIDATES) {
        list->of[place] = new;
        list->count = MIN(list->count + 1, MAX_CANDIDATES);
    }
}

/* For each signal that the user left open, the channels whose names suit it. */
static void find_candidates(const struct capture *capture, enum bus bus, bool borrowing,
                            const struct channel_map *chosen, struct candidates lists[SIGNAL_COUNT])
{
    signal_set settled = channel_map_signals(chosen) | chosen->dropped;
    for (int channel = 0; channel < MAX_CHANNELS; channel++) {
        const char *name = capture->channel_names[channel];
        if (!name || channel_map_signal_on(chosen, channel) >= 0) {
            continue;
        }
        const char *path = capture->channel_paths[channel];
        struct name_match match = channel_name_match(path ? path : name, bus, borrowing);
        if (match.score != NO_MATCH && !(settled & SIGNAL_BIT(match.signal))) {
            add_candidate(&lists[match.signal], (struct candidate){channel, match.score});
        }
    }
}

static void take_first(const struct candidates lists[SIGNAL_COUNT], struct channel_map *map)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        const struct candidates *list = &lists[signal];
        map->channel_of[signal] = list->count > 0 ? list->of[0].channel : map->channel_of[signal];
        map->passed_over[signal] = list->count > 1 ? list->of[1].channel : NO_CHANNEL;
    }
}

static bool refuse_clash(const struct capture *capture, enum signal signal,
                         const struct candidates *list, GError **error)
{
    int first = list->of[0].channel;
    int second = list->of[1].channel;
    return input_error(error,
                       "%s: channels %d '%s' and %d '%s' could both be %s; choose one, as with "
                       "--map %s=%d",
                       capture->path, first, capture->channel_names[first], second,
                       capture->channel_names[second], signal_name(signal), signal_name(signal),
                       first);
}

bool channel_map_build_for(struct capture *capture, enum bus bus, signal_set extra_pins,
                           char *const *choices, struct channel_map *map, GError **error)
{
    struct candidates lists[SIGNAL_COUNT] = {0};
    if (!channel_choices_apply(capture, bus, choices, map, error)) {
        return false;
    }
    find_candidates(capture, bus, true, map, lists);
    if (!(extra_pins & LINE(BUSY))) {
        lists[SIGNAL_BUSY].count = 0;
    }
    if (!channel_sets_sort(capture, bus, map, lists, error)) {
        return false;
    }
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        struct candidates *list = &lists[signal];
        if (list->count < 2 || list->of[0].score != list->of[1].score) {
            continue;
        }
        if ((bus_signals(bus) | extra_pins) & SIGNAL_BIT(signal)) {
            return refuse_clash(capture, (enum signal)signal, list, error);
        }
        list->count = 0;
    }
    take_first(lists, map);
    return true;
}

bool channel_map_build(struct capture *capture, enum bus bus, char *const *choices,
                       struct channel_map *map, GError **error)
{
    return channel_map_build_for(capture, bus, ~(signal_set)0, choices, map, error);
}

int channel_map_fitness(const struct capture *capture, enum bus bus, char *const *choices)
{
    struct channel_map map;
    struct candidates lists[SIGNAL_COUNT] = {0};
    /* Names cannot tell three wires from four whose D/C has no probe, unless a bench gave them. */
    if ((bus == BUS_SPI3 && !capture->bench.present) ||
        !channel_choices_apply(capture, bus, choices, &map, NULL)) {
        return 0;
    }
    find_candidates(capture, bus, false, &map, lists);
    take_first(lists, &map);
    signal_set found = channel_map_signals(&map) & bus_signals(bus);
    bool complete = !(bus_needed_signals(bus) & ~found);

    /* D0 to D7 are also what sigrok calls probes that have no name, so they alone prove nothing. */
    return complete ? SIGNAL_COUNT + __builtin_popcount(found)
                    : __builtin_popcount(found & ~DATA_LINES);
}

struct channel_map channel_map_without_probe_numbers(const struct channel_map *map,
                                                     const struct channel_map *chosen)
{
    struct channel_map sure = *map;
    signal_set named = channel_map_signals(map) & ~(chosen ? channel_map_signals(chosen) : 0);
    for (int bit = SIGNAL_D0; bit <= SIGNAL_D7 && !(named & (LINE(WR) | LINE(E))); bit++) {
        sure.channel_of[bit] = chosen ? chosen->channel_of[bit] : NO_CHANNEL;
    }
    return sure;
}

struct short_text channel_map_word(const struct capture *capture, int channel)
{
    struct short_text word;
    const char *name = capture->channel_names[channel];
    size_t size = strspn(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_./");
    if (size > 0 && !name[size] && size < sizeof word.text &&
        channel_named(capture, name) == channel) {
        g_strlcpy(word.text, name, sizeof word.text);
    } else {
        g_snprintf(word.text, sizeof word.text, "%d", channel);
    }
    return word;
}

static void remark_on_bit_order(const struct capture *capture, const struct channel_map *map,
                                struct notes *remarks)
{
    int lowest = map->channel_of[SIGNAL_D0];
    int highest = map->channel_of[SIGNAL_D7];
    if (highest == NO_CHANNEL || lowest != highest + 7 || !capture->in_ascending_vector[lowest]) {
        return;
    }
    g_autoptr(GString) reversed = g_string_new(NULL);
    for (int bit = 0; bit < 8; bit++) {
        g_string_append_printf(reversed, "%sd%d=%d", bit ? "," : "", bit, highest + bit);
    }
    notes_add(remarks,
              "the data bus is declared in ascending order, so %s, which is taken as d0, is the "
              "most significant bit of its values; to take the values as the bytes, add --map %s",
              capture->channel_names[lowest], reversed->str);
}

void channel_map_remark(const struct capture *capture, const struct channel_map *map,
                        struct notes *remarks)
{
    for (size_t i = 0; i < capture->remarks.count; i++) {
        notes_add(remarks, "%s", capture->remarks.items[i].text);
    }
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int other = map->passed_over[signal];
        const char *name = signal_name((enum signal)signal);
        if (other != NO_CHANNEL && (signal == SIGNAL_D0 || signal > SIGNAL_D7)) {
            notes_add(remarks, "%s is taken to be '%s' and not '%s'; --map %s=%s takes the other",
                      name, capture->channel_names[map->channel_of[signal]],
                      capture->channel_names[other], name, channel_map_word(capture, other).text);
        }
    }
    remark_on_bit_order(capture, map, remarks);
}
