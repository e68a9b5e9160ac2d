#include "host/judge/identify/probes.h"

#include "host/judge/capture/channel_names.h"
#include "host/judge/capture/format.h"

#include <stdlib.h>

#define PHASES_IN_A_PAUSE 8

/* The signals that carry channels through a stream here: none is special to a reader. */
static const enum signal carriers[MAX_PROBES] = {0,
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

struct tally {
    struct activity *of;
    size_t count;
    uint64_t edges_left;
    bool started;
    signal_set levels;
};

static bool count_changes(void *context, const struct edge *edges, size_t count)
{
    struct tally *tally = context;
    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        signal_set changed = tally->started ? edge->levels ^ tally->levels : 0;
        for (size_t i = 0; i < tally->count; i++) {
            tally->of[i].starts_high |= !tally->started && edge->levels >> carriers[i] & 1;
            tally->of[i].changes += changed >> carriers[i] & 1;
        }
        tally->started = true;
        tally->levels = edge->levels;
    }
    tally->edges_left -= MIN(count, tally->edges_left);
    return tally->edges_left > 0;
}

static int by_channel(const void *a, const void *b)
{
    return ((const struct activity *)a)->channel - ((const struct activity *)b)->channel;
}

static int by_changes(const void *a, const void *b)
{
    uint64_t first = ((const struct activity *)a)->changes;
    uint64_t second = ((const struct activity *)b)->changes;
    return first == second ? by_channel(a, b) : first > second ? -1 : 1;
}

static void add_channels(const struct capture *capture, bool known, GArray *census)
{
    for (int channel = 0; channel < MAX_CHANNELS && census->len < MAX_SAMPLED_CHANNELS; channel++) {
        const char *name = capture->channel_names[channel];
        if (name && channel_name_is_known(name) == known) {
            g_array_append_vals(census, &(struct activity){channel}, 1);
        }
    }
}

GArray *channel_census(struct capture *capture, uint64_t most_edges, GError **error)
{
    g_autoptr(GArray) census = g_array_new(false, false, sizeof(struct activity));
    add_channels(capture, true, census);
    add_channels(capture, false, census);
    g_array_sort(census, by_channel);
    for (guint done = 0; done < census->len; done += MAX_PROBES) {
        struct tally tally = {&g_array_index(census, struct activity, done),
                              MIN(census->len - done, MAX_PROBES), most_edges};
        struct channel_map map;
        channel_map_clear(&map);
        for (size_t i = 0; i < tally.count; i++) {
            map.channel_of[carriers[i]] = tally.of[i].channel;
        }
        int64_t end_ps = 0;
        if (!capture_stream(capture, &map, (struct edge_sink){count_changes, &tally}, &end_ps,
                            error)) {
            return NULL;
        }
    }
    return g_steal_pointer(&census);
}

static void add_probe(struct probes *probes, int channel, bool inverted)
{
    if (channel != NO_CHANNEL && probes->count < MAX_PROBES &&
        channel_map_signal_on(&probes->carriers, channel) < 0) {
        enum signal carrier = carriers[probes->count];
        probes->carriers.channel_of[carrier] = channel;
        probes->carriers.inverted |= inverted ? SIGNAL_BIT(carrier) : 0;
        probes->of[probes->count++] = (struct probe){channel, SIGNAL_BIT(carrier)};
    }
}

/* A line rests in its longest pause. One that makes no pause is taken to start at rest. */
static void measure_probe(const GArray *all, struct probe *probe)
{
    const struct edge *edges = (const struct edge *)all->data;
    int64_t shortest_ps[2] = {INT64_MAX, INT64_MAX};
    int64_t longest_ps[2] = {0};
    int64_t changed_ps = 0;
    for (guint i = 1; i < all->len; i++) {
        if (!((edges[i].levels ^ edges[i - 1].levels) & probe->bit)) {
            continue;
        }
        bool was_high = edges[i - 1].levels & probe->bit;
        if (probe->changes++ > 0) {
            shortest_ps[was_high] = MIN(shortest_ps[was_high], edges[i].at_ps - changed_ps);
            longest_ps[was_high] = MAX(longest_ps[was_high], edges[i].at_ps - changed_ps);
        }
        changed_ps = edges[i].at_ps;
    }
    bool longer = longest_ps[1] > longest_ps[0];
    bool pauses = longest_ps[longer] / PHASES_IN_A_PAUSE > longest_ps[!longer];
    probe->shortest_low_ps = shortest_ps[0];
    probe->rests_high = pauses ? longer : all->len > 0 && edges[0].levels & probe->bit;
}

static int busiest_first(const void *a, const void *b)
{
    const struct probe *first = a;
    const struct probe *second = b;
    return by_changes(&(struct activity){first->channel, .changes = first->changes},
                      &(struct activity){second->channel, .changes = second->changes});
}

bool probes_read(struct capture *capture, const struct channel_map *fixed, size_t skipped,
                 struct probes *probes, GError **error)
{
    *probes = (struct probes){0};
    channel_map_clear(&probes->carriers);
    g_autoptr(GArray) census = channel_census(capture, SAMPLED_EDGES, error);
    if (!census) {
        return false;
    }
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        add_probe(probes, fixed->channel_of[signal], fixed->inverted & SIGNAL_BIT(signal));
    }
    g_array_sort(census, by_changes);
    for (size_t i = skipped; i < census->len; i++) {
        add_probe(probes, g_array_index(census, struct activity, i).channel, false);
    }
    probes->edges =
        capture_first_edges(capture, &probes->carriers, SAMPLED_EDGES, &probes->end_ps, error);
    for (size_t i = 0; i < probes->count && probes->edges; i++) {
        measure_probe(probes->edges, &probes->of[i]);
    }
    qsort(probes->of, probes->count, sizeof probes->of[0], busiest_first);
    return probes->edges;
}

void probes_clear(struct probes *probes)
{
    g_clear_pointer(&probes->edges, g_array_unref);
}

bool latch_acts(const struct latch *latch, signal_set before, signal_set after)
{
    signal_set selecting = latch->selects_high ? before : ~before;
    return (before ^ after) & latch->clock->bit & (latch->on_fall ? before : after) &&
           (!latch->select || selecting & latch->select->bit);
}

struct follower {
    uint64_t clocks; /* of the present spell */
    bool has_changed;
    bool latched_high;
};

static void follow_clock(struct habit *habit, struct follower *follower, bool high, bool is_first)
{
    habit->at_level[high]++;
    habit->flips += !is_first && high != follower->latched_high;
    follower->latched_high = high;
    follower->clocks++;
}

static void end_spell(struct habit *habit, struct follower *follower, bool was_high)
{
    if (follower->has_changed && follower->clocks > 0) {
        habit->spells[was_high]++;
        habit->whole_words[was_high] += follower->clocks % 8 == 0 || follower->clocks % 9 == 0;
        habit->nine_bit_words[was_high] += follower->clocks % 9 == 0;
    }
    follower->has_changed = true;
    follower->clocks = 0;
}

struct habits probes_watch(const struct probes *probes, const struct latch *latch,
                           uint64_t stray_clocks)
{
    struct habits habits = {0};
    struct follower followers[MAX_PROBES] = {0};
    const struct edge *edges = (const struct edge *)probes->edges->data;
    for (guint next = 1; next < probes->edges->len; next++) {
        signal_set before = edges[next - 1].levels;
        bool acts = latch_acts(latch, before, edges[next].levels);
        habits.clocks += acts;
        for (size_t i = 0; i < probes->count; i++) {
            struct habit *habit = &habits.of[i];
            bool was_high = before & probes->of[i].bit;
            if (acts) {
                follow_clock(habit, &followers[i], was_high, habits.clocks == 1);
            }
            if (!((before ^ edges[next].levels) & probes->of[i].bit)) {
                continue;
            }
            if (!was_high && habits.clocks <= stray_clocks) {
                habit->rose_ps = edges[next].at_ps;
                habit->pulsed = followers[i].has_changed;
            }
            end_spell(habit, &followers[i], was_high);
        }
    }
    return habits;
}
