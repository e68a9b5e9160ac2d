/* A walk through the rows of a CSV file, and the times that it finds in them. */
#pragma once

#include "host/judge/capture/formats/csv_pattern.h"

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
    bool times_have_units;
    bool last_row_changed;
    uint64_t values[MAX_CELLS];
    struct file_levels levels;
    signal_set lowest_signals[MAX_CELLS]; /* of each column's first channel */
    int64_t whole_period_ps;              /* or 0 */
    struct last_second last_second;
    struct row_pattern pattern;
};

static inline int unit_exponent_in(const struct csv_layout *layout)
{
    return layout->unit_exponent < 0 ? SECONDS_EXPONENT : layout->unit_exponent;
}

static inline void take_printed_time(struct table *table, const struct printed_time *time)
{
    table->times_have_fractions |= time->last_place < SECONDS_EXPONENT;
    timeline_note_precision(table->timeline, time);
    table->last_ps = time->ps;
}

/* Sets `last_ps`. `cell` is NULL in a table without times. */
bool csv_read_time(struct table *table, const char *cell);
