#include "host/judge/capture/format.h"

#include "host/base/text.h"

void capture_free(struct capture *capture)
{
    if (!capture) {
        return;
    }
    capture->format->close(capture->reader);
    for (int i = 0; i < MAX_CHANNELS; i++) {
        g_free(capture->channel_names[i]);
    }
    g_free(capture->lost_levels);
    g_free(capture->path);
    g_free(capture);
}

const char *capture_format_name(const struct capture *capture)
{
    return capture->format->name;
}

bool capture_take_rate(struct capture *capture, char *stated, uint64_t *rate_hz, GError **error)
{
    if (!*rate_hz && (!stated || !parse_rate_hz(g_strstrip(stated), rate_hz))) {
        return input_error(error,
                           "%s: the file has no usable sample rate; give one with --samplerate",
                           capture->path);
    }
    capture->sample_period_ps = sample_period_ps_at(*rate_hz);
    return true;
}

bool capture_check_size(const struct capture *capture, uint64_t sample_count, uint64_t rate_hz,
                        uint64_t unpacked_bytes, GError **error)
{
    if (sample_count == 0) {
        return input_error(error, "%s: the capture is empty: it holds no samples; capture again",
                           capture->path);
    }
    if (unpacked_bytes > (uint64_t)MAX_UNPACKED_GIB << 30) {
        return input_error(error, "%s: unpacks to more than the limit of %d GiB; capture less",
                           capture->path, MAX_UNPACKED_GIB);
    }
    return sample_count / rate_hz < MAX_DURATION_S ||
           input_error(error, "%s: longer than the limit of %d s; is the sample rate right?",
                       capture->path, MAX_DURATION_S);
}

void channel_map_clear(struct channel_map *map)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        map->channel_of[signal] = NO_CHANNEL;
    }
}

signal_set channel_map_signals(const struct channel_map *map)
{
    signal_set signals = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        signals |= map->channel_of[signal] == NO_CHANNEL ? 0 : SIGNAL_BIT(signal);
    }
    return signals;
}

int channel_map_signal_on(const struct channel_map *map, int channel)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (map->channel_of[signal] == channel) {
            return signal;
        }
    }
    return -1;
}

void edge_batcher_flush(struct edge_batcher *batcher)
{
    if (batcher->count > 0 && !batcher->stopped) {
        batcher->stopped =
            !batcher->sink.take(batcher->sink.context, batcher->edges, batcher->count);
    }
    batcher->flushed_count += batcher->count;
    batcher->count = 0;
}

static void route(struct edge_batcher *batcher, int channel, enum signal signal)
{
    batcher->signals |= SIGNAL_BIT(signal);
    batcher->signal_of_channel[channel] |= SIGNAL_BIT(signal);
    for (int value = 0; value < 256 && channel < MAX_SAMPLED_CHANNELS; value++) {
        if (value >> (channel % 8) & 1) {
            batcher->signals_of_byte[channel / 8][value] |= SIGNAL_BIT(signal);
        }
    }
}

bool capture_stream(struct capture *capture, const struct channel_map *map, struct edge_sink sink,
                    int64_t *end_ps, GError **error)
{
    g_autofree struct edge_batcher *batcher = g_new0(struct edge_batcher, 1);
    batcher->sink = sink;
    g_clear_pointer(&capture->lost_levels, g_free);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (map->channel_of[signal] != NO_CHANNEL) {
            route(batcher, map->channel_of[signal], (enum signal)signal);
        }
    }
    if (!capture->format->stream(capture, batcher, end_ps, error)) {
        return false;
    }
    edge_batcher_flush(batcher);
    return true;
}

static bool append_edges(void *array, const struct edge *edges, size_t count)
{
    g_array_append_vals(array, edges, (guint)count);
    return true;
}

struct edge_sink edge_sink_into(GArray *edges)
{
    return (struct edge_sink){append_edges, edges};
}
