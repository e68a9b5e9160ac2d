/* The .sal file of Saleae Logic 2: a ZIP of meta.json and a digital-N.bin for each channel. */
#include "host/base/text.h"
#include "host/judge/capture/formats/sal_track.h"
#include "host/judge/capture/sample_scan.h"
#include "reports/data/json.h"

#include <math.h>

struct sal_reader {
    zip_t *archive;
    int first_channel;
    uint64_t rate_hz;
    uint64_t first_sample; /* of what Logic 2 shows */
    uint64_t end_sample;   /* excluded; SAL_END unless the capture is trimmed */
};

struct merge {
    int count;
    struct sal_track tracks[SIGNAL_COUNT];
    signal_set signals[SIGNAL_COUNT];
};

static void take_names(struct capture *capture, json_object *rows)
{
    bool listed = json_object_is_type(rows, json_type_array);
    for (size_t i = 0; listed && i < json_object_array_length(rows); i++) {
        json_object *row = json_object_array_get_idx(rows, i);
        json_object *channel = json_object_object_get(row, "channel");
        json_object *number = json_object_object_get(channel, "deviceChannel");
        const char *name = json_text(row, "name");
        int place = number ? json_object_get_int(number) : -1;
        if (g_strcmp0(json_text(channel, "type"), "Digital") == 0 && name && *name && place >= 0 &&
            place < MAX_SAMPLED_CHANNELS && capture->channel_names[place]) {
            g_free(capture->channel_names[place]);
            capture->channel_names[place] = printable_text(name);
        }
    }
}

static bool read_meta(struct capture *capture, GError **error)
{
    const struct sal_reader *reader = capture->reader;
    g_autofree char *text = zip_member_text(reader->archive, capture->path, "meta.json", error);
    g_autoptr(json_object) meta = text ? json_tokener_parse(text) : NULL;
    if (!meta) {
        return text && input_error(error, "%s: its meta.json is damaged; " SALEAE_EXPORT_ADVICE,
                                   capture->path);
    }
    json_object *data = json_object_object_get(meta, "data");
    take_names(capture, json_object_object_get(data, "rowsSettings"));
    double trigger_s = json_object_get_double(json_object_object_get(data, "digitalTriggerTime"));
    double origin_s =
        (double)reader->first_sample / (double)reader->rate_hz - (trigger_s > 0 ? trigger_s : 0);
    capture->origin_ps = fabs(origin_s) < MAX_DURATION_S ? llround(origin_s * PS_PER_S) : 0;
    return true;
}

static bool read_header(struct capture *capture, int channel, double *rate_hz, GError **error)
{
    struct sal_reader *reader = capture->reader;
    struct sal_track track;
    sal_track_open(&track, reader->archive, capture->path, channel);
    if (!sal_track_close(&track, error)) {
        return false;
    }
    if (reader->first_channel == NO_CHANNEL) {
        reader->first_channel = channel;
        *rate_hz = track.rate_hz;
    }
    reader->first_sample = MAX(reader->first_sample, MAX(track.first_shown, track.first_stored));
    reader->end_sample = MIN(reader->end_sample, track.last_shown + (track.last_shown != SAL_END));
    capture->channel_names[channel] = g_strdup_printf("Channel %d", channel);
    return (track.rate_hz == *rate_hz && *rate_hz >= 1 && *rate_hz <= PS_PER_S) ||
           input_error(error, "%s: its channels have no one sample rate; " SALEAE_EXPORT_ADVICE,
                       capture->path);
}

static bool open_sal(struct capture *capture, uint64_t samplerate_hz, GError **error)
{
    struct sal_reader *reader = g_new(struct sal_reader, 1);
    capture->reader = reader;
    *reader = (struct sal_reader){zip_archive_open(capture->path, error), NO_CHANNEL,
                                  .end_sample = SAL_END};
    if (!reader->archive) {
        return false;
    }
    double rate_hz = 0;
    for (int channel = 0; channel < MAX_SAMPLED_CHANNELS; channel++) {
        g_autofree char *name = g_strdup_printf("digital-%d.bin", channel);
        if (zip_name_locate(reader->archive, name, 0) >= 0 &&
            !read_header(capture, channel, &rate_hz, error)) {
            return false;
        }
    }
    if (reader->first_channel == NO_CHANNEL) {
        return input_error(error,
                           "%s: a .sal file with no digital channel; record the bus with "
                           "digital channels",
                           capture->path);
    }
    reader->rate_hz = samplerate_hz ? samplerate_hz : (uint64_t)llround(rate_hz);
    capture->sample_period_ps = sample_period_ps_at(reader->rate_hz);
    uint64_t shown = reader->end_sample - MIN(reader->first_sample, reader->end_sample);
    return (reader->end_sample == SAL_END ||
            capture_check_size(capture, shown, reader->rate_hz, 0, error)) &&
           read_meta(capture, error);
}

/* Without any signal, one channel is still read for the length of the capture. */
static void open_tracks(const struct capture *capture, const struct edge_batcher *batcher,
                        struct merge *merge)
{
    const struct sal_reader *reader = capture->reader;
    for (int channel = 0; channel < MAX_SAMPLED_CHANNELS; channel++) {
        signal_set signals = batcher->signal_of_channel[channel];
        if (signals || (!batcher->signals && channel == reader->first_channel)) {
            merge->signals[merge->count] = signals;
            sal_track_open(&merge->tracks[merge->count++], reader->archive, capture->path, channel);
        }
    }
}

/* Gives the edges from `first` on, and returns the sample at which a track or the span ends. */
static uint64_t merge_tracks(struct merge *merge, struct edge_batcher *batcher,
                             struct sample_clock clock, uint64_t first, uint64_t end)
{
    uint64_t sample = first;
    while (sample < end && !batcher->stopped) {
        uint64_t next = SAL_END;
        signal_set levels = 0;
        bool ended = false;
        for (int i = 0; i < merge->count; i++) {
            struct sal_track *track = &merge->tracks[i];
            while (track->run_end <= sample) {
                sal_track_next_run(track);
            }
            ended |= track->run_end == SAL_END;
            next = MIN(next, track->run_end);
            levels |= merge->signals[i] & -(signal_set)track->high;
        }
        if (ended) {
            return sample;
        }
        edge_batcher_add_signals(batcher, sample_clock_ps(clock, sample - first), levels);
        sample = next;
    }
    return MIN(sample, end);
}

static bool stream_sal(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                       GError **error)
{
    const struct sal_reader *reader = capture->reader;
    g_autofree struct merge *merge = g_new0(struct merge, 1);
    uint64_t first = reader->first_sample;
    uint64_t span = MIN(reader->end_sample - first, MAX_DURATION_S * reader->rate_hz);
    open_tracks(capture, batcher, merge);
    uint64_t end =
        merge_tracks(merge, batcher, sample_clock_at(reader->rate_hz), first, first + span);
    bool sound = true;
    bool uneven = false;
    for (struct sal_track *track = merge->tracks; track < merge->tracks + merge->count; track++) {
        uneven |= end < first + span && (track->block_end != end || track->blocks_left > 0);
        if (!batcher->stopped && sound) {
            sal_track_skip_rest(track);
        }
        sound &= sal_track_close(track, error);
    }
    if (!sound || batcher->stopped) {
        return sound;
    }
    *end_ps = sample_time_ps(end - first, reader->rate_hz);
    return capture_check_size(capture, end - first, reader->rate_hz, 0, error) &&
           (!uneven ||
            input_error(error,
                        "%s: damaged: its channels end at different samples; " SALEAE_EXPORT_ADVICE,
                        capture->path));
}

static void close_sal(void *data)
{
    struct sal_reader *reader = data;
    if (reader->archive) {
        zip_discard(reader->archive);
    }
    g_free(reader);
}

const struct capture_format sal_format = {"Saleae .sal", open_sal, stream_sal, close_sal};
