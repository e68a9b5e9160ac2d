#include "host/lots/sheet.h"

#include <csv.h>
#include <string.h>

#include "host/lots/names.h"
#include "host/support/files.h"

#define MAX_TITLE_ROWS 50
#define BYTES_AT_ONCE 4096

struct reading {
    struct sheet *sheet;
    bool (*is_key)(const char *cell);
    GPtrArray *cells;
    size_t rows_read;
    bool after_carriage_return;
    bool too_large;
};

static void take_cell(void *text, size_t size, void *context)
{
    struct reading *reading = context;
    g_autofree char *cell = g_strndup(size ? text : "", size);
    g_ptr_array_add(reading->cells, name_trimmed(cell));
    reading->too_large |= reading->cells->len > SHEET_MAX_COLUMNS;
}

static void take_row(int terminator, void *context)
{
    struct reading *reading = context;
    GPtrArray *cells = reading->cells;
    reading->rows_read += !(terminator == CSV_LF && reading->after_carriage_return && cells->len == 0);
    reading->after_carriage_return = terminator == CSV_CR;
    bool wanted = false;
    for (size_t i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        wanted |= reading->sheet->rows->len ? *cell != '\0' : reading->is_key(cell);
    }
    if (wanted) {
        g_ptr_array_add(cells, NULL);
        struct sheet_row row = {reading->rows_read, (GStrv)g_ptr_array_steal(cells, NULL)};
        g_array_append_val(reading->sheet->rows, row);
    }
    g_ptr_array_set_size(cells, 0);
    reading->too_large |= reading->sheet->rows->len > SHEET_MAX_ROWS + 1;
}

/* Whether it is well-formed as far as it was read. It gives up where headings are overdue. */
static bool parse(struct reading *reading, const char *text)
{
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT_FINI | CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)reading->sheet->delimiter);
    csv_set_blk_size(&parser, BYTES_AT_ONCE);
    size_t left = strlen(text);
    while (left > 0 && !reading->too_large && (reading->sheet->rows->len || reading->rows_read < MAX_TITLE_ROWS)) {
        size_t size = MIN(left, BYTES_AT_ONCE);
        csv_parse(&parser, text, size, take_cell, take_row, reading);
        text += size;
        left -= size;
    }
    bool well_formed = left > 0 || csv_fini(&parser, take_cell, take_row, reading) == 0;
    csv_free(&parser);
    return well_formed;
}

static void clear_row(void *row)
{
    g_strfreev(((struct sheet_row *)row)->cells);
}

static size_t heading_count(const struct sheet *sheet)
{
    return sheet && sheet->rows->len ? g_strv_length(sheet_row_at(sheet, 0)->cells) : 0;
}

/* With a sheet, `trouble` says what is wrong with it, if anything. */
static struct sheet *read_with(const char *text, char delimiter, bool (*is_key)(const char *cell),
                               char **trouble)
{
    struct sheet *sheet = g_new(struct sheet, 1);
    *sheet = (struct sheet){delimiter, g_array_new(false, false, sizeof(struct sheet_row))};
    g_array_set_clear_func(sheet->rows, clear_row);
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    struct reading reading = {sheet, is_key, cells};
    if (!parse(&reading, text)) {
        *trouble = g_strdup_printf("row %zu: a quotation mark is never closed", reading.rows_read + 1);
    } else if (reading.too_large) {
        *trouble = g_strdup_printf("more than %d rows or %d columns; split the file", SHEET_MAX_ROWS,
                                   SHEET_MAX_COLUMNS);
    }
    return sheet;
}

struct sheet *sheet_load(const char *path, bool (*is_key)(const char *cell), const char *key_name,
                         GError **error)
{
    g_autofree char *text = TEXT_READ(path, SHEET_MAX_BYTES, error);
    if (!text) {
        return NULL;
    }
    g_autoptr(sheet_t) best = NULL;
    g_autofree char *best_trouble = NULL;
    for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
        g_autofree char *trouble = NULL;
        g_autoptr(sheet_t) sheet = read_with(text, *delimiter, is_key, &trouble);
        if (heading_count(sheet) > heading_count(best)) {
            sheet_free(best);
            g_free(best_trouble);
            best = g_steal_pointer(&sheet);
            best_trouble = g_steal_pointer(&trouble);
        }
    }
    if (!best) {
        error_set(error, EXIT_BAD_INPUT, "%s: no column is headed '%s'; add a row of headings, and save it as CSV", path, key_name);
    } else if (best_trouble) {
        error_set(error, EXIT_BAD_INPUT, "%s: %s", path, best_trouble);
        return NULL;
    }
    return g_steal_pointer(&best);
}

void sheet_free(struct sheet *sheet)
{
    if (sheet) {
        g_array_unref(sheet->rows);
        g_free(sheet);
    }
}
