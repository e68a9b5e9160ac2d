/* A workbook's sheet, or a CSV file as spreadsheets save it, in any encoding and delimiter. */
#pragma once

#include "host/base/error.h"

#define SHEET_MAX_BYTES (16 * 1024 * 1024)
#define SHEET_MAX_ROWS 200000
#define SHEET_MAX_COLUMNS 1000
#define SHEET_MAX_TITLE_LINES 50

struct sheet_row {
    size_t line; /* where it begins */
    GStrv cells; /* trimmed */
};

typedef struct sheet {
    char delimiter; /* 0 for a workbook */
    GArray *rows;   /* of struct sheet_row: the headings, and then each row that is not empty */
    bool code_page_assumed; /* a cell was no UTF-8, and was read as Windows-1252 */
} sheet_t;

struct sheet_request {
    const char *path;
    const char *name;                 /* of a workbook's sheet; may be NULL */
    bool (*is_key)(const char *cell); /* the headings are the first row with such a cell */
    const char *key_name;             /* for the error */
};

struct sheet *sheet_load(const struct sheet_request *request, GError **error);
void sheet_free(struct sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(sheet_t, sheet_free)

static inline const struct sheet_row *sheet_row_at(const struct sheet *sheet, size_t index)
{
    return &g_array_index(sheet->rows, struct sheet_row, index);
}
