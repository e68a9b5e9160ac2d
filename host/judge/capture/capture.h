/* A capture file of any format, as named channels and a stream of edges that can be run again. */
#pragma once

#include "decoders/analysis/analysis.h"
#include "host/base/error.h"

#define MAX_CHANNELS 8192
#define NO_CHANNEL (-1)

/* What the bench that made a capture says about it. Other captures have all zeros here. */
struct bench_notes {
    bool present;
    bool emulated;
    int64_t skew_ps;
    struct contention contention;
};

typedef struct capture {
    char *path;
    char *channel_names[MAX_CHANNELS]; /* NULL where the file has no such channel */
    char *channel_paths[MAX_CHANNELS]; /* in a simulation: the name with its scopes before it */
    bool in_ascending_vector[MAX_CHANNELS]; /* such as db[0:7], whose bit order is open */
    GStrv wanted_names;                     /* what the user called channels by; may be NULL */
    struct notes remarks;                   /* what the reader passed over */
    int64_t sample_period_ps;               /* rounded up */
    bool rate_inferred;                     /* from the times of the edges */
    int64_t origin_ps;                      /* what the file calls the time of its start */
    const char *lost_end;                   /* a sign that the file was cut short, or NULL */
    char *lost_levels;    /* after a stream: where a level that matters is unknown, or NULL */
    int64_t lost_from_ps; /* the time of that, as soon as the stream reaches it; or INT64_MAX */
    struct bench_notes bench;
    const struct capture_format *format;
    void *reader; /* the format's own */
} capture_t;

/* Which channel carries each signal, or NO_CHANNEL. */
struct channel_map {
    int channel_of[SIGNAL_COUNT];
    signal_set inverted;           /* the channel shows the opposite of the pin */
    signal_set dropped;            /* the user said that there is no such probe */
    int passed_over[SIGNAL_COUNT]; /* the next best channel, where there was a choice */
};

/* Takes the next edges, and returns false to end the stream early. */
struct edge_sink {
    bool (*take)(void *context, const struct edge *edges, size_t count);
    void *context;
};

/* Appends to an array of struct edge. */
struct edge_sink edge_sink_into(GArray *edges);

/* `samplerate_hz` overrides the file's own, unless it is 0. */
struct capture *capture_open(const char *path, uint64_t samplerate_hz, GError **error);

/* The same, sure to keep the channels that the texts of --map name, however many the file has. */
struct capture *capture_open_for(const char *path, uint64_t samplerate_hz, char *const *choices,
                                 GError **error);
void capture_free(struct capture *capture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(capture_t, capture_free)

/* Runs from the beginning. `end_ps` is set if the sink took everything. */
bool capture_stream(struct capture *capture, const struct channel_map *map, struct edge_sink sink,
                    int64_t *end_ps, GError **error);

/* The first edges, up to a number. `end_ps` is the time up to which they tell the levels. */
GArray *capture_first_edges(struct capture *capture, const struct channel_map *map,
                            size_t most_edges, int64_t *end_ps, GError **error);

const char *capture_format_name(const struct capture *capture);

void channel_map_clear(struct channel_map *map);
signal_set channel_map_signals(const struct channel_map *map);
int channel_map_signal_on(const struct channel_map *map, int channel); /* -1 for none */

static inline int64_t sample_period_ps_at(uint64_t rate_hz)
{
    return (int64_t)(((uint64_t)PS_PER_S + rate_hz - 1) / rate_hz);
}

/* The first sample that is taken at or after this time. */
static inline uint64_t first_sample_from(int64_t time_ps, uint64_t rate_hz)
{
    __extension__ typedef unsigned __int128 product;
    return (uint64_t)(((product)time_ps * rate_hz + PS_PER_S - 1) / PS_PER_S);
}
