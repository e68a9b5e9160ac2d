/*
 * sigrok's .sr files, versions 1 and 2. libsigrok's own reader takes a file with a missing or
 * damaged chunk for a shorter good one, so it is not used.
 */
#include "host/base/text.h"
#include "host/judge/capture/sample_scan.h"
#include "host/judge/capture/sigrok_writer.h"
#include "host/judge/capture/zip_member.h"

#define DEVICE_GROUP "device 1"

struct sigrok_reader {
    zip_t *archive;
    GPtrArray *chunk_names;
    uint64_t rate_hz;
    size_t unit_size;
};

static char *device_value(GKeyFile *metadata, const char *key)
{
    char *value = g_key_file_get_value(metadata, DEVICE_GROUP, key, NULL);
    return value ? g_strstrip(value) : NULL;
}

static bool read_channels(struct capture *capture, GKeyFile *metadata, GError **error)
{
    struct sigrok_reader *reader = capture->reader;
    int unit_size = g_key_file_get_integer(metadata, DEVICE_GROUP, "unitsize", NULL);
    if (unit_size < 1 || unit_size > MAX_UNIT_SIZE) {
        return input_error(error, "%s: no logic channels, or more than %d; capture 1 to %d of them",
                           capture->path, MAX_SAMPLED_CHANNELS, MAX_SAMPLED_CHANNELS);
    }
    reader->unit_size = (size_t)unit_size;
    for (int channel = 0; channel < unit_size * 8; channel++) {
        g_autofree char *key = g_strdup_printf("probe%d", channel + 1);
        g_autofree char *name = device_value(metadata, key);
        capture->channel_names[channel] = name ? printable_text(name) : NULL;
    }
    return true;
}

static size_t count_members_named(zip_t *archive, const char *prefix)
{
    size_t count = 0;
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive, 0); i++) {
        const char *name = zip_get_name(archive, (zip_uint64_t)i, 0);
        count += name && g_str_has_prefix(name, prefix);
    }
    return count;
}

/* The samples are in one member, or in members numbered from 1 with no gap. */
static bool list_chunks(struct capture *capture, GKeyFile *metadata, uint64_t *size, GError **error)
{
    struct sigrok_reader *reader = capture->reader;
    g_autofree char *stated = device_value(metadata, "capturefile");
    const char *base = stated ? stated : "logic-1";
    g_autofree char *prefix = g_strconcat(base, "-", NULL);
    size_t count = count_members_named(reader->archive, prefix);
    for (size_t i = 0; i < MAX(count, 1); i++) {
        char *name = count ? g_strdup_printf("%s%zu", prefix, i + 1) : g_strdup(base);
        g_ptr_array_add(reader->chunk_names, name);
        zip_stat_t listed;
        if (zip_stat(reader->archive, name, 0, &listed) == 0) {
            *size += MIN(listed.size, UINT64_MAX - *size);
        } else if (count) {
            return input_error(error, "%s: incomplete: its part '%s' is missing; save it again",
                               capture->path, name);
        }
    }
    return true;
}

static bool check_length(struct capture *capture, GKeyFile *metadata, uint64_t size, GError **error)
{
    const struct sigrok_reader *reader = capture->reader;
    uint64_t stated = g_key_file_get_uint64(metadata, SIGROK_NOTES_GROUP, "samples", NULL);
    uint64_t samples = size / reader->unit_size;
    if (size % reader->unit_size != 0 || (size && stated && stated != samples)) {
        return input_error(error, "%s: truncated: the samples end early; copy or save it again",
                           capture->path);
    }
    return capture_check_size(capture, samples, reader->rate_hz, size, error);
}

static bool read_bench_notes(struct capture *capture, GKeyFile *metadata, GError **error)
{
    const char *group = SIGROK_NOTES_GROUP;
    capture->bench = (struct bench_notes){
        .present = g_key_file_has_group(metadata, group),
        .emulated = g_key_file_get_boolean(metadata, group, "emulated", NULL),
        .skew_ps = g_key_file_get_int64(metadata, group, "skew_ps", NULL),
        .contention = {g_key_file_get_uint64(metadata, group, "contention_count", NULL),
                       g_key_file_get_int64(metadata, group, "contention_at_ps", NULL)},
    };
    return (capture->bench.skew_ps >= 0 && capture->bench.skew_ps <= PS_PER_S) ||
           input_error(error, "%s: damaged: skew_ps in its metadata is out of range",
                       capture->path);
}

static bool check_version(struct capture *capture, GError **error)
{
    const struct sigrok_reader *reader = capture->reader;
    g_autofree char *version = zip_member_text(reader->archive, capture->path, "version", error);
    if (!version) {
        return false;
    }
    if (!g_strv_contains((const char *const[]){"1", "2", NULL}, g_strstrip(version))) {
        return input_error(error, "%s: only versions 1 and 2 of the .sr format can be read",
                           capture->path);
    }
    return true;
}

static bool open_sigrok(struct capture *capture, uint64_t samplerate_hz, GError **error)
{
    struct sigrok_reader *reader = g_new0(struct sigrok_reader, 1);
    capture->reader = reader;
    reader->rate_hz = samplerate_hz;
    reader->chunk_names = g_ptr_array_new_with_free_func(g_free);
    reader->archive = zip_archive_open(capture->path, error);
    if (!reader->archive || !check_version(capture, error)) {
        return false;
    }
    g_autoptr(GKeyFile) metadata =
        zip_member_keys(reader->archive, capture->path, "metadata", error);
    g_autofree char *rate = metadata ? device_value(metadata, "samplerate") : NULL;
    uint64_t size = 0;
    return metadata && read_channels(capture, metadata, error) &&
           capture_take_rate(capture, rate, &reader->rate_hz, error) &&
           list_chunks(capture, metadata, &size, error) &&
           check_length(capture, metadata, size, error) &&
           read_bench_notes(capture, metadata, error);
}

static bool scan_chunk(struct capture *capture, const char *name, struct sample_scan *scan,
                       GError **error)
{
    const struct sigrok_reader *reader = capture->reader;
    struct zip_member *member = zip_member_open(reader->archive, capture->path, name, error);
    bool sound = member;
    for (size_t size = 1; sound && size > 0 && !scan->batcher->stopped;) {
        const uint8_t *piece = NULL;
        sound = zip_member_read(member, &piece, &size, error);
        sample_scan_feed(scan, piece, sound ? size : 0);
    }
    zip_member_close(member);
    return sound;
}

/* A long wait is chunk after chunk of the same bytes. If one holds no edge, nor does its twin. */
static bool stream_sigrok(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                          GError **error)
{
    const struct sigrok_reader *reader = capture->reader;
    struct sample_scan scan = {
        .batcher = batcher, .unit_size = reader->unit_size, .rate_hz = reader->rate_hz};
    const char *steady = NULL;
    for (size_t i = 0; i < reader->chunk_names->len && !batcher->stopped; i++) {
        const char *name = reader->chunk_names->pdata[i];
        uint64_t edge_count = batcher->flushed_count + batcher->count;
        bool aligned = scan.split_size == 0;
        uint64_t skipped = steady ? zip_member_size_if_twin(reader->archive, name, steady) : 0;
        scan.sample_count += skipped / scan.unit_size;
        if (!skipped && !scan_chunk(capture, name, &scan, error)) {
            return false;
        }
        bool edgeless = batcher->flushed_count + batcher->count == edge_count;
        steady = edgeless && aligned && scan.split_size == 0 ? name : NULL;
    }
    *end_ps = sample_time_ps(scan.sample_count, scan.rate_hz);
    return true;
}

static void close_sigrok(void *data)
{
    struct sigrok_reader *reader = data;
    if (reader->archive) {
        zip_discard(reader->archive);
    }
    g_ptr_array_unref(reader->chunk_names);
    g_free(reader);
}

const struct capture_format sigrok_format = {"sigrok", open_sigrok, stream_sigrok, close_sigrok};
