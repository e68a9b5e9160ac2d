#include "host/jobs/lot/lot.h"

#include <math.h>
#include <string.h>

#include "host/jobs/lot/names.h"

const char *const outcome_names[] = {"undecided", "accepted", "rejected", NULL};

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
}

static void load_items(struct lot *lot)
{
    g_autoptr(sqlite3_stmt) row =
        sql_query(lot->store,
                  "SELECT item, about, source, class, during, is_reading, unit, min, max"
                  " FROM lot_items WHERE lot_id = ? ORDER BY position",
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
                                       number_in(row, 8)};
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
    load_plans(lot);
    load_items(lot);
}

struct lot *lot_find(struct store *store, const char *name, GError **error)
{
    g_autoptr(lot_t) lot = g_new0(struct lot, 1);
    lot->store = store;
    lot->texts = g_string_chunk_new(1024);
    lot->items = g_array_new(false, false, sizeof(struct inspection_item));
    g_autofree char *key = name ? name_key(name) : NULL;
    g_autoptr(sqlite3_stmt) row =
        sql_query(store,
                  "SELECT id, name, module, bus, settings, size, uses_bench, decision FROM lots"
                  " WHERE name_key = ?1 OR (?1 IS NULL AND decision IS NULL)",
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
    for (size_t i = 0; i < lot->items->len; i++) {
        if (g_ascii_strcasecmp(lot_item_at(lot, i)->id, id) == 0) {
            return lot_item_at(lot, i);
        }
    }
    return NULL;
}

int lot_sample_size(const struct lot *lot)
{
    return MIN(lot->size,
               MAX(lot->plans[CLASS_MAJOR].sample_size, lot->plans[CLASS_MINOR].sample_size));
}

bool is_settled(const char *state)
{
    return g_strv_contains(YAML_KEYS("good", "minor", "major"), state);
}

static void count_unit(struct standing *standing, int position, const char *state, bool has_minor)
{
    bool has_defect[CLASS_COUNT] = {strcmp(state, "major") == 0, has_minor};
    bool settled = is_settled(state);
    standing->units++;
    standing->unsettled += !settled;
    for (int class = 0; settled && class < CLASS_COUNT; class ++) {
        struct class_standing *counts = &standing->classes[class];
        counts->inspected += position <= counts->sample_size;
        counts->defectives += position <= counts->sample_size && has_defect[class];
    }
}

/* Between its two numbers a reduced plan accepts the lot; the switching rules do the rest. */
static void decide(struct standing *standing, const struct plan *plans)
{
    bool rejected = false;
    bool complete = standing->unsettled == 0;
    for (int class = 0; class < CLASS_COUNT; class ++) {
        struct class_standing *counts = &standing->classes[class];
        if (counts->defectives >= plans[class].reject) {
            counts->outcome = OUTCOME_REJECTED;
        } else if (counts->inspected == counts->sample_size) {
            counts->outcome = OUTCOME_ACCEPTED;
        }
        rejected |= counts->outcome == OUTCOME_REJECTED;
        complete &= counts->outcome == OUTCOME_ACCEPTED;
    }
    standing->outcome = rejected   ? OUTCOME_REJECTED
                        : complete ? OUTCOME_ACCEPTED
                                   : OUTCOME_UNDECIDED;
}

struct standing lot_standing(const struct lot *lot)
{
    struct standing standing = {0};
    for (int class = 0; class < CLASS_COUNT; class ++) {
        standing.classes[class].sample_size = MIN(lot->size, lot->plans[class].sample_size);
    }
    g_autoptr(sqlite3_stmt) row =
        sql_query(lot->store, "SELECT position, state, has_minor FROM lot_sample WHERE lot_id = ?",
                  SQL_VALUES(sql_integer(lot->id)));
    while (sql_next_row(lot->store, row)) {
        count_unit(&standing, sqlite3_column_int(row, 0), sql_column_text(row, 1),
                   sqlite3_column_int(row, 2));
    }
    decide(&standing, lot->plans);
    return standing;
}

bool lot_roll_back(struct store *store)
{
    sqlite3_exec(store->database, "ROLLBACK", NULL, NULL, NULL);
    return false;
}

bool lot_close(struct lot *lot, const char *inspector, const char *withdrawal, const char *note,
               GError **error)
{
    sql_begin(lot->store);
    if (!lot_check_open(lot, error)) {
        return lot_roll_back(lot->store);
    }
    struct standing standing = lot_standing(lot);
    if (withdrawal && standing.outcome == OUTCOME_REJECTED) {
        error_set(error, EXIT_BAD_INPUT,
                  "lot %s has reached its rejection number, which belongs in the supplier's"
                  " history; close it without --withdraw",
                  lot->name);
        return lot_roll_back(lot->store);
    }
    if (!withdrawal && standing.outcome == OUTCOME_UNDECIDED && !lot->store->error) {
        error_set(error, EXIT_INCONCLUSIVE,
                  "lot %s is not decided, with %d still to test and %d to settle; see 'panelrig lot"
                  " status', or give it up with --withdraw REASON",
                  lot->name, MAX(0, lot_sample_size(lot) - standing.units), standing.unsettled);
        return lot_roll_back(lot->store);
    }
    for (int class = 0; class < CLASS_COUNT; class ++) {
        const struct class_standing *counts = &standing.classes[class];
        bool decided = !withdrawal && counts->outcome != OUTCOME_UNDECIDED;
        sql_run(lot->store, "UPDATE lot_classes SET defectives = ? WHERE lot_id = ? AND class = ?",
                SQL_VALUES(sql_integer_if(decided, counts->defectives), sql_integer(lot->id),
                           sql_text(class_names[class])));
    }
    lot->decision = withdrawal ? WITHDRAWN : outcome_names[standing.outcome];
    sql_run(lot->store,
            "UPDATE lots SET decision = ?, closed_by = ?, closing_note = ?, closed_at = " SQL_NOW
            ", closing_order = (SELECT coalesce(max(closing_order), 0) + 1 FROM lots) WHERE id = ?",
            SQL_VALUES(sql_text(lot->decision), sql_text(inspector),
                       sql_text(withdrawal ? withdrawal : note), sql_integer(lot->id)));
    return sql_commit(lot->store, error);
}

enum exit_status exit_status_of_outcome(enum outcome outcome)
{
    static const enum exit_status statuses[] = {[OUTCOME_UNDECIDED] = EXIT_INCONCLUSIVE,
                                                [OUTCOME_ACCEPTED] = EXIT_PASS,
                                                [OUTCOME_REJECTED] = EXIT_FAIL};
    return statuses[outcome];
}
