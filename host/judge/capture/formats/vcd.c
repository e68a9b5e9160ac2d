/*
 * VCD files. libsigrok's own reader drops vectors and whatever follows them, and makes a sample for
 * every tick, so it is not used.
 */
#include "host/judge/capture/formats/vcd_header.h"

struct vcd_reader {
    struct vcd_header header;
    struct time_base base;
};

/* A tick is a power of ten in the standard. Any other is rounded to the power below it. */
static struct printed_time tick_precision(int64_t tick_fs)
{
    struct printed_time tick = {0};
    for (int64_t rest = tick_fs / FS_PER_PS; rest >= 10; rest /= 10) {
        tick.last_place++;
    }
    return tick;
}

static void skip_header(struct text_file *file)
{
    for (const char *word; (word = text_file_word(file));) {
        bool last = vcd_word_is(word, "$enddefinitions");
        if (*word == '$' && vcd_read_section(file, NULL) && last) {
            return;
        }
    }
}

static bool walk_vcd(struct capture *capture, const struct edge_batcher *batcher,
                     struct timeline *timeline, GError **error)
{
    const struct vcd_reader *reader = capture->reader;
    g_autoptr(text_file_t) file = text_file_open(capture->path, error);
    if (!file) {
        return false;
    }
    struct printed_time tick = tick_precision(reader->header.tick_fs);
    timeline_note_precision(timeline, &tick);
    timeline_note_dump(timeline);
    skip_header(file);
    vcd_read_values(file, &reader->header, batcher, timeline);
    return text_file_ok(file, error);
}

static bool open_vcd(struct capture *capture, uint64_t samplerate_hz, GError **error)
{
    struct vcd_reader *reader = g_new0(struct vcd_reader, 1);
    capture->reader = reader;
    g_autoptr(text_file_t) file = text_file_open(capture->path, error);
    if (!file) {
        return false;
    }
    vcd_read_header(file, &reader->header, capture);
    return text_file_ok(file, error) && timeline_open(capture, walk_vcd, reader->header.rate_hz,
                                                      samplerate_hz, &reader->base, error);
}

static bool stream_vcd(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                       GError **error)
{
    const struct vcd_reader *reader = capture->reader;
    return timeline_stream(capture, walk_vcd, reader->base, batcher, end_ps, error);
}

static void close_vcd(void *data)
{
    struct vcd_reader *reader = data;
    g_clear_pointer(&reader->header.variables, g_hash_table_unref);
    g_free(reader);
}

const struct capture_format vcd_format = {"VCD", open_vcd, stream_vcd, close_vcd};
