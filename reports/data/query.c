#include "reports/data/query.h"

#include <string.h>

static void add_column(json_object *object, sqlite3_stmt *row, int column)
{
    const char *name = sqlite3_column_name(row, column);
    g_autofree char *key = g_strndup(name, strcspn(name, ":"));
    int type = sqlite3_column_type(row, column);
    if (g_str_has_suffix(name, ":flag")) {
        json_set_flag(object, key, sqlite3_column_int(row, column));
    } else if (g_str_has_suffix(name, ":json") && type == SQLITE_TEXT) {
        json_object_object_add(object, key, json_tokener_parse(sql_column_text(row, column)));
    } else if (type == SQLITE_INTEGER) {
        json_set_integer(object, key, sqlite3_column_int64(row, column));
    } else if (type == SQLITE_FLOAT) {
        json_set_number(object, key, sqlite3_column_double(row, column));
    } else if (type == SQLITE_BLOB) {
        const void *data = sqlite3_column_blob(row, column);
        json_set_bytes(object, key, data, (size_t)sqlite3_column_bytes(row, column));
    } else {
        json_set_text(object, key, sql_column_text(row, column));
    }
}

json_object *sql_objects(struct store *store, const char *sql, const struct sql_value *values)
{
    json_object *rows = json_object_new_array();
    g_autoptr(sqlite3_stmt) row = sql_query(store, sql, values);
    while (sql_next_row(store, row)) {
        json_object *object = json_append_object(rows);
        for (int i = 0; i < sqlite3_column_count(row); i++) {
            add_column(object, row, i);
        }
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
