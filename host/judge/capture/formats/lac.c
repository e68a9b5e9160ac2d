/*
 * The .lac file of LogicAnalyzer, gusmanb's program for the Pico: JSON, with the levels either in
 * one number a sample, whose bits follow the list of channels, or with each channel. The Pico's
 * memory keeps these files small, so one is read whole.
 */
#include "host/base/files.h"
#include "host/base/text.h"
#include "host/judge/capture/sample_scan.h"
#include "reports/data/json.h"

#include <string.h>

#define MAX_LAC_BYTES ((size_t)8 << 20)
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

struct lac_reader {
    uint64_t rate_hz;
    GArray *samples; /* of uint64_t, little-endian */
};

static bool refuse(const struct capture *capture, const char *why, GError **error)
{
    return input_error(
        error,
        "%s: a .lac file of LogicAnalyzer for the Pico, but %s; export it from there "
        "as CSV, and give --samplerate",
        capture->path, why);
}

static size_t length_of(json_object *array)
{
    return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

static bool add_bits(GArray *samples, size_t index, uint64_t value, uint64_t most, size_t shift)
{
    if (index >= samples->len) {
        g_array_set_size(samples, (guint)index + 1);
    }
    g_array_index(samples, uint64_t, index) |= GUINT64_TO_LE(value << shift);
    return value <= most;
}

/* Numbers, or bytes in base64. Returns how many, or 0 if one is out of range. */
static size_t add_samples(GArray *samples, json_object *list, uint64_t most, size_t shift)
{
    gsize count = length_of(list);
    g_autofree guchar *bytes = json_object_is_type(list, json_type_string)
                                   ? g_base64_decode(json_object_get_string(list), &count)
                                   : NULL;
    for (size_t i = 0; i < count; i++) {
        json_object *item = bytes ? NULL : json_object_array_get_idx(list, i);
        guint64 value = bytes ? bytes[i] : 0;
        bool whole = bytes || (item && g_ascii_string_to_unsigned(json_object_get_string(item), 10,
                                                                  0, most, &value, NULL));
        if (!whole || !add_bits(samples, i, value, most, shift)) {
            return 0;
        }
    }
    return count;
}

static bool read_channels(struct capture *capture, json_object *channels, json_object *packed,
                          GError **error)
{
    const struct lac_reader *reader = capture->reader;
    size_t count = length_of(channels);
    if (count == 0 || count > MAX_SAMPLED_CHANNELS) {
        return refuse(capture, "it does not list 1 to 64 channels", error);
    }
    bool sound = !packed || add_samples(reader->samples, packed, UINT64_MAX, 0) > 0;
    for (size_t i = 0; i < count && sound; i++) {
        json_object *channel = json_object_array_get_idx(channels, i);
        const char *name = json_text(channel, "ChannelName");
        name = name && *name ? name : json_text(channel, "TextualChannelNumber");
        capture->channel_names[i] = name ? printable_text(name) : g_strdup_printf("Channel %zu", i);
        size_t before = reader->samples->len;
        size_t added =
            packed ? before
                   : add_samples(reader->samples, json_object_object_get(channel, "Samples"), 1, i);
        sound = added > 0 && (i == 0 || added == before);
    }
    return sound || refuse(capture, "its samples are in a form that is not known", error);
}

static json_object *load(const char *path, GError **error)
{
    g_autoptr(GBytes) file = file_read(path, MAX_LAC_BYTES, error);
    if (!file) {
        return NULL;
    }
    g_autofree char *text = g_strndup(g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    size_t mark_size =
        text && g_str_has_prefix(text, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0;
    json_object *document = text ? json_tokener_parse(text + mark_size) : NULL;
    if (!document) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: begins as JSON, like a .lac file of LogicAnalyzer, but is truncated or is "
                  "not UTF-8; save it again, or export it as CSV",
                  path);
    }
    return document;
}

static bool open_lac(struct capture *capture, uint64_t samplerate_hz, GError **error)
{
    struct lac_reader *reader = g_new(struct lac_reader, 1);
    capture->reader = reader;
    *reader = (struct lac_reader){samplerate_hz, g_array_new(false, true, sizeof(uint64_t))};
    g_autoptr(json_object) document = load(capture->path, error);
    json_object *settings = json_object_object_get(document, "Settings");
    if (!settings) {
        return document && input_error(error,
                                       "%s: JSON, but no .lac file of LogicAnalyzer; export "
                                       "the samples as VCD or CSV",
                                       capture->path);
    }
    if (json_integer(settings, "LoopCount") > 0) {
        return input_error(error,
                           "%s: a .lac file of LogicAnalyzer in burst mode, where the time between "
                           "bursts is not sampled; capture again without bursts",
                           capture->path);
    }
    g_autofree char *rate = g_strdup(json_text(settings, "Frequency"));
    if (!read_channels(capture, json_object_object_get(settings, "CaptureChannels"),
                       json_object_object_get(document, "Samples"), error) ||
        !capture_take_rate(capture, rate, &reader->rate_hz, error) ||
        !capture_check_size(capture, reader->samples->len, reader->rate_hz, 0, error)) {
        return false;
    }
    int64_t before_trigger = json_integer(settings, "PreTriggerSamples");
    capture->origin_ps =
        -sample_time_ps((uint64_t)CLAMP(before_trigger, 0, reader->samples->len), reader->rate_hz);
    return true;
}

static bool stream_lac(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                       GError **error)
{
    (void)error;
    const struct lac_reader *reader = capture->reader;
    struct sample_scan scan = {batcher, sizeof(uint64_t), reader->rate_hz};
    sample_scan_feed(&scan, (const uint8_t *)reader->samples->data,
                     reader->samples->len * sizeof(uint64_t));
    *end_ps = sample_time_ps(scan.sample_count, scan.rate_hz);
    return true;
}

static void close_lac(void *data)
{
    struct lac_reader *reader = data;
    g_array_unref(reader->samples);
    g_free(reader);
}

const struct capture_format lac_format = {"LogicAnalyzer .lac", open_lac, stream_lac, close_lac};
