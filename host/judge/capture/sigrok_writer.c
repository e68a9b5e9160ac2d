#include "host/judge/capture/sigrok_writer.h"

#include <inttypes.h>
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <string.h>
#include <time.h>
#include <zip.h>

#define CHUNK_BYTES (1024 * 1024)
#define FILL_BYTES 32

/* A run of samples, already deflated, and how far libzip has read it. */
struct chunk {
    GBytes *packed;
    size_t size;
    uint32_t crc;
    size_t read_offset;
};

struct sigrok_writer {
    signal_set signals;
    uint64_t rate_hz;
    size_t unit_size;
    signal_set levels;
    uint32_t channel_levels;
    uint64_t sample_count;
    GArray *chunks;

    /* Long waits give chunk after chunk of the same sample, which is deflated only once. */
    bool last_chunk_steady;
    uint32_t last_chunk_levels;

    size_t used;
    uint8_t samples[CHUNK_BYTES + FILL_BYTES];
    uint8_t packed[2 * CHUNK_BYTES];
    uint8_t deflate_memory[ISAL_DEF_LVL1_DEFAULT];
};

static void clear_chunk(void *chunk)
{
    g_bytes_unref(((struct chunk *)chunk)->packed);
}

struct sigrok_writer *sigrok_writer_new(signal_set signals, uint64_t rate_hz)
{
    struct sigrok_writer *writer = g_new(struct sigrok_writer, 1);
    memset(writer, 0, offsetof(struct sigrok_writer, samples));
    int channel_count = __builtin_popcount(signals);
    writer->signals = signals;
    writer->rate_hz = rate_hz;
    writer->unit_size = channel_count <= 8 ? 1 : channel_count <= 16 ? 2 : 4;
    writer->chunks = g_array_new(false, false, sizeof(struct chunk));
    g_array_set_clear_func(writer->chunks, clear_chunk);
    return writer;
}

void sigrok_writer_free(struct sigrok_writer *writer)
{
    if (writer) {
        g_array_unref(writer->chunks);
        g_free(writer);
    }
}

static void pack_chunk(struct sigrok_writer *writer)
{
    struct isal_zstream stream;
    isal_deflate_stateless_init(&stream);
    stream.level = 1;
    stream.level_buf = writer->deflate_memory;
    stream.level_buf_size = sizeof writer->deflate_memory;
    stream.end_of_stream = 1;
    stream.next_in = writer->samples;
    stream.avail_in = (uint32_t)writer->used;
    stream.next_out = writer->packed;
    stream.avail_out = sizeof writer->packed;
    if (isal_deflate_stateless(&stream) != COMP_OK) {
        g_error("ISA-L could not deflate a chunk of samples");
    }
    struct chunk chunk = {.packed = g_bytes_new(writer->packed, stream.total_out),
                          .size = writer->used,
                          .crc = crc32_gzip_refl(0, writer->samples, writer->used)};
    g_array_append_val(writer->chunks, chunk);
    writer->used = 0;
}

static void repeat_last_chunk(struct sigrok_writer *writer)
{
    struct chunk chunk = g_array_index(writer->chunks, struct chunk, writer->chunks->len - 1);
    g_bytes_ref(chunk.packed);
    g_array_append_val(writer->chunks, chunk);
}

/* It may write up to FILL_BYTES too many, which the next call overwrites. */
static void fill(struct sigrok_writer *writer, size_t size)
{
    static const uint32_t repeaters[] = {[1] = 0x01010101, [2] = 0x00010001, [4] = 1};
    uint32_t word = GUINT32_TO_LE(writer->channel_levels * repeaters[writer->unit_size]);
    const uint32_t words[FILL_BYTES / sizeof word] = {word, word, word, word,
                                                      word, word, word, word};
    uint8_t *start = writer->samples + writer->used;
    for (size_t done = 0; done < size; done += FILL_BYTES) {
        memcpy(start + done, words, FILL_BYTES);
    }
    writer->used += size;
}

static void extend_to(struct sigrok_writer *writer, uint64_t sample)
{
    while (writer->sample_count < sample) {
        uint64_t wanted = (sample - writer->sample_count) * writer->unit_size;
        size_t size = (size_t)MIN(wanted, CHUNK_BYTES - writer->used);
        bool steady = size == CHUNK_BYTES;
        writer->sample_count += size / writer->unit_size;
        if (steady && writer->last_chunk_steady &&
            writer->last_chunk_levels == writer->channel_levels) {
            repeat_last_chunk(writer);
            continue;
        }
        fill(writer, size);
        if (writer->used == CHUNK_BYTES) {
            pack_chunk(writer);
            writer->last_chunk_steady = steady;
            writer->last_chunk_levels = writer->channel_levels;
        }
    }
}

void sigrok_writer_set(struct sigrok_writer *writer, uint64_t sample, signal_set levels)
{
    extend_to(writer, sample);
    for (signal_set rest = (levels ^ writer->levels) & writer->signals; rest; rest &= rest - 1) {
        signal_set lower_signals = writer->signals & ~rest & (rest - 1);
        writer->channel_levels ^= 1U << __builtin_popcount(lower_signals);
    }
    writer->levels = levels;
}

static GString *metadata_text(const struct sigrok_writer *writer, const struct bench_notes *notes)
{
    GString *text = g_string_new("[global]\nsigrok version=0.5.2\n\n[device 1]\n");
    g_string_append_printf(text,
                           "capturefile=logic-1\ntotal probes=%d\nsamplerate=%" PRIu64 " Hz\n",
                           __builtin_popcount(writer->signals), writer->rate_hz);
    g_string_append(text, "total analog=0\n");
    int probe = 1;
    for (signal_set rest = writer->signals; rest; rest &= rest - 1) {
        g_string_append_printf(text, "probe%d=%s\n", probe++,
                               signal_name((enum signal)__builtin_ctz(rest)));
    }
    g_string_append_printf(text, "unitsize=%zu\n\n[" SIGROK_NOTES_GROUP "]\n", writer->unit_size);
    g_string_append_printf(text, "samples=%" PRIu64 "\nemulated=%s\nskew_ps=%" PRId64 "\n",
                           writer->sample_count, notes->emulated ? "true" : "false",
                           notes->skew_ps);
    if (notes->contention.count > 0) {
        g_string_append_printf(text, "contention_count=%" PRIu64 "\ncontention_at_ps=%" PRId64 "\n",
                               notes->contention.count, notes->contention.first_ps);
    }
    return text;
}

static zip_int64_t describe_chunk(const struct chunk *chunk, zip_stat_t *listed)
{
    zip_stat_init(listed);
    listed->valid = ZIP_STAT_SIZE | ZIP_STAT_COMP_SIZE | ZIP_STAT_COMP_METHOD | ZIP_STAT_CRC;
    listed->size = chunk->size;
    listed->comp_size = g_bytes_get_size(chunk->packed);
    listed->comp_method = ZIP_CM_DEFLATE;
    listed->crc = chunk->crc;
    return sizeof *listed;
}

/* A source that says it is deflated already is copied into the archive as it is. */
static zip_int64_t serve_chunk(void *context, void *data, zip_uint64_t room,
                               zip_source_cmd_t command)
{
    struct chunk *chunk = context;
    size_t size = 0;
    const uint8_t *packed = g_bytes_get_data(chunk->packed, &size);
    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_READABLE;
    case ZIP_SOURCE_STAT:
        return describe_chunk(chunk, data);
    case ZIP_SOURCE_OPEN:
        chunk->read_offset = 0;
        return 0;
    case ZIP_SOURCE_READ:
        size = MIN(size - chunk->read_offset, room);
        memcpy(data, packed + chunk->read_offset, size);
        chunk->read_offset += size;
        return (zip_int64_t)size;
    default:
        return 0;
    }
}

/* ZIP dates are local time, so a fixed local date is the same bytes in every time zone. */
static void add_member(zip_t *archive, const char *name, zip_source_t *source)
{
    struct tm fixed_date = {.tm_year = 100, .tm_mday = 1, .tm_hour = 12, .tm_isdst = -1};
    zip_int64_t index = zip_file_add(archive, name, source, 0);
    if (index < 0 ||
        zip_file_set_mtime(archive, (zip_uint64_t)index, mktime(&fixed_date), 0) != 0) {
        g_error("libzip could not add %s in memory: %s", name, zip_strerror(archive));
    }
}

static GBytes *close_into_bytes(zip_t *archive, zip_source_t *memory)
{
    zip_stat_t written;
    zip_source_keep(memory);
    if (zip_close(archive) != 0 || zip_source_stat(memory, &written) != 0 ||
        zip_source_open(memory) != 0) {
        g_error("libzip could not write an archive in memory");
    }
    void *data = g_malloc(written.size);
    zip_source_read(memory, data, written.size);
    zip_source_close(memory);
    zip_source_free(memory);
    return g_bytes_new_take(data, written.size);
}

GBytes *sigrok_writer_finish(struct sigrok_writer *writer, uint64_t sample_count,
                             const struct bench_notes *notes)
{
    extend_to(writer, sample_count);
    if (writer->used > 0) {
        pack_chunk(writer);
    }
    g_autoptr(GString) metadata = metadata_text(writer, notes);
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    add_member(archive, "version", zip_source_buffer(archive, "2", 1, 0));
    add_member(archive, "metadata", zip_source_buffer(archive, metadata->str, metadata->len, 0));
    for (size_t i = 0; i < writer->chunks->len; i++) {
        g_autofree char *name = g_strdup_printf("logic-1-%zu", i + 1);
        struct chunk *chunk = &g_array_index(writer->chunks, struct chunk, i);
        add_member(archive, name, zip_source_function(archive, serve_chunk, chunk));
    }
    GBytes *contents = close_into_bytes(archive, memory);
    sigrok_writer_free(writer);
    return contents;
}
