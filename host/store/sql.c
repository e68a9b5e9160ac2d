#include "host/store/sql.h"

struct sql_value sql_integer_if(bool present, int64_t value)
{
    return (struct sql_value){present ? SQLITE_INTEGER : SQLITE_NULL, .integer = value};
}

struct sql_value sql_integer(int64_t value)
{
    return sql_integer_if(true, value);
}

struct sql_value sql_time(int64_t time_ps)
{
    return sql_integer_if(time_ps != NO_TIME, time_ps);
}

struct sql_value sql_real_if(bool present, double value)
{
    return (struct sql_value){present ? SQLITE_FLOAT : SQLITE_NULL, .real = value};
}

struct sql_value sql_text(const char *text)
{
    return (struct sql_value){text ? SQLITE_TEXT : SQLITE_NULL, .data = text};
}

struct sql_value sql_blob(GBytes *bytes)
{
    return (struct sql_value){SQLITE_BLOB, .data = g_bytes_get_data(bytes, NULL),
                              .size = g_bytes_get_size(bytes)};
}

/* A file that is no store is the user's input; a disk or a lock that fails is the rig's fault. */
void sql_note_error(struct store *store, int code, const char *message)
{
    static const struct {
        int code;
        enum exit_status status;
        const char *mend;
    } causes[] = {
        {SQLITE_NOTADB, EXIT_BAD_INPUT, "; choose another folder with --results"},
        {SQLITE_CORRUPT, EXIT_BAD_INPUT, "; restore it from a backup"},
        {SQLITE_CANTOPEN, EXIT_BAD_INPUT, "; check the permissions of the file and its folder"},
        {SQLITE_READONLY, EXIT_BAD_INPUT, "; check the permissions of the file and its folder"},
        {SQLITE_FULL, EXIT_BENCH_ERROR, "; free some space"},
        {SQLITE_IOERR, EXIT_BENCH_ERROR, "; check the disk, and that it has room"},
        {SQLITE_BUSY, EXIT_BENCH_ERROR, "; close the program that holds it"},
    };
    if (store->error) {
        return;
    }
    enum exit_status status = EXIT_BENCH_ERROR;
    const char *mend = "";
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        if (causes[i].code == code) {
            status = causes[i].status;
            mend = causes[i].mend;
        }
    }
    error_set(&store->error, status, "%s: %s%s", store->path, message, mend);
}

void sql_note_failure(struct store *store)
{
    sql_note_error(store, sqlite3_errcode(store->database), sqlite3_errmsg(store->database));
}

static int bind_value(sqlite3_stmt *statement, int place, const struct sql_value *value)
{
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, place, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, place, value->real);
    case SQLITE_TEXT:
        return sqlite3_bind_text(statement, place, g_utf8_make_valid(value->data, -1), -1, g_free);
    case SQLITE_BLOB:
        return sqlite3_bind_blob64(statement, place, value->data, value->size, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, place);
    }
}

sqlite3_stmt *sql_query(struct store *store, const char *sql, const struct sql_value *values)
{
    if (store->error) {
        return NULL;
    }
    g_autoptr(sqlite3_stmt) statement = NULL;
    int status = sqlite3_prepare_v2(store->database, sql, -1, &statement, NULL);
    for (int i = 0; values && values[i].type && status == SQLITE_OK; i++) {
        status = bind_value(statement, i + 1, &values[i]);
    }
    if (status != SQLITE_OK) {
        sql_note_failure(store);
        return NULL;
    }
    return g_steal_pointer(&statement);
}

bool sql_next_row(struct store *store, sqlite3_stmt *statement)
{
    int status = statement ? sqlite3_step(statement) : SQLITE_DONE;
    if (status != SQLITE_ROW && status != SQLITE_DONE) {
        sql_note_failure(store);
    }
    return status == SQLITE_ROW;
}

const char *sql_column_text(sqlite3_stmt *statement, int column)
{
    return (const char *)sqlite3_column_text(statement, column);
}

int64_t sql_run(struct store *store, const char *sql, const struct sql_value *values)
{
    g_autoptr(sqlite3_stmt) statement = sql_query(store, sql, values);
    if (!sql_next_row(store, statement)) {
        return 0;
    }
    int64_t first = sqlite3_column_int64(statement, 0);
    while (sql_next_row(store, statement)) {
    }
    return first;
}

void sql_run_script(struct store *store, const char *script)
{
    if (!store->error && sqlite3_exec(store->database, script, NULL, NULL, NULL) != SQLITE_OK) {
        sql_note_failure(store);
    }
}

bool sql_ok(struct store *store, GError **error)
{
    if (!store->error) {
        return true;
    }
    g_propagate_error(error, g_steal_pointer(&store->error));
    return false;
}

void sql_begin(struct store *store)
{
    sql_run_script(store, "BEGIN IMMEDIATE");
}

bool sql_commit(struct store *store, GError **error)
{
    sql_run_script(store, "COMMIT");
    if (!sqlite3_get_autocommit(store->database)) {
        sqlite3_exec(store->database, "ROLLBACK", NULL, NULL, NULL);
    }
    return sql_ok(store, error);
}

json_object *sql_objects(struct store *store, const char *sql, const struct sql_value *values)
{
    json_object *rows = json_object_new_array();
    g_autoptr(sqlite3_stmt) row = sql_query(store, sql, values);
    while (sql_next_row(store, row)) {
        json_object_array_add(rows, row_as_json(row));
    }
    return rows;
}

json_object *sql_object(struct store *store, const char *sql, const struct sql_value *values)
{
    g_autoptr(json_object) rows = sql_objects(store, sql, values);
    return json_object_get(json_object_array_get_idx(rows, 0));
}

json_object *sql_column(struct store *store, const char *sql, const struct sql_value *values)
{
    json_object *column = json_object_new_array();
    g_autoptr(json_object) rows = sql_objects(store, sql, values);
    for (size_t i = 0; i < json_object_array_length(rows); i++) {
        struct json_object_iterator first =
            json_object_iter_begin(json_object_array_get_idx(rows, i));
        json_object_array_add(column, json_object_get(json_object_iter_peek_value(&first)));
    }
    return column;
}
