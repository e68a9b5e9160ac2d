#include "host/judge/capture/channel_sets.h"

#include <string.h>

#define EDGES_LOOKED_AT (1 << 18)

/* Candidates ride on the data lines, which a serial bus leaves free: clocks first, then data. */
#define CLOCK_CARRIER(i) SIGNAL_BIT(SIGNAL_D0 + (i))
#define DATA_CARRIER(i) SIGNAL_BIT(SIGNAL_D0 + MAX_CANDIDATES + (i))

static void promote(struct candidates *list, int place)
{
    struct candidate promoted = {list->of[place].channel, list->of[0].score + 1};
    for (; place > 0; place--) {
        list->of[place] = list->of[place - 1];
    }
    list->of[0] = promoted;
}

static bool is_called(const struct capture *capture, int channel, const char *word)
{
    const char *name = capture->channel_names[channel];
    const char *dot = strrchr(name, '.');
    return g_regex_match_simple(word, dot ? dot : name, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

#define I2C_CLOCK "scl($|[^k])|i2c"
#define I2C_DATA "sda($|[^t])|i2c"

/* A display's SPI clock runs in whole words while it is selected. */
static bool clocks_whole_words(const GArray *edges, signal_set clock)
{
    const struct edge *all = (const struct edge *)edges->data;
    uint64_t clocks = 0;
    uint64_t whole = 0;
    uint64_t broken = 0;
    for (guint i = 1; i < edges->len; i++) {
        signal_set rose = all[i].levels & ~all[i - 1].levels;
        clocks += rose & clock && !(all[i].levels & LINE(CS));
        if (rose & LINE(CS) && clocks > 0) {
            *(clocks % 8 == 0 || clocks % 9 == 0 ? &whole : &broken) += 1;
            clocks = 0;
        }
    }
    return whole + broken > 0 ? whole >= 3 * broken : clocks >= 8;
}

/* One rise may be the clock going to its idle level. */
static bool rests_while_deselected(const GArray *edges, signal_set clock)
{
    const struct edge *all = (const struct edge *)edges->data;
    int rises = 0;
    for (guint i = 1; i < edges->len && rises < 2; i++) {
        rises += all[i].levels & ~all[i - 1].levels & clock && all[i].levels & LINE(CS);
    }
    return rises < 2;
}

static bool moves_while_selected(const GArray *edges, signal_set line)
{
    const struct edge *all = (const struct edge *)edges->data;
    for (guint i = 1; i < edges->len; i++) {
        if ((all[i].levels ^ all[i - 1].levels) & line && !(all[i].levels & LINE(CS))) {
            return true;
        }
    }
    return false;
}

static GArray *first_edges(struct capture *capture, const struct channel_map *chosen,
                           const struct candidates lists[SIGNAL_COUNT], GError **error)
{
    struct channel_map map;
    channel_map_clear(&map);
    const struct candidates *selects = &lists[SIGNAL_CS];
    map.channel_of[SIGNAL_CS] =
        selects->count > 0 ? selects->of[0].channel : chosen->channel_of[SIGNAL_CS];
    map.inverted = chosen->inverted & LINE(CS);
    for (int i = 0; i < lists[SIGNAL_SCK].count; i++) {
        map.channel_of[SIGNAL_D0 + i] = lists[SIGNAL_SCK].of[i].channel;
    }
    for (int i = 0; i < lists[SIGNAL_MOSI].count; i++) {
        map.channel_of[SIGNAL_D0 + MAX_CANDIDATES + i] = lists[SIGNAL_MOSI].of[i].channel;
    }
    int64_t end_ps = 0;
    return capture_first_edges(capture, &map, EDGES_LOOKED_AT, &end_ps, error);
}

/* Puts first the likeliest of those that behave, unless an equal behaves too. Bit n is place n. */
static void prefer(struct candidates *list, unsigned behaving, unsigned matching)
{
    unsigned best = behaving & matching ? behaving & matching : behaving ? behaving : matching;
    if (!best) {
        return;
    }
    int place = __builtin_ctz(best);
    bool tied = best >> (place + 1) & 1 && list->of[place + 1].score == list->of[place].score;
    if (!tied) {
        promote(list, place);
    }
}

static unsigned places_called(const struct capture *capture, const struct candidates *list,
                              const char *word, bool called)
{
    unsigned places = 0;
    for (int i = 0; i < list->count; i++) {
        places |= (unsigned)(is_called(capture, list->of[i].channel, word) == called) << i;
    }
    return places;
}

bool channel_sets_sort(struct capture *capture, enum bus bus, const struct channel_map *chosen,
                       struct candidates lists[SIGNAL_COUNT], GError **error)
{
    struct candidates *clocks = &lists[SIGNAL_SCK];
    struct candidates *data = &lists[SIGNAL_MOSI];
    if (!(bus_signals(bus) & LINE(SCK)) || (clocks->count < 2 && data->count < 2)) {
        return true;
    }
    g_autoptr(GArray) edges = first_edges(capture, chosen, lists, error);
    if (!edges) {
        return false;
    }
    unsigned clocking = 0;
    unsigned resting = 0;
    unsigned moving = 0;
    for (int i = 0; i < MAX_CANDIDATES; i++) {
        clocking |= (unsigned)(i < clocks->count && clocks_whole_words(edges, CLOCK_CARRIER(i)))
                    << i;
        resting |= (unsigned)rests_while_deselected(edges, CLOCK_CARRIER(i)) << i;
        moving |= (unsigned)(i < data->count && moves_while_selected(edges, DATA_CARRIER(i))) << i;
    }
    /* SCL goes with SDA, so beside a second pair they are more likely another device's. */
    bool two_pairs = places_called(capture, data, I2C_DATA, true) &&
                     places_called(capture, data, I2C_DATA, false);
    prefer(clocks, clocking & resting ? clocking & resting : clocking,
           two_pairs ? places_called(capture, clocks, I2C_CLOCK, false) : 0);
    int clock = clocks->count > 0 ? clocks->of[0].channel : chosen->channel_of[SIGNAL_SCK];
    bool like_i2c = clock != NO_CHANNEL && is_called(capture, clock, I2C_CLOCK);
    prefer(data, moving, two_pairs ? places_called(capture, data, I2C_DATA, like_i2c) : 0);
    return true;
}
