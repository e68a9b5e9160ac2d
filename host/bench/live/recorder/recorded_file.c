#include "host/bench/live/recorder/recorded_file.h"

#include <string.h>

#include "host/judge/capture/channel_choices.h"
#include "host/judge/capture/sample_grid.h"

/* Exports print their times to a nanosecond or better. */
#define ROUNDING_PS PS_PER_NS
/* So many different gaps between edges are not all multiples of two samples by chance. */
#define GAPS_THAT_SHOW_THE_RATE 16
#define MOST_CHANNELS_LISTED 32

struct resampler {
    const struct recorded_probe *probes;
    struct acquisition acquisition;
    GArray *changes;
    int64_t first_edge_ps; /* an export may begin between two samples, so the grid hangs on this */
    uint64_t first_edge_sample;
    uint64_t gaps[GAPS_THAT_SHOW_THE_RATE];
    size_t gap_count;
    bool off_grid;
};

/*
 * Where the channels are "D0", "D4" and so on, a number is the one in the name: a file may hold
 * only some of the analyzer's channels. Otherwise it is a place in the file.
 */
static int channel_numbered(const struct capture *capture, guint64 number)
{
    const char *first = NULL;
    int found = NO_CHANNEL;
    for (int channel = 0; channel < MAX_CHANNELS; channel++) {
        const char *name = capture->channel_names[channel];
        if (!name) {
            continue;
        }
        first = first ? first : name;
        size_t size = strcspn(first, "0123456789");
        guint64 in_name = 0;
        if (strncmp(name, first, size) != 0 ||
            !g_ascii_string_to_unsigned(name + size, 10, 0, G_MAXINT, &in_name, NULL)) {
            return capture->channel_names[number] ? (int)number : NO_CHANNEL;
        }
        found = in_name == number ? channel : found;
    }
    return found;
}

static bool refuse_channel(const struct capture *capture, const char *wanted, GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (int channel = 0, count = 0; channel < MAX_CHANNELS && count < MOST_CHANNELS_LISTED;
         channel++) {
        if (capture->channel_names[channel]) {
            g_string_append_printf(list, "%s'%s'", count++ ? ", " : "",
                                   capture->channel_names[channel]);
        }
    }
    return bench_error(error, "the capture has no channel '%s', but %s; mend the bench file",
                       wanted, list->str);
}

static bool map_probe(const struct capture *capture, const struct recorded_probe *probe,
                      struct channel_map *map, GError **error)
{
    guint64 number = 0;
    int channel = channel_named(capture, probe->channel);
    if (channel == NO_CHANNEL &&
        g_ascii_string_to_unsigned(probe->channel, 10, 0, MAX_CHANNELS - 1, &number, NULL)) {
        channel = channel_numbered(capture, number);
    }
    if (channel == NO_CHANNEL) {
        return refuse_channel(capture, probe->channel, error);
    }
    int other = channel_map_signal_on(map, channel);
    map->channel_of[probe->signal] = channel;
    return other < 0 || bench_error(error, "%s and %s are on the same channel; give each its own",
                                    signal_name((enum signal)other), signal_name(probe->signal));
}

static void note_gap(struct resampler *resampler, uint64_t gap)
{
    for (size_t i = 0; i < resampler->gap_count; i++) {
        if (resampler->gaps[i] == gap) {
            return;
        }
    }
    resampler->gaps[resampler->gap_count++] = gap;
}

static uint64_t place_edge(struct resampler *resampler, int64_t at_ps)
{
    const GArray *changes = resampler->changes;
    uint64_t rate_hz = resampler->acquisition.rate_hz;
    int64_t error = 0;
    if (changes->len == 1) {
        resampler->first_edge_ps = at_ps;
        resampler->first_edge_sample = (uint64_t)MAX(sample_near(at_ps, rate_hz, &error), 1);
        return resampler->first_edge_sample;
    }
    uint64_t previous = g_array_index(changes, struct sample_change, changes->len - 1).sample;
    uint64_t sample = resampler->first_edge_sample +
                      (uint64_t)sample_near(at_ps - resampler->first_edge_ps, rate_hz, &error);
    resampler->off_grid |= sample <= previous || ABS(error) / (int64_t)rate_hz > ROUNDING_PS;
    if (resampler->gap_count < GAPS_THAT_SHOW_THE_RATE) {
        note_gap(resampler, sample - previous);
    }
    return sample;
}

static bool take_edges(void *context, const struct edge *edges, size_t count)
{
    struct resampler *resampler = context;
    GArray *changes = resampler->changes;
    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        struct sample_change change = {changes->len ? place_edge(resampler, edge->at_ps) : 0};
        for (uint32_t rest = resampler->acquisition.channels; rest; rest &= rest - 1) {
            int probe = __builtin_ctz(rest);
            change.levels |= (uint64_t)(edge->levels >> resampler->probes[probe].signal & 1)
                             << probe;
        }
        g_array_append_val(changes, change);
    }
    return !resampler->off_grid && changes->len <= ANALYZER_MAX_CHANGES;
}

static bool refuse_rate(const struct capture *capture, uint64_t rate_hz, GError **error)
{
    return bench_error(error, "the capture was sampled at %s, not at the %s asked for",
                       rate_text((double)PS_PER_S / (double)capture->sample_period_ps).text,
                       rate_text((double)rate_hz).text);
}

static bool check_samples(const struct capture *capture, const struct resampler *resampler,
                          GError **error)
{
    uint64_t rate_hz = resampler->acquisition.rate_hz;
    if (resampler->changes->len > ANALYZER_MAX_CHANGES) {
        return bench_error(error, "the capture has over %d edges: is a probe floating?",
                           ANALYZER_MAX_CHANGES);
    }
    if (capture->lost_levels) {
        return bench_error(error, "samples were lost: %s", capture->lost_levels);
    }
    if (resampler->off_grid) {
        return bench_error(error,
                           "the capture's edges do not lie on samples at %s: the rate is not as "
                           "set, or the file's times have too few digits",
                           rate_text((double)rate_hz).text);
    }
    return resampler->gap_count < GAPS_THAT_SHOW_THE_RATE ||
           2 * capture->sample_period_ps < 3 * sample_period_ps_at(rate_hz) ||
           refuse_rate(capture, rate_hz, error);
}

/* The rate is given only to a file that needs it, since it would hide the file's own. */
static struct capture *open_file(const char *path, uint64_t rate_hz, GError **error)
{
    g_autoptr(GError) cause = NULL;
    struct capture *capture = capture_open(path, 0, NULL);
    capture = capture ? capture : capture_open(path, rate_hz, &cause);
    if (!capture) {
        error_set(error, EXIT_BENCH_ERROR, "%s", cause->message);
    }
    return capture;
}

bool recorded_file_read(const char *path, const struct recorded_probe *probes,
                        struct acquisition acquisition, struct samples *samples, GError **error)
{
    g_autoptr(capture_t) capture = open_file(path, acquisition.rate_hz, error);
    if (!capture) {
        return false;
    }
    if (!capture->rate_inferred &&
        capture->sample_period_ps != sample_period_ps_at(acquisition.rate_hz)) {
        return refuse_rate(capture, acquisition.rate_hz, error);
    }
    struct channel_map map;
    channel_map_clear(&map);
    for (uint32_t rest = acquisition.channels; rest; rest &= rest - 1) {
        if (!map_probe(capture, &probes[__builtin_ctz(rest)], &map, error)) {
            return false;
        }
    }
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(struct sample_change));
    g_autoptr(GError) cause = NULL;
    struct resampler resampler = {probes, acquisition, changes};
    int64_t end_ps = 0;
    if (!capture_stream(capture, &map, (struct edge_sink){take_edges, &resampler}, &end_ps,
                        &cause)) {
        return bench_error(error, "%s", cause->message);
    }
    if (!check_samples(capture, &resampler, error)) {
        return false;
    }
    int64_t unused = 0;
    uint64_t last =
        changes->len ? g_array_index(changes, struct sample_change, changes->len - 1).sample : 0;
    samples->count = MAX((uint64_t)sample_near(end_ps, acquisition.rate_hz, &unused), last + 1);
    samples->changes = g_array_steal(changes, &samples->change_count);
    samples->warning = g_strdup(capture->lost_end);
    return true;
}
