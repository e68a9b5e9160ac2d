/* Tables of levels from sigrok, Saleae Logic 1 and 2, DSView, Kingst, WaveForms and Rigol. */
#pragma once

#include "host/judge/capture/text_file.h"
#include "host/judge/capture/timeline.h"

/* Room for a time that a decimal comma has split, and for columns without a name. */
#define MAX_CELLS (MAX_SAMPLED_CHANNELS + 8)

struct csv_row {
    int count; /* without the empty cells at its end; above MAX_CELLS if there are too many */
    char *cells[MAX_CELLS];
};

/* Cuts the line up in place, and takes quotes and spaces off. */
void csv_split(char *line, char separator, struct csv_row *row);
char csv_separator_of(const char *line);
bool csv_is_comment(const char *line);

#define CSV_UNKNOWN UINT64_MAX

/* Patterns are matched in any case. csv_find gives the first group, or NULL. */
bool csv_matches(const char *pattern, const char *text);
char *csv_find(const char *pattern, const char *text);

/* A level or a whole number in `base`, unless it is marked as 0x3C, h3C or 3Ch is. X gives
 * CSV_UNKNOWN. */
bool csv_parse_value(const char *cell, unsigned base, uint64_t *value);

enum csv_times {
    TIMES_BY_ROW,
    TIMES_PRINTED,
    TIMES_SAMPLE_NUMBERS,
    TIMES_OF_RIGOL, /* rounded, so the row counts */
    TIMES_OF_SIGROK /* whole numbers of some unit, which only the sample rate explains */
};

struct csv_column {
    char *name; /* NULL for the time, and for a column that is no channel */
    unsigned base;
    bool may_be_word;
    int least_width;
    int first_bit; /* of a column such as D15-D8, whose name is then D; else -1 */
};

struct csv_layout {
    char separator;
    uint64_t first_line;
    int column_count;
    int needed_count; /* up to the last column that is a time or a channel */
    struct csv_column columns[MAX_CELLS];
    enum csv_times times;
    int time_column;
    int unit_exponent;
    bool unit_is_strange;   /* a row of units gives one that is not known */
    uint64_t rate_hz;       /* from a comment, or 0 */
    uint64_t least_samples; /* likewise */
    bool marks_end;         /* Logic 2 repeats the last levels at the end */
    bool from_waveforms;
    bool from_rigol;
    int64_t start_ps;  /* the time of sample 0, where the header gives it */
    char *passed_over; /* the columns that hold neither times nor levels, or NULL */
};

/* Reads up to the first rows of samples. Faults are left in the file. */
void csv_read_layout(struct text_file *file, struct csv_layout *layout);
void csv_layout_clear(struct csv_layout *layout);

/*
 * Decides from their headings and from some `lines` of samples what the columns beside the time
 * hold. `names` and `listed`, sigrok's comment, may be NULL. Returns how many are channels.
 */
int csv_classify_columns(const struct csv_row *names, GStrv listed, GPtrArray *lines,
                         struct csv_layout *layout);

struct csv_reader {
    struct csv_layout layout;
    struct time_base base;
    uint64_t rate_hz;
    uint64_t bits_seen[MAX_CELLS];
    int widths[MAX_CELLS]; /* the channels of each column, once the whole file has been seen */
};

timeline_walk csv_walk;
