#include "reports/data/query.h"

#include <string.h>

static void add_column(json_object *object, sqlite3_stmt *row, int column)
{
    const char *name = sqlite3_column_name(row, column);
    g_autofree char *key = g_strndup(name, strcspn(name, ":"));
    int type = sqlite3_column_type(row, column);
    const char *text = type == SQLITE_TEXT ? (const char *)sqlite3_column_text(row, column) : NULL;
    if (g_str_has_suffix(name, ":flag")) {
        json_set_flag(object, key, sqlite3_column_int(row, column));
    } else if (g_str_has_suffix(name, ":json") && type == SQLITE_TEXT) {
        json_object_object_add(object, key, json_tokener_parse(text));
    } else if (type == SQLITE_INTEGER) {
        json_set_integer(object, key, sqlite3_column_int64(row, column));
    } else if (type == SQLITE_FLOAT) {
        json_set_number(object, key, sqlite3_column_double(row, column));
    } else if (type == SQLITE_BLOB) {
        const void *data = sqlite3_column_blob(row, column);
        json_set_bytes(object, key, data, (size_t)sqlite3_column_bytes(row, column));
    } else {
        json_set_text(object, key, text);
    }
}

json_object *row_as_json(sqlite3_stmt *row)
{
    json_object *object = json_object_new_object();
    for (int i = 0; i < sqlite3_column_count(row); i++) {
        add_column(object, row, i);
    }
    return object;
}

static void note_failure(struct source *source)
{
    source->failed = sqlite3_errcode(source->database);
    g_strlcpy(source->why, sqlite3_errmsg(source->database), sizeof source->why);
}

sqlite3_stmt *query_prepare(struct source *source, const char *sql)
{
    sqlite3_stmt *statement = NULL;
    if (!source->failed && sqlite3_prepare_v2(source->database, sql, -1, &statement, NULL)) {
        note_failure(source);
    }
    return statement;
}

bool query_step(struct source *source, sqlite3_stmt *statement)
{
    int outcome = source->failed ? SQLITE_DONE : sqlite3_step(statement);
    if (outcome != SQLITE_ROW && outcome != SQLITE_DONE) {
        note_failure(source);
    }
    return outcome == SQLITE_ROW;
}

json_object *query_rest(struct source *source, sqlite3_stmt *statement)
{
    json_object *rows = json_object_new_array();
    while (query_step(source, statement)) {
        json_object_array_add(rows, row_as_json(statement));
    }
    sqlite3_reset(statement);
    return rows;
}

json_object *query_rows(struct source *source, const char *sql, int64_t first, int64_t second)
{
    sqlite3_stmt *statement = query_prepare(source, sql);
    const int64_t values[] = {first, second};
    for (int i = 0; i < (int)COUNT_OF(values) && i < sqlite3_bind_parameter_count(statement); i++) {
        sqlite3_bind_int64(statement, i + 1, values[i]);
    }
    json_object *rows = query_rest(source, statement);
    sqlite3_finalize(statement);
    return rows;
}

int64_t query_run(struct source *source, const char *sql, int64_t first, int64_t second)
{
    g_autoptr(json_object) rows = query_rows(source, sql, first, second);
    return json_integer(item_at(rows, 0), "run");
}
