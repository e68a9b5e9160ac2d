/* What each column of a spreadsheet holds, by its heading. */
#pragma once

#include "host/jobs/lot/import/sheet.h"
#include "host/jobs/lot/lot.h"

enum role {
    ROLE_IGNORED,
    ROLE_SERIAL,
    ROLE_RESULT,
    ROLE_NOTE,
    ROLE_ITEM
};

struct column {
    enum role role;
    const struct inspection_item *item;
};

bool is_serial_heading(const char *cell);

/* Appends a struct column for each heading. */
bool columns_read(const struct lot *lot, const struct sheet_row *headings, GArray *columns,
                  GError **error);

/* Whether the row gives the columns' units, and no results. */
bool is_row_of_units(const GArray *columns, const struct sheet_row *row);
bool columns_check_units(const GArray *columns, const struct sheet_row *row, GError **error);

/* Such as n/a: the check or reading was not made. */
bool is_word_for_nothing(const char *cell);
bool is_word_for(bool passed, const char *cell);
