#include "reports/data/past.h"

static const char nights_query[] =
    "SELECT r.id AS run, r.started_at, r.driver_revision,"
    " printf('%s %s %s', r.driver_revision, r.firmware_build, r.fault) AS code" PAST_RUNS;

struct past {
    struct source *source;
    sqlite3_stmt *older; /* NULL once all are read */
    json_object *nights;
    GHashTable *statements; /* by the address of their text */
};

static void finalize(void *statement)
{
    sqlite3_finalize(statement);
}

struct past *past_new(struct source *source, int64_t run)
{
    struct past *past = g_new(struct past, 1);
    *past = (struct past){source, query_prepare(source, nights_query), json_object_new_array(),
                          g_hash_table_new_full(NULL, NULL, NULL, finalize)};
    sqlite3_bind_int64(past->older, 1, run);
    return past;
}

void past_free(struct past *past)
{
    sqlite3_finalize(past->older);
    json_object_put(past->nights);
    g_hash_table_unref(past->statements);
    g_free(past);
}

json_object *past_night(struct past *past, size_t age)
{
    while (past->older && age >= item_count(past->nights)) {
        if (query_step(past->source, past->older)) {
            json_object_array_add(past->nights, row_as_json(past->older));
        } else {
            sqlite3_finalize(g_steal_pointer(&past->older));
        }
    }
    return item_at(past->nights, age);
}

sqlite3_stmt *past_ask(struct past *past, size_t age, const struct question *question)
{
    static const char *const place[] = {"module", "bus", "case"};
    sqlite3_stmt *row = g_hash_table_lookup(past->statements, question->sql);
    if (!row) {
        row = query_prepare(past->source, question->sql);
        g_hash_table_insert(past->statements, (char *)question->sql, row);
    }
    int64_t run = json_integer(past_night(past, age), "run");
    sqlite3_reset(row);
    sqlite3_bind_int64(row, 1, run);
    for (int i = 0; i < (int)COUNT_OF(place); i++) {
        sqlite3_bind_text(row, 2 + i, json_text(question->item, place[i]), -1, NULL);
    }
    sqlite3_bind_int64(row, 5, json_integer(question->item, "id"));
    sqlite3_bind_text(row, 6, question->subject, -1, NULL);
    sqlite3_bind_int64(row, 7, question->number);
    return past_next_row(past, row);
}

sqlite3_stmt *past_next_row(struct past *past, sqlite3_stmt *row)
{
    return query_step(past->source, row) && sqlite3_column_type(row, 0) != SQLITE_NULL ? row : NULL;
}
