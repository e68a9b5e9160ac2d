#include "host/jobs/lot/import/sheet.h"

#include <csv.h>
#include <string.h>

#include "host/base/files.h"
#include "host/jobs/lot/import/workbook.h"
#include "host/jobs/lot/names.h"
#include "host/judge/capture/text_file.h"
#include "reports/data/fields.h"

#define CELL_GROWTH_BYTES 65536

struct reading {
    struct sheet *sheet;
    bool (*is_key)(const char *cell);
    struct text_file *file;
    GPtrArray *cells;
    size_t row_line; /* where the present row began; 0 between rows */
};

static void take_cell(void *text, size_t size, void *context)
{
    struct reading *reading = context;
    g_autofree char *cell = g_strndup(size ? text : "", size);
    g_autofree char *converted = NULL;
    if (!g_utf8_validate(cell, -1, NULL)) {
        converted = g_convert(cell, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
        reading->sheet->code_page_assumed = true;
    }
    g_ptr_array_add(reading->cells, name_trimmed(converted ? converted : cell));
    if (reading->cells->len > SHEET_MAX_COLUMNS) {
        text_file_fail(reading->file, "more than %d columns; is it the right file?",
                       SHEET_MAX_COLUMNS);
    }
}

static void keep_row(struct reading *reading)
{
    GPtrArray *cells = reading->cells;
    bool wanted = false;
    for (size_t i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        wanted |= reading->sheet->rows->len ? *cell != '\0' : reading->is_key(cell);
    }
    if (wanted) {
        g_ptr_array_add(cells, NULL);
        struct sheet_row row = {reading->row_line, (GStrv)g_ptr_array_steal(cells, NULL)};
        g_array_append_val(reading->sheet->rows, row);
    }
    g_ptr_array_set_size(cells, 0);
    reading->row_line = 0;
}

static void take_row(int terminator, void *context)
{
    (void)terminator;
    struct reading *reading = context;
    keep_row(reading);
    if (reading->sheet->rows->len > SHEET_MAX_ROWS + 1) {
        text_file_fail(reading->file, "more than %d rows; split the file", SHEET_MAX_ROWS);
    }
}

/* Gives up where the headings are overdue, or after them if they are all that is wanted. */
static void parse(struct reading *reading, bool headings_only)
{
    const GArray *rows = reading->sheet->rows;
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(&parser, (unsigned char)reading->sheet->delimiter);
    csv_set_blk_size(&parser, CELL_GROWTH_BYTES);
    const char *line = NULL;
    while ((rows->len ? !headings_only
                      : text_file_line_number(reading->file) < SHEET_MAX_TITLE_LINES) &&
           (line = text_file_line(reading->file))) {
        bool in_quotes = reading->row_line && parser.quoted;
        reading->row_line = in_quotes ? reading->row_line : text_file_line_number(reading->file);
        if (csv_parse(&parser, line, strlen(line), take_cell, take_row, reading) != strlen(line)) {
            text_file_fail(reading->file, "a stray quotation mark; save the file from a "
                                          "spreadsheet, or double the mark and quote its cell");
        }
        csv_parse(&parser, "\n", 1, take_cell, take_row, reading);
    }
    if (!line && csv_fini(&parser, take_cell, take_row, reading) != 0) {
        text_file_fail(reading->file, "the quotation mark in line %zu is never closed",
                       reading->row_line);
    }
    csv_free(&parser);
}

static void clear_row(void *row)
{
    g_strfreev(((struct sheet_row *)row)->cells);
}

static struct sheet *sheet_new(char delimiter)
{
    struct sheet *sheet = g_new(struct sheet, 1);
    *sheet = (struct sheet){delimiter, g_array_new(false, false, sizeof(struct sheet_row))};
    g_array_set_clear_func(sheet->rows, clear_row);
    return sheet;
}

static struct sheet *read_workbook(const struct sheet_request *request, GError **error)
{
    g_autoptr(json_object) rows = workbook_rows(request, error);
    if (!rows) {
        return NULL;
    }
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    struct reading reading = {sheet_new(0), request->is_key, NULL, cells};
    FOR_EACH_ITEM (row, rows) {
        FOR_EACH_ITEM (cell, field(row, "cells")) {
            g_ptr_array_add(cells, name_trimmed(json_object_get_string(cell)));
        }
        reading.row_line = (size_t)json_integer(row, "line");
        keep_row(&reading);
    }
    return reading.sheet;
}

static struct sheet *read_with(const char *path, char delimiter, bool (*is_key)(const char *cell),
                               bool headings_only, GError **error)
{
    g_autoptr(text_file_t) file = text_file_open(path, error);
    if (!file) {
        return NULL;
    }
    g_autoptr(sheet_t) sheet = sheet_new(delimiter);
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    parse(&(struct reading){sheet, is_key, file, cells}, headings_only);
    return text_file_ok(file, error) ? g_steal_pointer(&sheet) : NULL;
}

/* The one that parts the headings into the most cells, or 0 if none finds them. */
static char delimiter_of(const char *path, bool (*is_key)(const char *cell))
{
    char best = 0;
    size_t most = 0;
    for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
        g_autoptr(sheet_t) sheet = read_with(path, *delimiter, is_key, true, NULL);
        size_t count = sheet && sheet->rows->len ? g_strv_length(sheet_row_at(sheet, 0)->cells) : 0;
        if (count > most) {
            best = *delimiter;
            most = count;
        }
    }
    return best;
}

static bool begins_with(GBytes *contents, const char *magic)
{
    return g_bytes_get_size(contents) > strlen(magic) &&
           memcmp(g_bytes_get_data(contents, NULL), magic, strlen(magic)) == 0;
}

static struct sheet *read_csv(const struct sheet_request *request, GError **error)
{
    char delimiter = delimiter_of(request->path, request->is_key);
    return read_with(request->path, delimiter ? delimiter : ',', request->is_key, false, error);
}

struct sheet *sheet_load(const struct sheet_request *request, GError **error)
{
    const char *path = request->path;
    g_autoptr(GBytes) contents = file_read(path, SHEET_MAX_BYTES, error);
    if (!contents) {
        return NULL;
    }
    if (begins_with(contents, "\xD0\xCF\x11\xE0")) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: an .xls workbook, or one with a password; save it as plain .xlsx or CSV",
                  path);
        return NULL;
    }
    g_autoptr(sheet_t) sheet =
        begins_with(contents, "PK\3\4") ? read_workbook(request, error) : read_csv(request, error);
    if (sheet && sheet->rows->len == 0) {
        error_set(error, EXIT_BAD_INPUT, "%s: no column is headed '%s'; add a row of headings",
                  path, request->key_name);
        return NULL;
    }
    return g_steal_pointer(&sheet);
}

void sheet_free(struct sheet *sheet)
{
    if (sheet) {
        g_array_unref(sheet->rows);
        g_free(sheet);
    }
}
