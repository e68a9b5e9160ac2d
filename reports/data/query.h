/* The rows of a query as JSON. */
#pragma once

#include <sqlite3.h>

#include "reports/data/fields.h"

/* After a failure queries give no rows, so the database still holds its error at the end. */
struct source {
    sqlite3 *database;
    bool failed;
};

/* A column named "key:flag" becomes true or false, and one named "key:json" is parsed. */
json_object *row_as_json(sqlite3_stmt *row);

/* An array of those. The query may have up to two parameters. */
json_object *query_rows(struct source *source, const char *sql, int64_t first, int64_t second);

/* The column `run` of the first row, or 0. */
int64_t query_run(struct source *source, const char *sql, int64_t first, int64_t second);
