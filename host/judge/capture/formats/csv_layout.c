/* Works out from the comments, the header and the first rows what a CSV file's columns mean. */
#include "host/judge/capture/formats/csv_preamble.h"

#include <string.h>

#define LINES_LOOKED_AT 200

/* -1 if the name gives no unit. */
static int unit_exponent_of(const char *name)
{
    g_autofree char *last_word = csv_find("([^][()_ /]+)[]) ]*$", name);
    return last_word ? time_unit_exponent(last_word) : -1;
}

static void find_time_column(const struct csv_row *names, struct csv_layout *layout, bool of_sigrok)
{
    for (int i = 0; i < names->count && layout->time_column < 0; i++) {
        const char *name = names->cells[i];
        bool counts = csv_matches("^samples?([ _]?(number|index|#))?$", name);
        if (counts || csv_matches(TIME_HEADING, name)) {
            layout->time_column = i;
            layout->times = counts ? TIMES_SAMPLE_NUMBERS : TIMES_PRINTED;
            layout->times = of_sigrok ? TIMES_OF_SIGROK : layout->times;
            layout->unit_exponent = unit_exponent_of(name);
        }
    }
}

/* Levels never pass 1, and by the third row a count of samples has. */
static void guess_time_column(GPtrArray *lines, const struct csv_row *first,
                              const struct preamble *preamble, struct csv_layout *layout)
{
    uint64_t value = 0;
    bool whole = !strpbrk(first->cells[0], ".,eE:");
    bool counts = !csv_parse_value(first->cells[0], 10, &value) || value > 1;
    for (guint i = 1; i < MIN(lines->len, 3) && whole && !counts; i++) {
        g_autofree char *line = g_strdup(lines->pdata[i]);
        struct csv_row row = {0};
        csv_split(line, layout->separator, &row);
        whole = row.count == 0 || !strpbrk(row.cells[0], ".,eE:");
        counts = row.count > 0 && csv_parse_value(row.cells[0], 10, &value) && value > 1;
    }
    if (!whole || counts) {
        layout->time_column = 0;
        layout->unit_exponent = SECONDS_EXPONENT;
        layout->times = whole ? TIMES_SAMPLE_NUMBERS : TIMES_PRINTED;
        layout->times = preamble->sigrok_channels ? TIMES_OF_SIGROK : layout->times;
    }
}

/* The MSO5000 gives start and period in its header, and the MSO1000Z in a second row. */
static void read_rigol_times(struct text_file *file, const struct csv_row *names,
                             const struct csv_row *units, struct csv_layout *layout)
{
    struct printed_time start = {0};
    struct printed_time period = {0};
    for (int i = 0; i < names->count; i++) {
        const char *name = names->cells[i];
        g_autofree char *stated = csv_find("^(?:t0|tInc) *= *([-+0-9.e]+)", name);
        const char *number = stated ? stated : i < units->count ? units->cells[i] : "";
        bool is_period = csv_matches("^(tInc *=|Increment$)", name);
        if (is_period || csv_matches("^(t0 *=|Start$)", name)) {
            /* In femtoseconds, as 312.5 ps is a usual period. */
            layout->from_rigol |=
                parse_decimal_time(number, SECONDS_EXPONENT + 3, is_period ? &period : &start);
        }
    }
    if (!layout->from_rigol) {
        return;
    }
    const wide_ps fs_per_s = (wide_ps)PS_PER_S * 1000;
    if (period.ps < 1000 || period.ps > fs_per_s || ABS(start.ps) > MAX_DURATION_S * fs_per_s) {
        text_file_fail(file, "Rigol's start or period makes no sense; export the file again");
        return;
    }
    layout->rate_hz = (uint64_t)((fs_per_s + period.ps / 2) / period.ps);
    layout->start_ps = (int64_t)(start.ps / 1000);
    layout->times = layout->time_column < 0 ? TIMES_SAMPLE_NUMBERS : TIMES_OF_RIGOL;
    layout->time_column = MAX(layout->time_column, 0);
}

static void read_headings(struct text_file *file, const struct csv_row *names,
                          struct preamble *preamble, struct csv_layout *layout)
{
    struct csv_row units = {0};
    if (preamble->units) {
        csv_split(preamble->units, layout->separator, &units);
    }
    bool of_sigrok = preamble->sigrok_channels || !g_ascii_strcasecmp(names->cells[1], "logic");
    find_time_column(names, layout, of_sigrok);
    if (layout->time_column >= 0 && layout->time_column < units.count &&
        layout->unit_exponent < 0) {
        const char *unit = units.cells[layout->time_column];
        layout->unit_exponent = time_unit_exponent(unit);
        layout->unit_is_strange = layout->unit_exponent < 0 && *unit;
    }
    read_rigol_times(file, names, &units, layout);
}

static void read_columns(struct text_file *file, char *first_line, struct preamble *preamble,
                         struct csv_layout *layout)
{
    /* Behind an empty first column, a header with semicolons looks like a comment. */
    bool indented = layout->separator == ';' && *first_line == ';';
    char *header = indented ? preamble->last_line : preamble->header;
    layout->marks_end =
        header && g_ascii_strncasecmp(header, "Time [s],", 9) == 0 && header[9] != ' ';
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    for (const char *line = first_line; line;
         line = lines->len < LINES_LOOKED_AT ? text_file_line(file) : NULL) {
        g_ptr_array_add(lines, g_strdup(line));
    }
    struct csv_row first;
    struct csv_row names = {0};
    csv_split(first_line, layout->separator, &first);
    if (header) {
        csv_split(header, layout->separator, &names);
    }
    bool named = names.count > 1;
    layout->column_count = named ? names.count : first.count;
    if (layout->column_count > MAX_SAMPLED_CHANNELS + 1) {
        layout->column_count = 0;
        text_file_fail(file, "more than the limit of %d channels; export fewer",
                       MAX_SAMPLED_CHANNELS);
        return;
    }
    if (named) {
        read_headings(file, &names, preamble, layout);
    } else {
        guess_time_column(lines, &first, preamble, layout);
    }
    GStrv listed = preamble->sigrok_channels;
    int channels = csv_classify_columns(named ? &names : NULL, listed, lines, layout);
    bool unlabelled = !named || g_ascii_strcasecmp(names.cells[1], "logic") == 0;
    if (listed && unlabelled && channels != (int)g_strv_length(listed)) {
        text_file_fail(
            file,
            "the comment above names %u channels, but there are %d columns; export the file again",
            g_strv_length(listed), channels);
    }
}

void csv_read_layout(struct text_file *file, struct csv_layout *layout)
{
    struct preamble preamble = {.time_column = -1};
    layout->time_column = -1;
    g_autofree char *first_line = csv_read_preamble(file, layout, &preamble);
    if (first_line) {
        layout->first_line = text_file_line_number(file);
        layout->separator = csv_separator_of(first_line);
        read_columns(file, first_line, &preamble, layout);
    }
    g_free(preamble.header);
    g_free(preamble.units);
    g_free(preamble.last_line);
    g_strfreev(preamble.sigrok_channels);
}

void csv_layout_clear(struct csv_layout *layout)
{
    g_free(layout->passed_over);
    for (int i = 0; i < MAX_CELLS; i++) {
        g_free(layout->columns[i].name);
    }
}
