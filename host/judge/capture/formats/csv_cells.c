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
    if ((cell[0] == '0' || cell[0] == '1') && (cell[1] == '.' || cell[1] == ',')) {
        *value = (uint64_t)(cell[0] - '0');
        return !cell[2 + strspn(cell + 2, "0")];
    }
    int prefix = cell[0] == '0' ? g_ascii_tolower(cell[1]) : 0;
    if (prefix == 'x' || (prefix == 'b' && base != 16)) {
        base = prefix == 'x' ? 16 : 2;
        cell += 2;
    }
    /* Logic 1 groups binary digits with spaces. */
    *value = 0;
    for (const char *c = cell; *c; c++) {
        int digit = g_ascii_xdigit_value(*c);
        if (*c == ' ' && base == 2) {
            continue;
        }
        if (digit < 0 || (unsigned)digit >= base || *value > UINT32_MAX) {
            return false;
        }
        *value = *value * base + (unsigned)digit;
    }
    return *cell && *value <= UINT32_MAX;
}
