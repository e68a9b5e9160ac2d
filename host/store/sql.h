/*
 * Statements on the store's database. Values are always bound, never pasted in. The first failure
 * is kept and later statements do nothing, so a writer looks for an error once, as it commits.
 */
#pragma once

#include "host/base/json.h"
#include "host/store/store.h"
#include "reports/data/query.h"

struct store {
    char *folder;
    char *path;
    char *copy_folder; /* of the copy that stands in for an older store, or NULL */
    int folder_fd;     /* locked for as long as the store is open */
    sqlite3 *database;
    GError *error;
};

struct sql_value {
    int type; /* SQLITE_NULL and its kin; 0 ends a list */
    int64_t integer;
    double real;
    const void *data;
    size_t size;
};

#define SQL_VALUES(...) ((const struct sql_value[]){__VA_ARGS__, {0}})

struct sql_value sql_integer(int64_t value);
struct sql_value sql_integer_if(bool present, int64_t value);
struct sql_value sql_time(int64_t time_ps); /* NO_TIME is NULL */
struct sql_value sql_real_if(bool present, double value);
struct sql_value sql_text(const char *text); /* may be NULL; must outlive the statement */
struct sql_value sql_blob(GBytes *bytes);

/* In SQL: the present time, as the store writes dates. */
#define SQL_NOW "strftime('%Y-%m-%dT%H:%M:%fZ')"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(sqlite3_stmt, sqlite3_finalize)

/* `values` may be NULL. After a failure the statement is NULL, which gives no rows. */
sqlite3_stmt *sql_query(struct store *store, const char *sql, const struct sql_value *values);
bool sql_next_row(struct store *store, sqlite3_stmt *statement);
const char *sql_column_text(sqlite3_stmt *statement, int column); /* NULL for NULL */

/* Runs a statement to its end. Returns the first value that it gave, such as an id, or 0. */
int64_t sql_run(struct store *store, const char *sql, const struct sql_value *values);
void sql_run_script(struct store *store, const char *script);

/* As row_as_json makes them: an array of all rows, the first or NULL, and the first column. */
json_object *sql_objects(struct store *store, const char *sql, const struct sql_value *values);
json_object *sql_object(struct store *store, const char *sql, const struct sql_value *values);
json_object *sql_column(struct store *store, const char *sql, const struct sql_value *values);

/* For a call on the database that failed elsewhere than here. */
void sql_note_failure(struct store *store);
void sql_note_error(struct store *store, int code, const char *message);

/* Hands over the first failure since the last call. */
bool sql_ok(struct store *store, GError **error);

/* Takes the write lock at once, waiting for other writers. The commit rolls back after a failure.
 */
void sql_begin(struct store *store);
bool sql_commit(struct store *store, GError **error);
