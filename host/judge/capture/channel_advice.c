#include "host/judge/capture/channel_advice.h"

#include "host/judge/capture/format.h"

#include <inttypes.h>

/* The signals that carry channels through a stream here: none is special to a reader. */
static const enum signal carriers[] = {0,
                                       1,
                                       2,
                                       3,
                                       4,
                                       5,
                                       6,
                                       7,
                                       SIGNAL_DC,
                                       SIGNAL_RES,
                                       SIGNAL_RD,
                                       SIGNAL_RW,
                                       SIGNAL_MOSI,
                                       SIGNAL_BUSY,
                                       SIGNAL_VDD_EN,
                                       SIGNAL_VCC_EN,
                                       SIGNAL_MARK};

struct activity {
    int channel;
    bool starts_high;
    uint64_t edges;
    uint64_t clocked[2]; /* how many clocks found it low, and high */
    bool taken;
};

struct tally {
    struct activity *of[COUNT_OF(carriers)]; /* the first is the clock, if that is known */
    size_t count;
    bool clock_rises;
    bool started;
    signal_set levels;
};

static bool count_edges(void *context, const struct edge *edges, size_t count)
{
    struct tally *tally = context;
    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        signal_set changed = tally->started ? edge->levels ^ tally->levels : 0;
        bool clocked = changed & 1 && (edge->levels & 1) == tally->clock_rises;
        for (size_t i = 0; i < tally->count; i++) {
            struct activity *activity = tally->of[i];
            activity->starts_high |= !tally->started && edge->levels >> carriers[i] & 1;
            activity->edges += changed >> carriers[i] & 1;
            activity->clocked[tally->levels >> carriers[i] & 1] += clocked;
        }
        tally->started = true;
        tally->levels = edge->levels;
    }
    return true;
}

static bool run_tally(struct capture *capture, struct tally *tally, GError **error)
{
    struct channel_map map;
    channel_map_clear(&map);
    for (size_t i = 0; i < tally->count; i++) {
        *tally->of[i] = (struct activity){tally->of[i]->channel, .taken = tally->of[i]->taken};
        map.channel_of[carriers[i]] = tally->of[i]->channel;
    }
    int64_t end_ps = 0;
    return capture_stream(capture, &map, (struct edge_sink){count_edges, tally}, &end_ps, error);
}

struct guess {
    struct activity all[MAX_SAMPLED_CHANNELS];
    size_t count;
    struct channel_map map;
};

enum habit {
    ANY_HABIT,
    LOW_WHEN_CLOCKED,
    HIGH_WHEN_CLOCKED,
    BOTH_WHEN_CLOCKED
};

static enum habit habit_of(const struct activity *activity)
{
    return (activity->clocked[0] ? LOW_WHEN_CLOCKED : 0) |
           (activity->clocked[1] ? HIGH_WHEN_CLOCKED : 0);
}

/* Gives the signal the busiest or the quietest of the free, active channels with this habit. */
static void assign(struct guess *guess, enum signal signal, enum habit habit, bool busiest)
{
    struct activity *best = NULL;
    for (struct activity *next = guess->all; next < guess->all + guess->count; next++) {
        if (!next->taken && next->edges > 0 && (habit == ANY_HABIT || habit == habit_of(next)) &&
            (!best || (busiest ? next->edges > best->edges : next->edges < best->edges))) {
            best = next;
        }
    }
    if (best && guess->map.channel_of[signal] == NO_CHANNEL) {
        best->taken = true;
        guess->map.channel_of[signal] = best->channel;
    }
}

static bool watch_at_clocks(struct capture *capture, struct guess *guess, enum signal clock,
                            GError **error)
{
    struct activity named = {guess->map.channel_of[clock]};
    struct tally tally = {{&named}, 1, clock != SIGNAL_E};
    for (size_t i = 0; i < guess->count && tally.count < COUNT_OF(carriers); i++) {
        if (!guess->all[i].taken && guess->all[i].edges > 0) {
            tally.of[tally.count++] = &guess->all[i];
        }
    }
    return named.channel == NO_CHANNEL || run_tally(capture, &tally, error);
}

/* The clock is the busiest line. At its edges CS is always low, and reset always high. */
static bool guess_signals(struct capture *capture, enum bus bus, struct guess *guess,
                          GError **error)
{
    static const enum signal clocks[BUS_COUNT] = {[BUS_SPI] = SIGNAL_SCK,
                                                  [BUS_SPI3] = SIGNAL_SCK,
                                                  [BUS_8080] = SIGNAL_WR,
                                                  [BUS_6800] = SIGNAL_E,
                                                  [BUS_I2C] = SIGNAL_SCL};
    assign(guess, clocks[bus], ANY_HABIT, true);
    if (!watch_at_clocks(capture, guess, clocks[bus], error)) {
        return false;
    }
    assign(guess, SIGNAL_RES, HIGH_WHEN_CLOCKED, false);
    if (bus == BUS_I2C) {
        assign(guess, SIGNAL_SDA, BOTH_WHEN_CLOCKED, true);
        return true;
    }
    assign(guess, SIGNAL_CS, LOW_WHEN_CLOCKED, true);
    if (bus_is_spi(bus)) {
        assign(guess, SIGNAL_MOSI, BOTH_WHEN_CLOCKED, true);
    }
    if (bus == BUS_SPI3) {
        return true;
    }
    assign(guess, SIGNAL_DC, BOTH_WHEN_CLOCKED, bus == BUS_SPI);
    for (size_t i = 0, bit = 0; i < guess->count && bit < 8 && bus != BUS_SPI; i++) {
        if (!guess->all[i].taken && habit_of(&guess->all[i]) == BOTH_WHEN_CLOCKED) {
            guess->map.channel_of[SIGNAL_D0 + bit++] = guess->all[i].channel;
        }
    }
    return true;
}

static char *listing_of(const struct capture *capture, const struct guess *guess)
{
    GString *text = g_string_new(NULL);
    for (const struct activity *next = guess->all; next < guess->all + guess->count; next++) {
        g_string_append_printf(text, "\n  %2d  %-20s ", next->channel,
                               capture->channel_names[next->channel]);
        if (next->edges > 0) {
            g_string_append_printf(text, "%" PRIu64 " edges, ", next->edges);
        }
        g_string_append_printf(text, "%s %s", next->edges ? "starts" : "always",
                               next->starts_high ? "high" : "low");
    }
    return g_string_free(text, false);
}

static char *suggestion_of(enum bus bus, const struct channel_map *map)
{
    if (bus_needed_signals(bus) & ~LINE(DC) & ~channel_map_signals(map)) {
        return NULL;
    }
    GString *text = g_string_new(NULL);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (map->channel_of[signal] != NO_CHANNEL) {
            g_string_append_printf(text, "%s%s=%d", text->len ? "," : "",
                                   signal_name((enum signal)signal), map->channel_of[signal]);
        }
    }
    return g_string_free(text, false);
}

bool channel_advice(struct capture *capture, enum bus bus, const struct channel_map *map,
                    struct channel_advice *advice, GError **error)
{
    /* Without a strobe beside them, D0 to D7 are more likely probes than a data bus. */
    struct guess guess = {.map = *map};
    bool strobe_named = channel_map_signals(map) & (LINE(WR) | LINE(E));
    for (int bit = 0; bit < 8 && !strobe_named; bit++) {
        guess.map.channel_of[SIGNAL_D0 + bit] = NO_CHANNEL;
    }
    for (int channel = 0; channel < MAX_CHANNELS && guess.count < COUNT_OF(guess.all); channel++) {
        if (capture->channel_names[channel]) {
            bool taken = channel_map_signal_on(&guess.map, channel) >= 0;
            guess.all[guess.count++] = (struct activity){channel, .taken = taken};
        }
    }
    for (size_t done = 0; done < guess.count;) {
        struct tally tally = {0};
        while (done < guess.count && tally.count < COUNT_OF(carriers)) {
            tally.of[tally.count++] = &guess.all[done++];
        }
        if (!run_tally(capture, &tally, error)) {
            return false;
        }
    }
    if (!guess_signals(capture, bus, &guess, error)) {
        return false;
    }
    bool adds = channel_map_signals(&guess.map) & ~channel_map_signals(map);
    *advice = (struct channel_advice){listing_of(capture, &guess),
                                      adds ? suggestion_of(bus, &guess.map) : NULL};
    return true;
}
