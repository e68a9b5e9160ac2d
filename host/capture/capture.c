#include "host/capture/format.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const struct capture_format *recognise(const char *path, GError **error)
{
    char start[2] = "";
    FILE *file = fopen(path, "rbe");
    size_t size = file ? fread(start, 1, sizeof start, file) : 0;
    int cause = !file || ferror(file) ? errno : 0;
    if (file) {
        fclose(file);
    }
    if (cause) {
        error_set(error, EXIT_BAD_INPUT, "%s: cannot be read: %s", path, g_strerror(cause));
    } else if (size == 0) {
        error_set(error, EXIT_BAD_INPUT, "%s: the file is empty; save the capture again", path);
    } else if (memcmp(start, "PK", sizeof start) != 0) {
        error_set(error, EXIT_BAD_INPUT, "%s: not a sigrok capture; save it as an .sr file", path);
    } else {
        return &sigrok_format;
    }
    return NULL;
}

struct capture *capture_open(const char *path, uint64_t samplerate_hz, GError **error)
{
    const struct capture_format *format = recognise(path, error);
    if (!format) {
        return NULL;
    }
    g_autoptr(capture_t) capture = g_new0(struct capture, 1);
    capture->path = g_strdup(path);
    capture->format = format;
    return format->open(capture, samplerate_hz, error) ? g_steal_pointer(&capture) : NULL;
}

void capture_free(struct capture *capture)
{
    if (!capture) {
        return;
    }
    capture->format->close(capture->reader);
    for (int i = 0; i < MAX_CHANNELS; i++) {
        g_free(capture->channel_names[i]);
    }
    g_free(capture->path);
    g_free(capture);
}

signal_set channel_map_signals(const struct channel_map *map)
{
    signal_set signals = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        signals |= map->channel_of[signal] == NO_CHANNEL ? 0 : SIGNAL_BIT(signal);
    }
    return signals;
}

void edge_batcher_flush(struct edge_batcher *batcher)
{
    if (batcher->count > 0 && !batcher->stopped) {
        batcher->stopped =
            !batcher->sink.take(batcher->sink.context, batcher->edges, batcher->count);
    }
    batcher->count = 0;
}

static void route(struct edge_batcher *batcher, int channel, enum signal signal)
{
    batcher->channels |= UINT64_C(1) << channel;
    for (int value = 0; value < 256; value++) {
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
