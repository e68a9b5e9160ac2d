/* Works out from the comments, the header and the first rows what a CSV file's columns mean. */
#include "host/judge/capture/formats/csv.h"

#include "host/base/text.h"

#include <math.h>
#include <string.h>

#define MAX_PREAMBLE_LINES 1000

struct preamble {
    char *header;          /* the last line above the samples that is no comment */
    char *last_line;       /* the last one of any kind */
    GStrv sigrok_channels; /* from sigrok's comment */
};

/* The first group of the pattern, in any case, or NULL. */
static char *find(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

static bool matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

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
        find("sample ?rate[\":,;\t ]+([0-9]+(?:[.,][0-9]+)?(?:e[+]?[0-9]+)? ?[kMG]?)", line);
    g_autofree char *count =
        find("(?:#Samples|Sample count): *([0-9]+(?:[.,][0-9]+)? ?[KMG]?)", line);
    g_autofree char *channels = find("Channels \\([0-9]+/[0-9]+\\): *(.*[^\",;|\t ])", line);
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
                  !matches("time|sample|seconds|channel", row->cells[0]);
    for (int i = 1; levels && i < row->count; i++) {
        levels = strcmp(row->cells[i], "0") == 0 || strcmp(row->cells[i], "1") == 0;
    }
    return levels;
}

/* Returns the first line of samples. */
static char *read_preamble(struct text_file *file, struct csv_layout *layout,
                           struct preamble *preamble)
{
    for (int i = 0; i < MAX_PREAMBLE_LINES; i++) {
        const char *line = text_file_line(file);
        if (!line) {
            break;
        }
        g_autofree char *copy = g_strdup(line);
        struct csv_row row;
        struct printed_time time;
        int filled = 0;
        csv_split(copy, csv_separator_of(line), &row);
        const char *first = first_filled_cell(&row, &filled);
        if (filled > 1 && !repeats_names(&row, preamble->sigrok_channels) &&
            (parse_decimal_time(first, 0, &time) || parse_clock_time(first, &time) ||
             has_spoilt_time(&row))) {
            return g_strdup(line);
        }
        if (matches("^[\" ]*(id|name)[\" ]*[,;\t].*time|packet id|analyzer name|parity error",
                    line)) {
            text_file_fail(file, "this is a decoder's table of bytes, which has no timing; export "
                                 "the raw samples instead, as CSV or VCD");
        }
        read_facts(line, layout, preamble);
        if (line[strspn(line, " \t,;|\"")]) {
            char **kept = csv_is_comment(line) ? &preamble->last_line : &preamble->header;
            g_free(*kept);
            *kept = g_strdup(line);
        }
    }
    text_file_fail(file, "no samples were found; panelrig reads .sr, .dsl, VCD and CSV files, "
                         "and folders of Saleae binary exports");
    return NULL;
}

/* -1 if the name gives no unit. */
static int unit_exponent_of(const char *name)
{
    static const char *const units[] = {"ps|picoseconds?", "ns|nanoseconds?",
                                        "us|\xC2?\xB5s|\xCE\xBCs|microseconds?", "ms|milliseconds?",
                                        "s|secs?|seconds?"};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        g_autofree char *pattern = g_strdup_printf("(^|[[(_ /])(%s)[]) ]*$", units[i]);
        if (matches(pattern, name)) {
            return 3 * (int)i;
        }
    }
    return -1;
}

static void find_time_column(const struct csv_row *names, struct csv_layout *layout, bool of_sigrok)
{
    for (int i = 0; i < names->count && layout->time_column < 0; i++) {
        const char *name = names->cells[i];
        bool counts = matches("^samples?([ _]?(number|index|#))?$", name);
        if (counts || matches("^(t|time(stamp)?)( *[[(_ /].*)?$|^[a-z]*seconds$", name)) {
            layout->time_column = i;
            layout->times = counts ? TIMES_SAMPLE_NUMBERS : TIMES_PRINTED;
            layout->times = of_sigrok ? TIMES_OF_SIGROK : layout->times;
            layout->unit_exponent = unit_exponent_of(name);
        }
    }
}

/* Levels never pass 1, and by the third row a count of samples has. */
static void guess_time_column(struct text_file *file, const struct csv_row *first,
                              const struct preamble *preamble, struct csv_layout *layout)
{
    uint64_t value = 0;
    bool whole = !strpbrk(first->cells[0], ".,eE:");
    bool counts = !csv_parse_value(first->cells[0], 10, &value) || value > 1;
    for (int i = 0; i < 2 && whole && !counts; i++) {
        char *line = text_file_line(file);
        struct csv_row row = {0};
        if (line) {
            csv_split(line, layout->separator, &row);
        }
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

/* Returns how many of them are channels. */
static int name_columns(const struct csv_row *names, GStrv listed, struct csv_layout *layout)
{
    int channels = 0;
    struct csv_column *last = NULL;
    for (int i = 0; i < layout->column_count; i++) {
        const char *name = names ? names->cells[i] : "logic";
        if (i == layout->time_column || !*name) {
            continue;
        }
        if (g_ascii_strcasecmp(name, "logic") == 0) {
            name = listed && channels < (int)g_strv_length(listed) ? listed[channels] : NULL;
        }
        last = &layout->columns[i];
        last->name = name ? printable_text(name) : g_strdup_printf("Channel %d", channels);
        last->base = strcasestr(last->name, "hex") ? 16 : strcasestr(last->name, "[bin") ? 2 : 10;
        last->may_be_word = layout->from_waveforms || matches("^(d|db|data)$", last->name);
        channels++;
    }
    if (channels == 1) {
        last->may_be_word = true;
    }
    return channels;
}

static void read_columns(struct text_file *file, char *first_line, struct preamble *preamble,
                         struct csv_layout *layout)
{
    /* Behind an empty first column, a header with semicolons looks like a comment. */
    bool indented = layout->separator == ';' && *first_line == ';';
    char *header = indented ? preamble->last_line : preamble->header;
    layout->marks_end =
        header && g_ascii_strncasecmp(header, "Time [s],", 9) == 0 && header[9] != ' ';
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
        bool of_sigrok = preamble->sigrok_channels || !g_ascii_strcasecmp(names.cells[1], "logic");
        find_time_column(&names, layout, of_sigrok);
    } else {
        guess_time_column(file, &first, preamble, layout);
    }
    GStrv listed = preamble->sigrok_channels;
    int channels = name_columns(named ? &names : NULL, listed, layout);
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
    struct preamble preamble = {0};
    layout->time_column = -1;
    g_autofree char *first_line = read_preamble(file, layout, &preamble);
    if (first_line) {
        layout->first_line = text_file_line_number(file);
        layout->separator = csv_separator_of(first_line);
        read_columns(file, first_line, &preamble, layout);
    }
    g_free(preamble.header);
    g_free(preamble.last_line);
    g_strfreev(preamble.sigrok_channels);
}

void csv_layout_clear(struct csv_layout *layout)
{
    for (int i = 0; i < MAX_CELLS; i++) {
        g_free(layout->columns[i].name);
    }
}
