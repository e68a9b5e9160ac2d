/*
 * DSView's .dsl files, versions 2 and 3. Each channel has its own members, L-<probe>/<block>, with
 * eight samples to a byte and the earliest in bit 0.
 */
#include "host/base/text.h"
#include "host/judge/capture/sample_scan.h"
#include "host/judge/capture/zip_member.h"

#include <inttypes.h>
#include <string.h>

#define GROUP "header"
#define WORD_SAMPLES 64

struct dsview_reader {
    zip_t *archive;
    uint64_t rate_hz;
    uint64_t sample_count;
    uint64_t block_counts[MAX_SAMPLED_CHANNELS];
};

/* One channel, as far as it has been read. */
struct lane {
    int channel;
    signal_set signal;
    uint64_t next_block;
    struct zip_member *member;
    const uint8_t *bytes;
    size_t size;
    uint64_t word; /* its present 64 samples */
};

static char *block_name(int channel, uint64_t block)
{
    return g_strdup_printf("L-%d/%" PRIu64, channel, block);
}

/* Counts the channel's blocks, which must hold all of its samples. */
static bool list_blocks(struct capture *capture, int channel, GError **error)
{
    struct dsview_reader *reader = capture->reader;
    for (uint64_t missing = (reader->sample_count + 7) / 8; missing > 0;) {
        g_autofree char *name = block_name(channel, reader->block_counts[channel]++);
        zip_stat_t listed;
        if (zip_stat(reader->archive, name, 0, &listed) != 0) {
            return input_error(error, "%s: incomplete: its part '%s' is missing; save it again",
                               capture->path, name);
        }
        missing -= MIN(missing, listed.size);
    }
    return true;
}

static bool read_channels(struct capture *capture, GKeyFile *header, GError **error)
{
    const struct dsview_reader *reader = capture->reader;
    uint64_t count = 0;
    for (int channel = 0; channel < MAX_SAMPLED_CHANNELS; channel++) {
        g_autofree char *key = g_strdup_printf("probe%d", channel);
        g_autofree char *name = g_key_file_get_value(header, GROUP, key, NULL);
        if (name) {
            capture->channel_names[channel] = printable_text(g_strstrip(name));
            count++;
        }
        if (name && !list_blocks(capture, channel, error)) {
            return false;
        }
    }
    if (count == 0) {
        return input_error(error, "%s: it has no logic channels; capture some", capture->path);
    }
    return capture_check_size(capture, reader->sample_count, reader->rate_hz,
                              MIN(reader->sample_count / 8, UINT64_MAX / count) * count, error);
}

static bool read_header(struct capture *capture, GKeyFile *header, GError **error)
{
    struct dsview_reader *reader = capture->reader;
    int version = g_key_file_get_integer(header, "version", "version", NULL);
    if (version == 1 || version > 3 || g_key_file_get_integer(header, GROUP, "device mode", NULL)) {
        return input_error(error,
                           "%s: only logic captures in versions 2 and 3 of the .dsl format can be "
                           "read; export it from DSView as VCD or CSV",
                           capture->path);
    }
    g_autofree char *rate = g_key_file_get_value(header, GROUP, "samplerate", NULL);
    if (!capture_take_rate(capture, rate, &reader->rate_hz, error)) {
        return false;
    }
    reader->sample_count = g_key_file_get_uint64(header, GROUP, "total samples", NULL);
    return capture_check_size(capture, reader->sample_count, reader->rate_hz, 0, error) &&
           read_channels(capture, header, error);
}

static bool open_dsview(struct capture *capture, uint64_t samplerate_hz, GError **error)
{
    struct dsview_reader *reader = g_new0(struct dsview_reader, 1);
    capture->reader = reader;
    reader->rate_hz = samplerate_hz;
    reader->archive = zip_archive_open(capture->path, error);
    g_autoptr(GKeyFile) header =
        reader->archive ? zip_member_keys(reader->archive, capture->path, "header", error) : NULL;
    return header && read_header(capture, header, error);
}

/* Leaves the size 0 after the last block. */
static bool read_piece(const struct capture *capture, struct lane *lane, GError **error)
{
    const struct dsview_reader *reader = capture->reader;
    lane->size = 0;
    while (lane->size == 0 &&
           (lane->member || lane->next_block < reader->block_counts[lane->channel])) {
        if (!lane->member) {
            g_autofree char *name = block_name(lane->channel, lane->next_block++);
            lane->member = zip_member_open(reader->archive, capture->path, name, error);
        }
        if (!lane->member || !zip_member_read(lane->member, &lane->bytes, &lane->size, error)) {
            return false;
        }
        if (lane->size == 0) {
            g_clear_pointer(&lane->member, zip_member_close);
        }
    }
    return true;
}

static bool read_word(const struct capture *capture, struct lane *lane, GError **error)
{
    uint64_t word = 0;
    for (size_t filled = 0, taken = 1; filled < sizeof word && taken > 0; filled += taken) {
        if (lane->size == 0 && !read_piece(capture, lane, error)) {
            return false;
        }
        taken = MIN(lane->size, sizeof word - filled);
        memcpy((uint8_t *)&word + filled, lane->bytes, taken);
        lane->bytes += taken;
        lane->size -= taken;
    }
    lane->word = GUINT64_FROM_LE(word);
    return true;
}

static bool scan_lanes(const struct capture *capture, struct lane *lanes, size_t count,
                       struct edge_batcher *batcher, GError **error)
{
    const struct dsview_reader *reader = capture->reader;
    struct sample_clock clock = sample_clock_at(reader->rate_hz);
    for (uint64_t first = 0; first < reader->sample_count && !batcher->stopped;
         first += WORD_SAMPLES) {
        uint64_t changes = first == 0;
        for (struct lane *lane = lanes; lane < lanes + count; lane++) {
            uint64_t sample_before = lane->word >> (WORD_SAMPLES - 1);
            if (!read_word(capture, lane, error)) {
                return false;
            }
            changes |= lane->word ^ (lane->word << 1 | sample_before);
        }
        for (; changes && first + __builtin_ctzll(changes) < reader->sample_count;
             changes &= changes - 1) {
            int place = __builtin_ctzll(changes);
            signal_set levels = 0;
            for (size_t i = 0; i < count; i++) {
                levels |= lanes[i].word >> place & 1 ? lanes[i].signal : 0;
            }
            edge_batcher_add_signals(batcher, sample_clock_ps(clock, first + place), levels);
        }
    }
    return true;
}

/* A block's checksum is known only at its end. */
static bool read_to_end(const struct capture *capture, struct lane *lane, GError **error)
{
    while (read_piece(capture, lane, error)) {
        if (lane->size == 0) {
            return true;
        }
    }
    return false;
}

static bool stream_dsview(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                          GError **error)
{
    const struct dsview_reader *reader = capture->reader;
    struct lane lanes[MAX_SAMPLED_CHANNELS] = {0};
    size_t count = 0;
    for (int channel = 0; channel < MAX_SAMPLED_CHANNELS; channel++) {
        if (batcher->signal_of_channel[channel]) {
            lanes[count++] = (struct lane){channel, batcher->signal_of_channel[channel]};
        }
    }
    bool sound = count == 0 || scan_lanes(capture, lanes, count, batcher, error);
    for (size_t i = 0; i < count; i++) {
        sound = sound && (batcher->stopped || read_to_end(capture, &lanes[i], error));
        zip_member_close(lanes[i].member);
    }
    *end_ps = sample_time_ps(reader->sample_count, reader->rate_hz);
    return sound;
}

static void close_dsview(void *data)
{
    struct dsview_reader *reader = data;
    g_clear_pointer(&reader->archive, zip_discard);
    g_free(reader);
}

const struct capture_format dsview_format = {"DSView", open_dsview, stream_dsview, close_dsview};
