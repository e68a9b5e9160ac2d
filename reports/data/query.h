/* The rows of a query as JSON. */
#pragma once

#include <sqlite3.h>

#include "reports/data/fields.h"

/* The first failure is kept, and later queries give no rows. */
struct source {
    sqlite3 *database;
    int failed; /* SQLite's code, or 0 */
    char why[160];
};

/* A column named "key:flag" becomes true or false, and one named "key:json" is parsed. */
json_object *row_as_json(sqlite3_stmt *row);

/* NULL after a failure. Stepping that gives no row. */
sqlite3_stmt *query_prepare(struct source *source, const char *sql);
bool query_step(struct source *source, sqlite3_stmt *statement);

/* The rest of a statement's rows, as an array. It is then ready for new values. */
json_object *query_rest(struct source *source, sqlite3_stmt *statement);

/* An array of those. The query may have up to two parameters. */
json_object *query_rows(struct source *source, const char *sql, int64_t first, int64_t second);

/* The column `run` of the first row, or 0. */
int64_t query_run(struct source *source, const char *sql, int64_t first, int64_t second);
