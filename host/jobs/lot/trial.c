#include "host/jobs/lot/trial.h"

#include <math.h>

#include "host/base/text.h"
#include "host/jobs/lot/names.h"

struct trial {
    const struct lot *lot;
    int64_t id;
    const char *inspector;
    bool by_drift; /* the datasheet compares with the first readings, and not with its limits */
};

static bool check_test(const struct lot *lot, const char *test, GError **error)
{
    g_autoptr(json_object) tests = sql_column(
        lot->store,
        "SELECT name FROM lot_requirements WHERE lot_id = ? AND is_trial ORDER BY position",
        SQL_VALUES(sql_integer(lot->id)));
    g_autofree const char **names = g_new0(const char *, item_count(tests) + 1);
    FOR_EACH_ITEM (name, tests) {
        names[name_index] = json_object_get_string(name);
    }
    if (!names[0]) {
        return input_error(error,
                           "the profile listed no reliability tests when lot %s was opened; add"
                           " them under 'reliability', and open a new lot",
                           lot->name);
    }
    g_autofree char *mend = suggest_name(test ? test : "", names);
    return (test && g_strv_contains(names, test)) ||
           input_error(error, "--test: name one of the datasheet's reliability tests; %s", mend);
}

/* NAN if it has none. */
static double reading_before(const struct trial *trial, const char *item)
{
    g_autoptr(sqlite3_stmt) row = sql_query(
        trial->lot->store,
        "SELECT value FROM lot_trial_results WHERE trial_id = ? AND stage = 'before' AND item = ?",
        SQL_VALUES(sql_integer(trial->id), sql_text(item)));
    return sql_next_row(trial->lot->store, row) ? sqlite3_column_double(row, 0) : NAN;
}

/* The same again is no change, so a command can be repeated. */
static bool add_result(const struct trial *trial, const char *stage, const struct observation *seen,
                       const char *verdict, GError **error)
{
    return sql_run(
               trial->lot->store,
               "INSERT INTO lot_trial_results (trial_id, stage, item, value, verdict, inspector,"
               " recorded_at) VALUES (?, ?, ?, ?, ?, ?, " SQL_NOW ") ON CONFLICT DO UPDATE"
               " SET item = item RETURNING value IS ?4 AND verdict IS ?5",
               SQL_VALUES(sql_integer(trial->id), sql_text(stage), sql_text(seen->item),
                          sql_real_if(!isnan(seen->value), seen->value), sql_text(verdict),
                          sql_text(trial->inspector))) ||
           trial->lot->store->error ||
           input_error(error,
                       "the trial has another result for %s %s it, and the first counts; 'panelrig"
                       " lot concede' sets a trial aside",
                       seen->item, stage);
}

static bool add_before(const struct trial *trial, const struct observation *seen, GError **error)
{
    if (seen->verdict != VERDICT_PASS) {
        return input_error(error,
                           "%s is outside its limits before the test; record that defect with"
                           " 'panelrig lot test', and take another unit",
                           seen->item);
    }
    bool is_over = sql_run(trial->lot->store,
                           "SELECT 1 FROM lot_trial_results WHERE trial_id = ? AND stage = 'after'",
                           SQL_VALUES(sql_integer(trial->id)));
    if (is_over && isnan(reading_before(trial, seen->item))) {
        return input_error(
            error, "the trial has results from after the test, so it is too late for --before %s",
            seen->item);
    }
    return add_result(trial, "before", seen, "pass", error);
}

static bool has_drift(const struct inspection_item *item)
{
    return item->drift_over > 0 || item->drift_under > 0;
}

static bool check_first_readings(const struct trial *trial, GError **error)
{
    for (size_t i = 0; i < trial->lot->items->len; i++) {
        const struct inspection_item *item = lot_item_at(trial->lot, i);
        if (has_drift(item) && isnan(reading_before(trial, item->id))) {
            return input_error(error,
                               "the datasheet compares %s with its reading before the test; give "
                               "that with --before %s=VALUE",
                               item->id, item->id);
        }
    }
    return true;
}

static bool add_after(const struct trial *trial, const struct observation *seen, GError **error)
{
    const struct inspection_item *item = lot_item(trial->lot, seen->item);
    const char *verdict = verdict_name(seen->verdict);
    if (has_drift(item)) {
        double first = reading_before(trial, item->id);
        bool held = (item->drift_over <= 0 || seen->value > item->drift_over * first) &&
                    (item->drift_under <= 0 || seen->value < item->drift_under * first);
        verdict = verdict_name(held ? VERDICT_PASS : VERDICT_FAIL);
    } else if (trial->by_drift && item->is_reading) {
        verdict = NULL;
    }
    return add_result(trial, "after", seen, verdict, error);
}

bool trial_record(const struct lot *lot, const char *test, const struct entry *before,
                  const struct entry *after, GError **error)
{
    sql_begin(lot->store);
    if (!lot_check_open(lot, error) || !check_test(lot, test, error) ||
        !name_check("--serial", before->serial, error) ||
        !lot_check_not_known_good(lot, before->serial, error)) {
        return lot_roll_back(lot->store);
    }
    struct trial trial = {lot, .inspector = before->inspector};
    trial.id = sql_run(lot->store,
                       "INSERT INTO lot_trials (lot_id, test, serial, serial_key)"
                       " VALUES (?, ?, ?3, name_key(?3)) ON CONFLICT DO UPDATE SET test = test"
                       " RETURNING id",
                       SQL_VALUES(sql_integer(lot->id), sql_text(test), sql_text(before->serial)));
    for (size_t i = 0; i < lot->items->len; i++) {
        trial.by_drift |= has_drift(lot_item_at(lot, i));
    }
    bool taken = !sql_run(lot->store, "SELECT 1 FROM lot_concessions WHERE trial_id = ?",
                          SQL_VALUES(sql_integer(trial.id))) ||
                 input_error(error, "that trial has been set aside; take another unit");
    for (size_t i = 0; taken && i < before->observations->len; i++) {
        taken = add_before(&trial, entry_at(before, i), error);
    }
    /* A unit that the test has broken fails, whatever was measured first. */
    for (size_t i = 0; taken && i < after->observations->len; i++) {
        const struct observation *seen = entry_at(after, i);
        bool is_broken = isnan(seen->value) && seen->verdict == VERDICT_FAIL;
        taken =
            (is_broken || check_first_readings(&trial, error)) && add_after(&trial, seen, error);
    }
    return taken ? sql_commit(lot->store, error) : lot_roll_back(lot->store);
}

json_object *trials_document(const struct lot *lot)
{
    json_object *trials =
        sql_objects(lot->store,
                    "SELECT id, test, serial, state, is_conceded AS 'conceded:flag'"
                    " FROM lot_trial_states WHERE lot_id = ? ORDER BY id",
                    SQL_VALUES(sql_integer(lot->id)));
    FOR_EACH_ITEM (trial, trials) {
        json_object_object_add(
            trial, "results",
            sql_objects(lot->store,
                        "SELECT item, unit, is_reading AS 'is_reading:flag',"
                        " max(iif(stage = 'before', value, NULL)) AS before,"
                        " max(iif(stage = 'after', value, NULL)) AS after,"
                        " max(iif(stage = 'after', verdict, NULL)) AS verdict,"
                        " group_concat(DISTINCT inspector) AS inspector,"
                        " max(recorded_at) AS recorded_at FROM lot_trial_results JOIN lot_items"
                        " USING (item) WHERE lot_id = ? AND trial_id = ? GROUP BY item"
                        " ORDER BY position",
                        SQL_VALUES(sql_integer(lot->id), sql_integer(json_integer(trial, "id")))));
    }
    return trials;
}
