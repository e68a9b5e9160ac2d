#include "host/judge/capture/formats/csv.h"

#include <string.h>

#define NO_BREAK_SPACE "\xC2\xA0"

static size_t blank_size(const char *text, char separator)
{
    if (*text == ' ' || (*text == '\t' && separator != '\t')) {
        return 1;
    }
    return *text == NO_BREAK_SPACE[0] && text[1] == NO_BREAK_SPACE[1] ? 2 : 0;
}

/* Ends the cell that starts here, and returns where the next starts, or NULL. */
static char *cut_cell(char *cell, char separator)
{
    char *in = cell;
    char *out = cell;
    char *end = cell; /* behind the last character that is no blank */
    bool quoted = false;
    while (*in && (quoted || *in != separator)) {
        size_t blank = blank_size(in, separator);
        if (*in == '"') {
            quoted = !quoted;
            in++;
        } else if (blank) {
            *out = ' ';
            out += out != cell;
            in += blank;
        } else {
            *out++ = *in++;
            end = out;
        }
    }
    char *next = *in ? in + 1 : NULL;
    *end = '\0';
    return next;
}

void csv_split(char *line, char separator, struct csv_row *row)
{
    row->count = 0;
    for (int place = 0; line; place++) {
        char *cell = separator == ' ' ? line + strspn(line, " ") : line;
        line = cut_cell(cell, separator);
        row->count = *cell ? place + 1 : row->count;
        if (place < MAX_CELLS) {
            row->cells[place] = cell;
        }
    }
}

char csv_separator_of(const char *line)
{
    for (const char *separator = "\t;|,"; *separator; separator++) {
        g_autofree char *copy = g_strdup(line);
        struct csv_row row;
        csv_split(copy, *separator, &row);
        if (row.count > 1) {
            return *separator;
        }
    }
    return ' ';
}

bool csv_is_comment(const char *line)
{
    line += strspn(line, " \"");
    return *line == '#' || *line == ';';
}

bool csv_matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

char *csv_find(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

/* Such as 1.0 from a spreadsheet, or 2.900000E+01 from Rigol. */
static bool parse_whole_decimal(const char *cell, uint64_t *value)
{
    struct printed_time number;
    bool whole = parse_decimal_time(cell, SECONDS_EXPONENT, &number) && number.ps >= 0 &&
                 number.ps <= (wide_ps)UINT32_MAX * PS_PER_S && number.ps % PS_PER_S == 0;
    *value = whole ? (uint64_t)(number.ps / PS_PER_S) : 0;
    return whole;
}

/* Takes the mark of a base off either end, and returns that base. */
static unsigned strip_base(const char **cell, const char **end, unsigned base)
{
    const char *text = *cell;
    int second = text[0] == '0' ? g_ascii_tolower(text[1]) : 0;
    if (second == 'x' || (second == 'b' && base != 16 && text[2])) {
        *cell += 2;
        return second == 'x' ? 16 : 2;
    }
    if (g_ascii_tolower(text[0]) == 'h' || text[0] == '$' || (text[0] == 'b' && base == 2)) {
        *cell += 1;
        return text[0] == 'b' ? 2 : 16;
    }
    if (*end > text && g_ascii_tolower((*end)[-1]) == 'h') {
        *end -= 1;
        return 16;
    }
    return base;
}

bool csv_parse_value(const char *cell, unsigned base, uint64_t *value)
{
    static const struct {
        const char *text;
        uint64_t value;
    } words[] = {{"x", CSV_UNKNOWN}, {"false", 0}, {"true", 1}};
    if ((cell[0] == '0' || cell[0] == '1') && !cell[1]) {
        *value = (uint64_t)(cell[0] - '0');
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (g_ascii_strcasecmp(cell, words[i].text) == 0) {
            *value = words[i].value;
            return true;
        }
    }
    if (strpbrk(cell, ".,")) {
        return parse_whole_decimal(cell, value);
    }
    const char *end = cell + strlen(cell);
    base = strip_base(&cell, &end, base);
    if (cell < end && cell + strspn(cell, "xX") == end) {
        *value = CSV_UNKNOWN;
        return true;
    }
    /* Logic 1 groups binary digits with spaces. */
    *value = 0;
    for (const char *c = cell; c < end; c++) {
        int digit = g_ascii_xdigit_value(*c);
        if (*c == ' ' && base == 2) {
            continue;
        }
        if (digit < 0 || (unsigned)digit >= base || *value > UINT32_MAX) {
            return false;
        }
        *value = *value * base + (unsigned)digit;
    }
    return cell < end && *value <= UINT32_MAX;
}
