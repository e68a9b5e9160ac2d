/*
 * CSV files. libsigrok's own reader takes every row for one sample, whatever its
 * time, so it is not used.
 */
#include "host/judge/capture/formats/csv.h"

#include <inttypes.h>

/* A column of numbers gives a channel for each bit. If it is the only one, it holds all probes. */
static bool name_channels(struct capture *capture, GError **error)
{
    struct csv_reader *reader = capture->reader;
    const struct csv_layout *layout = &reader->layout;
    int named = 0;
    for (int i = 0; i < layout->column_count; i++) {
        named += layout->columns[i].name != NULL;
    }
    bool packed = named == 1;
    int channel = 0;
    for (int i = 0; i < layout->column_count; i++) {
        const struct csv_column *column = &layout->columns[i];
        int bits = MAX((int)g_bit_storage(reader->bits_seen[i]), column->least_width);
        bool as_is = bits == 1 || column->first_bit >= 0;
        reader->widths[i] = !column->name ? 0 : as_is ? bits : (bits + 7) / 8 * 8;
        for (int bit = 0; bit < reader->widths[i]; bit++) {
            capture->channel_names[channel++] =
                bits == 1 ? g_strdup(column->name)
                : column->first_bit >= 0
                    ? g_strdup_printf("%s%d", column->name, column->first_bit + bit)
                : packed ? g_strdup_printf("Channel %d", bit)
                         : g_strdup_printf("%s[%d]", column->name, bit);
        }
    }
    if (layout->passed_over) {
        notes_add(&capture->remarks, "columns that hold no levels are passed over: %s",
                  layout->passed_over);
    }
    return channel > 0 ||
           input_error(error,
                       "%s: no column holds levels, which are 0 or 1; export the digital samples, "
                       "and not voltages or decoded bytes",
                       capture->path);
}

static bool open_csv(struct capture *capture, uint64_t samplerate_hz, GError **error)
{
    struct csv_reader *reader = g_new0(struct csv_reader, 1);
    capture->reader = reader;
    g_autoptr(text_file_t) file = text_file_open(capture->path, error);
    if (!file) {
        return false;
    }
    csv_read_layout(file, &reader->layout);
    if (!text_file_ok(file, error)) {
        return false;
    }
    reader->rate_hz = samplerate_hz ? samplerate_hz : reader->layout.rate_hz;
    if (!reader->rate_hz && reader->layout.times != TIMES_PRINTED) {
        return input_error(
            error,
            "%s: it has no sample rate, and the header above line %" PRIu64
            " has no column such as 'Time [s]'; mend that, or give the rate with --samplerate",
            capture->path, reader->layout.first_line);
    }
    return timeline_open(capture, csv_walk, reader->layout.rate_hz, samplerate_hz, &reader->base,
                         error) &&
           name_channels(capture, error);
}

static bool stream_csv(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                       GError **error)
{
    const struct csv_reader *reader = capture->reader;
    return timeline_stream(capture, csv_walk, reader->base, batcher, end_ps, error);
}

static void close_csv(void *data)
{
    struct csv_reader *reader = data;
    csv_layout_clear(&reader->layout);
    g_free(reader);
}

const struct capture_format csv_format = {"CSV", open_csv, stream_csv, close_csv};
