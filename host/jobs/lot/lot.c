#include "host/jobs/lot/lot.h"

#include <math.h>

#include "host/jobs/lot/names.h"

static const char *kept_text(struct lot *lot, sqlite3_stmt *row, int column)
{
    const char *text = sql_column_text(row, column);
    return text ? g_string_chunk_insert(lot->texts, text) : NULL;
}

static int choice_in(sqlite3_stmt *row, int column, const char *const *names)
{
    return MAX(0, sampling_name_index(names, sql_column_text(row, column)));
}

static double number_in(sqlite3_stmt *row, int column)
{
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NAN
                                                           : sqlite3_column_double(row, column);
}

static void load_plans(struct lot *lot)
{
    g_autoptr(sqlite3_stmt) row = sql_query(
        lot->store, "SELECT class, sample_size, accept, reject FROM lot_classes WHERE lot_id = ?",
        SQL_VALUES(sql_integer(lot->id)));
    while (sql_next_row(lot->store, row)) {
        lot->plans[choice_in(row, 0, class_names)] = (struct plan){
            sqlite3_column_int(row, 1), sqlite3_column_int(row, 2), sqlite3_column_int(row, 3)};
    }
    lot->plans[CLASS_CRITICAL] = (struct plan){lot_sample_size(lot), 0, 1};
}

static void load_items(struct lot *lot)
{
    g_autoptr(sqlite3_stmt) row =
        sql_query(lot->store,
                  "SELECT item, about, source, class, during, is_reading, unit, min, max, panel,"
                  " untestable, drift_over, drift_under, is_required FROM lot_items WHERE lot_id = "
                  "? ORDER BY position",
                  SQL_VALUES(sql_integer(lot->id)));
    while (sql_next_row(lot->store, row)) {
        struct inspection_item item = {kept_text(lot, row, 0),
                                       kept_text(lot, row, 1),
                                       kept_text(lot, row, 2),
                                       choice_in(row, 3, class_names),
                                       choice_in(row, 4, occasion_names),
                                       sqlite3_column_int(row, 5),
                                       kept_text(lot, row, 6),
                                       number_in(row, 7),
                                       number_in(row, 8),
                                       kept_text(lot, row, 9),
                                       kept_text(lot, row, 10),
                                       sqlite3_column_double(row, 11),
                                       sqlite3_column_double(row, 12),
                                       sqlite3_column_int(row, 13)};
        g_array_append_val(lot->items, item);
    }
}

static void take_row(struct lot *lot, sqlite3_stmt *row)
{
    lot->id = sqlite3_column_int64(row, 0);
    lot->name = kept_text(lot, row, 1);
    lot->module = kept_text(lot, row, 2);
    lot->bus = kept_text(lot, row, 3);
    lot->settings = g_strsplit(sql_column_text(row, 4), "\n", -1);
    lot->size = sqlite3_column_int(row, 5);
    lot->uses_bench = sqlite3_column_int(row, 6);
    lot->decision = kept_text(lot, row, 7);
    lot->rules = sqlite3_column_int(row, 8);
    load_plans(lot);
    load_items(lot);
}

static void name_key_function(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    const char *text = (const char *)sqlite3_value_text(values[0]);
    sqlite3_result_text(call, text ? name_key(text) : NULL, -1, g_free);
}

struct lot *lot_find(struct store *store, const char *name, GError **error)
{
    g_autoptr(lot_t) lot = g_new0(struct lot, 1);
    lot->store = store;
    sqlite3_create_function(store->database, "name_key", 1, SQLITE_UTF8 | SQLITE_DETERMINISTIC,
                            NULL, name_key_function, NULL, NULL);
    lot->texts = g_string_chunk_new(1024);
    lot->items = g_array_new(false, false, sizeof(struct inspection_item));
    g_autofree char *key = name ? name_key(name) : NULL;
    g_autoptr(sqlite3_stmt) row =
        sql_query(store,
                  "SELECT id, name, module, bus, settings, size, uses_bench, decision, rules"
                  " FROM lots WHERE name_key = ?1 OR (?1 IS NULL AND decision IS NULL)",
                  SQL_VALUES(sql_text(key)));
    bool found = sql_next_row(store, row);
    if (found) {
        take_row(lot, row);
    }
    bool several = found && sql_next_row(store, row);
    if (!sql_ok(store, error)) {
        return NULL;
    }
    if (found && !several) {
        return g_steal_pointer(&lot);
    }
    if (name) {
        error_set(error, EXIT_BAD_INPUT, "there is no lot '%s'; 'panelrig lot list' shows them",
                  name);
    } else {
        error_set(error, EXIT_BAD_INPUT,
                  "%s open; name one of those that 'panelrig lot list' shows",
                  several ? "several lots are" : "no lot is");
    }
    return NULL;
}

void lot_free(struct lot *lot)
{
    if (lot) {
        g_string_chunk_free(lot->texts);
        g_strfreev(lot->settings);
        g_array_unref(lot->items);
        g_free(lot);
    }
}

bool lot_check_open(const struct lot *lot, GError **error)
{
    bool closed = sql_run(lot->store, "SELECT decision IS NOT NULL FROM lots WHERE id = ?",
                          SQL_VALUES(sql_integer(lot->id)));
    return !closed ||
           input_error(error, "lot %s is closed, and cannot be changed; open a new lot", lot->name);
}

const struct inspection_item *lot_item(const struct lot *lot, const char *id)
{
    return inspection_item_named(lot->items, id);
}

int lot_sample_size(const struct lot *lot)
{
    return MIN(lot->size,
               MAX(lot->plans[CLASS_MAJOR].sample_size, lot->plans[CLASS_MINOR].sample_size));
}

int64_t lot_unit_id(const struct lot *lot, const char *serial)
{
    return sql_run(lot->store,
                   "SELECT id FROM lot_units WHERE lot_id = ? AND serial_key = name_key(?)",
                   SQL_VALUES(sql_integer(lot->id), sql_text(serial)));
}

bool lot_roll_back(struct store *store)
{
    sqlite3_exec(store->database, "ROLLBACK", NULL, NULL, NULL);
    return false;
}
