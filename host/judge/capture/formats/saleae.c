/*
 * A folder of Saleae Logic 2 binary exports, versions 0 and 1. Each digital_N.bin lists the times
 * at which channel N flips, as doubles in seconds.
 */
#include "host/judge/capture/timeline.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define TYPE_DIGITAL 0
#define NEVER INFINITY

struct saleae_reader {
    uint64_t channels;
    struct time_base base;
};

/* One channel's file, as far as it has been read. */
struct track {
    int channel;
    char *path;
    FILE *file;
    const char *fault;
    uint64_t version;
    uint64_t chunks_left;
    uint64_t flips_left;
    double rate_hz;
    double begin_s;
    double end_s;
    bool high;
    bool unknown; /* before its first chunk, and between two */
    bool chunk_starts_high;
    double next_s; /* of the next change */
};

struct tracks {
    int count;
    struct track of[MAX_SAMPLED_CHANNELS];
};

static void fail(struct track *track, const char *fault)
{
    track->fault = track->fault ? track->fault : fault;
    track->next_s = NEVER;
}

static uint64_t read_unsigned(struct track *track, size_t size)
{
    uint64_t value = 0;
    if (fread_unlocked(&value, size, 1, track->file) != 1) {
        fail(track, "truncated; copy or export it again");
    }
    return GUINT64_FROM_LE(value);
}

static double read_double(struct track *track)
{
    uint64_t bits = read_unsigned(track, sizeof bits);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    if (!(fabs(value) <= (double)PS_PER_S)) {
        fail(track, "damaged: a time is out of range; export it again");
        return 0;
    }
    return value;
}

static void read_chunk_header(struct track *track)
{
    uint64_t level = read_unsigned(track, sizeof(uint32_t));
    track->chunks_left--;
    track->chunk_starts_high = level;
    track->rate_hz = track->version == 1 ? read_double(track) : 0;
    track->begin_s = read_double(track);
    track->end_s = read_double(track);
    track->flips_left = read_unsigned(track, sizeof(uint64_t));
    if (level > 1 || track->end_s < track->begin_s) {
        fail(track, "damaged: its header makes no sense; export it again");
    }
}

static void plan_next_change(struct track *track)
{
    double previous_s = track->next_s;
    if (track->flips_left > 0) {
        track->next_s = read_double(track);
        if (track->next_s < previous_s) {
            fail(track, "damaged: its times go backwards; export it again");
        }
    } else if (track->chunks_left > 0) {
        track->next_s = MAX(track->end_s, previous_s);
    } else {
        track->next_s = NEVER;
        if (getc_unlocked(track->file) != EOF) {
            fail(track, "damaged: it is longer than its header says; export it again");
        }
    }
    track->next_s = track->fault ? NEVER : track->next_s;
}

static void take_change(struct track *track)
{
    if (track->unknown) {
        track->unknown = false;
        track->high = track->chunk_starts_high;
    } else if (track->flips_left > 0) {
        track->flips_left--;
        track->high = !track->high;
    } else {
        double ended_s = track->next_s;
        read_chunk_header(track);
        track->unknown = true;
        /* A chunk may begin with the sample after the last one's end. */
        bool seamless = (track->begin_s - ended_s) * track->rate_hz < 1.5;
        track->next_s = track->fault ? NEVER : seamless ? ended_s : track->begin_s;
        return;
    }
    plan_next_change(track);
}

static void open_track(struct track *track)
{
    char magic[8] = "";
    track->file = fopen(track->path, "rbe");
    if (!track->file) {
        fail(track, g_strerror(errno));
        return;
    }
    if (fread(magic, sizeof magic, 1, track->file) == 1 && memcmp(magic, SALEAE_MAGIC, 8) != 0) {
        fail(track, "not a binary export of Logic 2; from Logic 1, export CSV or VCD");
    }
    track->version = read_unsigned(track, sizeof(uint32_t));
    if (read_unsigned(track, sizeof(uint32_t)) != TYPE_DIGITAL || track->version > 1) {
        fail(track, "not a digital export of version 0 or 1; " SALEAE_EXPORT_ADVICE);
    }
    track->chunks_left = track->version == 1 ? read_unsigned(track, sizeof(uint64_t)) : 1;
    if (track->chunks_left == 0) {
        fail(track, "the capture is empty: it holds no samples; capture again");
    }
    read_chunk_header(track);
    track->unknown = true;
    track->next_s = track->fault ? NEVER : track->begin_s;
}

static void open_tracks(const struct capture *capture, uint64_t channels, struct tracks *tracks)
{
    for (; channels; channels &= channels - 1) {
        struct track *track = &tracks->of[tracks->count++];
        track->channel = __builtin_ctzll(channels);
        track->path = g_strdup_printf("%s/digital_%d.bin", capture->path, track->channel);
        open_track(track);
    }
}

static bool close_tracks(struct tracks *tracks, GError **error)
{
    bool sound = true;
    for (struct track *track = tracks->of; track < tracks->of + tracks->count; track++) {
        sound = sound && (!track->fault || input_error(error, "%s: %s", track->path, track->fault));
        if (track->file) {
            fclose(track->file);
        }
        g_free(track->path);
    }
    return sound;
}

static wide_ps ps_of(double time_s)
{
    double whole_s = floor(time_s);
    return (wide_ps)(int64_t)whole_s * PS_PER_S + llround((time_s - whole_s) * PS_PER_S);
}

/* Takes all changes of the next picosecond that has any. Returns false if none is left. */
static bool take_next_changes(struct tracks *tracks, const struct edge_batcher *batcher,
                              wide_ps *at_ps, struct file_levels *levels)
{
    double next_s = NEVER;
    for (int i = 0; i < tracks->count; i++) {
        next_s = MIN(next_s, tracks->of[i].next_s);
    }
    if (next_s == NEVER) {
        return false;
    }
    *at_ps = ps_of(next_s);
    *levels = (struct file_levels){0};
    for (struct track *track = tracks->of; track < tracks->of + tracks->count; track++) {
        while (track->next_s - next_s < 2.0 / PS_PER_S) {
            take_change(track);
        }
        levels->high |= track->high ? batcher->signal_of_channel[track->channel] : 0;
        levels->unknown |= track->unknown ? batcher->signal_of_channel[track->channel] : 0;
    }
    return true;
}

static bool walk_saleae(struct capture *capture, const struct edge_batcher *batcher,
                        struct timeline *timeline, GError **error)
{
    const struct saleae_reader *reader = capture->reader;
    struct tracks tracks = {0};
    open_tracks(capture, reader->channels, &tracks);
    wide_ps at_ps = 0;
    struct file_levels levels = {0};
    const char *fault = NULL;
    while (!fault && !batcher->stopped && take_next_changes(&tracks, batcher, &at_ps, &levels)) {
        fault = timeline_change(timeline, at_ps, levels);
    }
    double end_s = tracks.of[0].end_s;
    for (int i = 1; i < tracks.count && !fault && !batcher->stopped; i++) {
        if (fabs(tracks.of[i].end_s - end_s) > MAX(1e-3, fabs(end_s) / 100)) {
            fault = "its files end at different times, so they are not of one capture; export "
                    "again into an empty folder";
        }
    }
    if (!fault && ps_of(end_s) > at_ps) {
        fault = timeline_reach(timeline, ps_of(end_s));
    }
    return close_tracks(&tracks, error) &&
           (!fault || input_error(error, "%s: %s", capture->path, fault));
}

static bool list_channels(struct capture *capture, GError **error)
{
    struct saleae_reader *reader = capture->reader;
    for (int channel = 0; channel < MAX_SAMPLED_CHANNELS; channel++) {
        g_autofree char *path = g_strdup_printf("%s/digital_%d.bin", capture->path, channel);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
            reader->channels |= UINT64_C(1) << channel;
            capture->channel_names[channel] = g_strdup_printf("Channel %d", channel);
        }
    }
    return reader->channels ||
           input_error(error,
                       "%s: a folder, but with no digital_N.bin of a Saleae binary export in it; "
                       "name the capture file itself",
                       capture->path);
}

static bool open_saleae(struct capture *capture, uint64_t samplerate_hz, GError **error)
{
    struct saleae_reader *reader = g_new0(struct saleae_reader, 1);
    capture->reader = reader;
    if (!list_channels(capture, error)) {
        return false;
    }
    struct tracks tracks = {0};
    open_tracks(capture, reader->channels, &tracks);
    double slowest_hz = tracks.of[0].rate_hz;
    for (int i = 1; i < tracks.count; i++) {
        slowest_hz = MIN(slowest_hz, tracks.of[i].rate_hz);
    }
    return close_tracks(&tracks, error) &&
           timeline_open(capture, walk_saleae, (uint64_t)llround(MAX(slowest_hz, 0)), samplerate_hz,
                         &reader->base, error);
}

static bool stream_saleae(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                          GError **error)
{
    const struct saleae_reader *reader = capture->reader;
    return timeline_stream(capture, walk_saleae, reader->base, batcher, end_ps, error);
}

const struct capture_format saleae_format = {"Saleae binary", open_saleae, stream_saleae, g_free};
