/* The rows of samples in a CSV file. */
#include "host/judge/capture/formats/csv_table.h"
#include "host/judge/capture/sample_scan.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool is_value(const char *cell)
{
    uint64_t value = 0;
    return csv_parse_value(cell, 10, &value);
}

/* Some DSView releases write 1,4e-07 between commas, so that only some rows gain a cell. */
static bool join_split_time(const struct csv_layout *layout, struct csv_row *row, char joined[80])
{
    bool split = row->count == layout->column_count + 1 && layout->separator == ',' &&
                 layout->times == TIMES_PRINTED && layout->time_column == 0 &&
                 layout->needed_count == layout->column_count &&
                 is_value(row->cells[layout->column_count]) && !strchr(row->cells[0], '.');
    if (split) {
        snprintf(joined, 80, "%.30s,%.40s", row->cells[0], row->cells[1]);
        row->count--;
        memmove(row->cells, row->cells + 1, (size_t)row->count * sizeof *row->cells);
        row->cells[0] = joined;
    }
    return split;
}

static bool read_value(struct table *table, struct csv_column *column, const char *cell,
                       uint64_t *value)
{
    /* The first letter among a bus's digits shows their base. That is before any edge is given. */
    if (!csv_parse_value(cell, column->base, value)) {
        bool lettered =
            column->may_be_word && column->base == 10 && csv_parse_value(cell, 16, value);
        column->base = lettered ? 16 : column->base;
        *value = lettered ? *value : CSV_UNKNOWN - 1;
    }
    uint64_t most = column->least_width   ? (UINT64_C(1) << column->least_width) - 1
                    : column->may_be_word ? UINT32_MAX
                                          : 1;
    return *value <= most || *value == CSV_UNKNOWN ||
           text_error(table->file,
                      "'%.40s' under '%.40s' is not %s; export only the digital samples, "
                      "with no voltages or decoded bytes",
                      cell, column->name, column->may_be_word ? "a value of that bus" : "0 or 1");
}

static bool read_values(struct table *table, const struct csv_row *row)
{
    struct csv_reader *reader = table->reader;
    const signal_set *signal = table->batcher->signal_of_channel;
    table->last_row_changed = table->row_count == 0;
    table->levels = (struct file_levels){0};
    for (int i = 0; i < reader->layout.needed_count; i++) {
        struct csv_column *column = &reader->layout.columns[i];
        uint64_t value = 0;
        if (column->name && !read_value(table, column, row->cells[i], &value)) {
            return false;
        }
        table->last_row_changed |= value != table->values[i];
        table->values[i] = value;
        table->lowest_signals[i] = *signal;
        reader->bits_seen[i] |= value == CSV_UNKNOWN ? 0 : value;
        for (int bit = 0; bit < reader->widths[i]; bit++, signal++) {
            table->levels.unknown |= value == CSV_UNKNOWN ? *signal : 0;
            table->levels.high |= value >> bit & 1 ? *signal : 0;
        }
    }
    return true;
}

static inline bool end_row(struct table *table)
{
    table->first_ps = table->row_count++ == 0 ? table->last_ps : table->first_ps;
    const char *fault = table->last_row_changed
                            ? timeline_change(table->timeline, table->last_ps, table->levels)
                            : timeline_reach(table->timeline, table->last_ps);
    return !fault || text_error(table->file, "%s", fault);
}

/* Remarks may be left out at the end of a row, and may run on over further cells. */
static bool has_its_cells(const struct csv_layout *layout, const struct csv_row *row)
{
    return row->count >= layout->needed_count &&
           (row->count <= layout->column_count || !is_value(row->cells[layout->needed_count]));
}

static void read_row(struct table *table, char *line)
{
    const struct csv_layout *layout = &table->reader->layout;
    struct csv_row row;
    char joined[80];
    bool comment = csv_is_comment(line) && (*line != ';' || layout->separator != ';');
    row_pattern_take(&table->pattern, line, layout);
    csv_split(line, layout->separator, &row);
    /* A spreadsheet's #N/A in place of the time makes a row look like a comment. */
    bool is_row = row.count > 0 && (!comment || row.count == layout->column_count ||
                                    row.count == layout->needed_count);
    if (!is_row || join_split_time(layout, &row, joined)) {
        table->pattern.size = 0;
    }
    if (is_row && !has_its_cells(layout, &row)) {
        text_file_fail(table->file,
                       "truncated or damaged: this row has %d values, not %d; copy or "
                       "export the file again",
                       row.count, layout->needed_count);
    } else if (is_row &&
               csv_read_time(table,
                             layout->time_column < 0 ? NULL : row.cells[layout->time_column]) &&
               read_values(table, &row)) {
        end_row(table);
    }
}

/* Takes a row straight from the buffer if only its time and some levels differ from the last. */
static bool read_like_row(struct table *table, const char **text)
{
    const struct csv_layout *layout = &table->reader->layout;
    struct printed_time time;
    char cell[48];
    const char *rest = layout->times == TIMES_PRINTED
                           ? scan_plain_time(*text, unit_exponent_in(layout), &time)
                           : NULL;
    bool plain = rest && *rest == layout->separator;
    if (!plain) {
        size_t size = layout->time_column < 0 ? 0 : strspn(*text, "0123456789+-.:eETZ");
        if (size >= sizeof cell || (size == 0 && layout->time_column == 0)) {
            return false;
        }
        memcpy(cell, *text, size);
        cell[size] = '\0';
        rest = *text + size;
    }
    struct flipped_columns flipped;
    *text = row_pattern_follow(&table->pattern, rest, &flipped);
    if (!*text) {
        return false;
    }
    text_file_consume(table->file, *text, 1);
    for (int i = 0; i < flipped.count; i++) {
        table->values[flipped.of[i]] ^= 1;
        table->levels.high ^= table->lowest_signals[flipped.of[i]];
    }
    table->last_row_changed = flipped.count > 0;
    if (plain) {
        take_printed_time(table, &time);
    }
    return (plain || csv_read_time(table, layout->time_column < 0 ? NULL : cell)) && end_row(table);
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
    if (layout->times == TIMES_PRINTED && layout->unit_exponent < 0 && !table->times_have_units &&
        (!table->times_have_fractions || layout->unit_is_strange)) {
        text_file_fail(table->file,
                       "the times have no unit that is known; head their column like 'Time [ns]'");
    }
    if (layout->marks_end && table->last_row_changed) {
        capture->lost_end = "the file seems truncated: Logic 2 ends an export with a row that "
                            "repeats the levels, and this has none; export it again, or add one";
    }
}

bool csv_walk(struct capture *capture, const struct edge_batcher *batcher,
              struct timeline *timeline, GError **error)
{
    g_autoptr(text_file_t) file = text_file_open(capture->path, error);
    if (!file) {
        return false;
    }
    struct table table = {file, capture->reader, batcher, timeline};
    uint64_t rate_hz = table.reader->rate_hz;
    table.whole_period_ps = rate_hz ? sample_clock_at(rate_hz).whole_period_ps : 0;
    for (char *line; !batcher->stopped && (line = text_file_line(file));) {
        if (text_file_line_number(file) >= table.reader->layout.first_line) {
            read_row(&table, line);
        }
        const char *text = text_file_peek(file);
        while (table.pattern.size > 0 && !batcher->stopped && read_like_row(&table, &text)) {
        }
    }
    if (!batcher->stopped) {
        check_end(capture, &table);
    }
    return text_file_ok(file, error);
}
