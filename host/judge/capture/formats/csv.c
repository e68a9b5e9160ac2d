/*
 * The rows of a CSV file. libsigrok's own reader takes every row for one sample, whatever its
 * time, so it is not used.
 */
#include "host/judge/capture/formats/csv.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define MAX_SAMPLE_NUMBER UINT64_C(1000000000000000000)

struct csv_reader {
    struct csv_layout layout;
    struct time_base base;
    uint64_t rate_hz;
    uint64_t bits_seen[MAX_CELLS];
    int widths[MAX_CELLS]; /* the channels of each column, once the whole file has been seen */
};

struct table {
    struct text_file *file;
    struct csv_reader *reader;
    const struct edge_batcher *batcher;
    struct timeline *timeline;
    uint64_t row_count;
    uint64_t first_number; /* in a time column of whole numbers */
    wide_ps first_ps;
    wide_ps last_ps;
    bool times_have_fractions;
    bool last_row_changed;
    uint64_t values[MAX_CELLS];
};

/*
 * libsigrok 0.5 adds the period, cut to a whole number, before each row. Later versions start at 0
 * and cut each time instead, in the largest unit from the second down that a sample fills.
 */
static uint64_t sigrok_sample(const struct table *table, uint64_t number)
{
    if (table->first_number > 0) {
        return number / table->first_number - 1;
    }
    uint64_t units_per_s = 1;
    while (units_per_s < table->reader->rate_hz) {
        units_per_s *= 1000;
    }
    return (uint64_t)(((wide_ps)number * table->reader->rate_hz + units_per_s - 1) / units_per_s);
}

static bool read_sample_time(struct table *table, const char *cell, wide_ps *at_ps)
{
    const struct csv_reader *reader = table->reader;
    guint64 sample = table->row_count;
    if (cell && !g_ascii_string_to_unsigned(cell, 10, 0, MAX_SAMPLE_NUMBER, &sample, NULL)) {
        return text_error(table->file,
                          "'%.40s' is no whole number, as the time must be in this "
                          "kind of file; export it again",
                          cell);
    }
    table->first_number = table->row_count == 0 ? sample : table->first_number;
    if (reader->layout.times == TIMES_OF_SIGROK && sample >= table->first_number) {
        if (table->first_number > 0 && sample % table->first_number != 0) {
            return text_error(table->file,
                              "the time %s is no multiple of the first, so rows are "
                              "missing from the start; use the .sr file",
                              cell);
        }
        sample = sigrok_sample(table, sample);
    } else if (reader->layout.times == TIMES_OF_SIGROK) {
        *at_ps = -1;
        return true;
    }
    *at_ps = ((wide_ps)sample * PS_PER_S + reader->rate_hz / 2) / reader->rate_hz;
    return true;
}

static bool read_time(struct table *table, const struct csv_row *row, wide_ps *at_ps)
{
    const struct csv_layout *layout = &table->reader->layout;
    const char *cell = layout->time_column < 0 ? NULL : row->cells[layout->time_column];
    if (!cell || layout->times != TIMES_PRINTED) {
        return read_sample_time(table, cell, at_ps);
    }
    struct printed_time time;
    int unit_exponent = layout->unit_exponent < 0 ? SECONDS_EXPONENT : layout->unit_exponent;
    if (!parse_decimal_time(cell, unit_exponent, &time) && !parse_clock_time(cell, &time)) {
        return text_error(table->file, "'%.40s' is no time; write it like 0.000125", cell);
    }
    table->times_have_fractions |= time.last_place < SECONDS_EXPONENT;
    timeline_note_precision(table->timeline, &time);
    *at_ps = time.ps;
    return true;
}

/* Some DSView releases write 1,4e-07 between commas, so that only some rows gain a cell. */
static void join_split_time(const struct csv_layout *layout, struct csv_row *row, char joined[80])
{
    if (row->count == layout->column_count + 1 && layout->separator == ',' &&
        layout->times == TIMES_PRINTED && layout->time_column == 0) {
        snprintf(joined, 80, "%.30s,%.40s", row->cells[0], row->cells[1]);
        row->count--;
        memmove(row->cells, row->cells + 1, (size_t)row->count * sizeof *row->cells);
        row->cells[0] = joined;
    }
}

static bool read_values(struct table *table, const struct csv_row *row)
{
    table->last_row_changed = table->row_count == 0;
    for (int i = 0; i < row->count; i++) {
        const struct csv_column *column = &table->reader->layout.columns[i];
        uint64_t value = 0;
        if (column->name && (!csv_parse_value(row->cells[i], column->base, &value) ||
                             (value > 1 && value != CSV_UNKNOWN && !column->may_be_word))) {
            return text_error(
                table->file,
                "'%.40s' under '%.40s' is not 0 or 1; export only the digital samples, "
                "with no voltages, remarks or decoded bytes",
                row->cells[i], column->name);
        }
        table->last_row_changed |= value != table->values[i];
        table->values[i] = value;
        table->reader->bits_seen[i] |= value == CSV_UNKNOWN ? 0 : value;
    }
    return true;
}

static struct file_levels levels_of_row(const struct table *table)
{
    struct file_levels levels = {0};
    const signal_set *signal = table->batcher->signal_of_channel;
    for (int i = 0; i < table->reader->layout.column_count; i++) {
        for (int bit = 0; bit < table->reader->widths[i]; bit++, signal++) {
            levels.unknown |= table->values[i] == CSV_UNKNOWN ? *signal : 0;
            levels.high |= table->values[i] >> bit & 1 ? *signal : 0;
        }
    }
    return levels;
}

static void read_row(struct table *table, char *line)
{
    const struct csv_layout *layout = &table->reader->layout;
    struct csv_row row;
    char joined[80];
    bool comment = csv_is_comment(line) && (*line != ';' || layout->separator != ';');
    csv_split(line, layout->separator, &row);
    /* A spreadsheet's #N/A in place of the time makes a row look like a comment. */
    if (row.count == 0 || (comment && row.count != layout->column_count)) {
        return;
    }
    join_split_time(layout, &row, joined);
    if (row.count != layout->column_count) {
        text_file_fail(table->file,
                       "truncated or damaged: this row has %d values, not %d; copy or "
                       "export the file again",
                       row.count, layout->column_count);
        return;
    }
    if (!read_time(table, &row, &table->last_ps) || !read_values(table, &row)) {
        return;
    }
    table->first_ps = table->row_count++ == 0 ? table->last_ps : table->first_ps;
    const char *fault = table->last_row_changed
                            ? timeline_change(table->timeline, table->last_ps, levels_of_row(table))
                            : timeline_reach(table->timeline, table->last_ps);
    if (fault) {
        text_file_fail(table->file, "%s", fault);
    }
}

/* A table with a row for each change may end long before its last sample, so it is let off. */
static void check_end(struct capture *capture, const struct table *table)
{
    const struct csv_layout *layout = &table->reader->layout;
    double samples =
        (double)(table->last_ps - table->first_ps) / PS_PER_S * (double)layout->rate_hz;
    bool row_per_sample = layout->from_waveforms || samples < (double)table->row_count;
    if (row_per_sample && table->row_count < layout->least_samples) {
        text_file_fail(table->file,
                       "truncated: only %" PRIu64 " of the samples that it announces "
                       "are there; copy or export it again",
                       table->row_count);
    }
    if (layout->times == TIMES_PRINTED && layout->unit_exponent < 0 &&
        !table->times_have_fractions) {
        text_file_fail(table->file, "the times have no unit; head their column like 'Time [ns]'");
    }
    if (layout->marks_end && table->last_row_changed) {
        capture->lost_end = "the file seems truncated: Logic 2 ends an export with a row that "
                            "repeats the levels, and this has none; export it again, or add one";
    }
}

static bool walk_csv(struct capture *capture, const struct edge_batcher *batcher,
                     struct timeline *timeline, GError **error)
{
    g_autoptr(text_file_t) file = text_file_open(capture->path, error);
    if (!file) {
        return false;
    }
    struct table table = {file, capture->reader, batcher, timeline};
    for (char *line; !batcher->stopped && (line = text_file_line(file));) {
        if (text_file_line_number(file) >= table.reader->layout.first_line) {
            read_row(&table, line);
        }
    }
    if (!batcher->stopped) {
        check_end(capture, &table);
    }
    return text_file_ok(file, error);
}

/* A column of numbers gives a channel for each bit. If it is the only one, it holds all probes. */
static bool name_channels(struct capture *capture, GError **error)
{
    struct csv_reader *reader = capture->reader;
    const struct csv_layout *layout = &reader->layout;
    bool packed = layout->column_count - (layout->time_column >= 0) == 1;
    int channel = 0;
    for (int i = 0; i < layout->column_count; i++) {
        const char *name = layout->columns[i].name;
        int bits = (int)g_bit_storage(reader->bits_seen[i]);
        reader->widths[i] = !name ? 0 : bits > 1 ? (bits + 7) / 8 * 8 : 1;
        for (int bit = 0; bit < reader->widths[i]; bit++) {
            capture->channel_names[channel++] = bits <= 1 ? g_strdup(name)
                                                : packed  ? g_strdup_printf("Channel %d", bit)
                                                          : g_strdup_printf("%s[%d]", name, bit);
        }
    }
    return channel > 0 ||
           input_error(error, "%s: no column holds a channel; export it again", capture->path);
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
    return timeline_open(capture, walk_csv, reader->layout.rate_hz, samplerate_hz, &reader->base,
                         error) &&
           name_channels(capture, error);
}

static bool stream_csv(struct capture *capture, struct edge_batcher *batcher, int64_t *end_ps,
                       GError **error)
{
    const struct csv_reader *reader = capture->reader;
    return timeline_stream(capture, walk_csv, reader->base, batcher, end_ps, error);
}

static void close_csv(void *data)
{
    struct csv_reader *reader = data;
    csv_layout_clear(&reader->layout);
    g_free(reader);
}

const struct capture_format csv_format = {"CSV", open_csv, stream_csv, close_csv};
