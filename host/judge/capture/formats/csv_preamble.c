#include "host/judge/capture/formats/csv_preamble.h"

#include "host/base/text.h"

#include <math.h>
#include <string.h>

#define MAX_PREAMBLE_LINES 1000

/* DSView rounds its count to a few digits and a prefix, so one unit of the last is taken off. */
static uint64_t least_count(char *text)
{
    static const char prefixes[] = "KMG";
    g_strdelimit(text, ",", '.');
    char *rest = NULL;
    double count = g_ascii_strtod(text, &rest);
    const char *point = strchr(text, '.');
    double last_unit = point ? pow(10, (double)(point + 1 - rest)) : 1;
    rest += strspn(rest, " ");
    const char *prefix = *rest ? strchr(prefixes, g_ascii_toupper(*rest)) : NULL;
    if (prefix) {
        count = (count - last_unit) * pow(1000, (double)(prefix - prefixes + 1));
    }
    return (uint64_t)CLAMP(count, 0, 1e18);
}

static void read_facts(const char *line, struct csv_layout *layout, struct preamble *preamble)
{
    g_autofree char *rate =
        csv_find("sample ?rate[\":,;\t ]+([0-9]+(?:[.,][0-9]+)?(?:e[+]?[0-9]+)? ?[kMG]?)", line);
    g_autofree char *count =
        csv_find("(?:#Samples|Sample count): *([0-9]+(?:[.,][0-9]+)? ?[KMG]?)", line);
    g_autofree char *channels = csv_find("Channels \\([0-9]+/[0-9]+\\): *(.*[^\",;|\t ])", line);
    if (rate) {
        parse_rate_hz(g_strstrip(g_strdelimit(rate, ",", '.')), &layout->rate_hz);
    }
    if (count) {
        layout->least_samples = least_count(count);
    }
    if (channels) {
        g_strfreev(preamble->sigrok_channels);
        preamble->sigrok_channels =
            g_regex_split_simple("[\" ]*[,;|\t][\" ]*", channels, G_REGEX_RAW, 0);
    }
    layout->from_waveforms |= strcasestr(line, "WaveForms") != NULL;
}

static const char *first_filled_cell(const struct csv_row *row, int *filled_count)
{
    const char *first = "";
    *filled_count = 0;
    for (int i = MIN(row->count, MAX_CELLS) - 1; i >= 0; i--) {
        *filled_count += *row->cells[i] != '\0';
        first = *row->cells[i] ? row->cells[i] : first;
    }
    return first;
}

/* sigrok's channels may be called 0, 1, 2, which makes its header look like samples. */
static bool repeats_names(const struct csv_row *row, GStrv names)
{
    bool same = names && (int)g_strv_length(names) == row->count && row->count > 2;
    for (int i = 0; same && i < MIN(row->count, MAX_CELLS); i++) {
        same = strcmp(row->cells[i], names[i]) == 0;
    }
    return same;
}

/* Levels behind a first cell that is no heading: a row of samples whose time is spoilt. */
static bool has_spoilt_time(const struct csv_row *row)
{
    bool levels = row->count > 2 && row->count <= MAX_CELLS && *row->cells[0] &&
                  !csv_matches("time|sample|seconds|channel", row->cells[0]);
    for (int i = 1; levels && i < row->count; i++) {
        levels = strcmp(row->cells[i], "0") == 0 || strcmp(row->cells[i], "1") == 0;
    }
    return levels;
}

static bool is_time(const char *cell)
{
    struct printed_time time;
    return parse_decimal_time(cell, 0, &time) || parse_time_with_unit(cell, &time) ||
           parse_clock_time(cell, &(struct last_second){0}, &time);
}

static const char *cell_under_time(const struct csv_row *row, const struct preamble *preamble)
{
    int column = preamble->time_column;
    return column >= 0 && column < row->count ? row->cells[column] : "";
}

static bool is_row_of_samples(const struct csv_row *row, const struct preamble *preamble)
{
    int filled = 0;
    const char *first = first_filled_cell(row, &filled);
    return filled > 1 && !repeats_names(row, preamble->sigrok_channels) &&
           (is_time(first) || is_time(cell_under_time(row, preamble)) || has_spoilt_time(row));
}

static int time_column_of(const struct csv_row *row)
{
    for (int i = 0; i < MIN(row->count, MAX_CELLS) && row->count > 1; i++) {
        if (csv_matches(TIME_HEADING, row->cells[i])) {
            return i;
        }
    }
    return -1;
}

static bool is_row_of_units(const struct csv_row *row, const struct preamble *preamble)
{
    if (preamble->time_column < 0) {
        return preamble->header && g_ascii_strcasecmp(row->cells[0], "Sequence") == 0;
    }
    return time_unit_exponent(cell_under_time(row, preamble)) >= 0 ||
           (row->count <= preamble->header_count && time_column_of(row) < 0);
}

static void keep_line(const char *line, const struct csv_row *row, struct preamble *preamble)
{
    char **kept = csv_is_comment(line)             ? &preamble->last_line
                  : is_row_of_units(row, preamble) ? &preamble->units
                                                   : &preamble->header;
    g_free(*kept);
    *kept = g_strdup(line);
    if (kept == &preamble->header) {
        g_clear_pointer(&preamble->units, g_free);
        preamble->time_column = time_column_of(row);
        preamble->header_count = row->count;
    }
}

char *csv_read_preamble(struct text_file *file, struct csv_layout *layout,
                        struct preamble *preamble)
{
    for (int i = 0; i < MAX_PREAMBLE_LINES; i++) {
        const char *line = text_file_line(file);
        if (!line) {
            break;
        }
        g_autofree char *copy = g_strdup(line);
        struct csv_row row;
        char separator = csv_separator_of(line);
        if (separator == ' ' && preamble->header) {
            separator = csv_separator_of(preamble->header); /* for a row such as "(us),,," */
        }
        csv_split(copy, separator, &row);
        if (is_row_of_samples(&row, preamble)) {
            return g_strdup(line);
        }
        if (csv_matches("^[\" ]*(id|name)[\" ]*[,;\t].*time|packet id|analyzer name|parity error",
                        line)) {
            text_file_fail(file, "this is a decoder's table of bytes, which has no timing; export "
                                 "the raw samples instead, as CSV or VCD");
        }
        read_facts(line, layout, preamble);
        if (line[strspn(line, " \t,;|\"")]) {
            keep_line(line, &row, preamble);
        }
    }
    text_file_fail(file, "no samples were found; panelrig reads .sr, .sal, .dsl, .lac, VCD and CSV "
                         "files, and folders of Saleae binary exports");
    return NULL;
}
