/* Puts an entry into its lot, and tells a first result from a retest. */
#include <math.h>
#include <string.h>

#include "host/jobs/lot/entry.h"
#include "host/jobs/lot/names.h"
#include "host/jobs/lot/unit_ranks.h"

static enum verdict current_verdict(const struct lot *lot, int64_t unit, const char *item,
                                    double *value)
{
    enum verdict verdict = VERDICT_NOT_MEASURED;
    /* Most rows of an import are new, and the view is slow to prepare. */
    if (!sql_run(lot->store, "SELECT 1 FROM lot_results WHERE unit_id = ? AND item = ? LIMIT 1",
                 SQL_VALUES(sql_integer(unit), sql_text(item)))) {
        return verdict;
    }
    g_autoptr(sqlite3_stmt) row = sql_query(
        lot->store,
        "SELECT verdict, value FROM lot_verdicts WHERE unit_id = ? AND item = ? AND is_current",
        SQL_VALUES(sql_integer(unit), sql_text(item)));
    if (sql_next_row(lot->store, row)) {
        verdict_from_name(sql_column_text(row, 0), &verdict);
        *value = sqlite3_column_double(row, 1);
    }
    return verdict;
}

enum verdict lot_verdict_of(const struct lot *lot, const char *serial, const char *item)
{
    double value = 0;
    return current_verdict(lot, lot_unit_id(lot, serial), item, &value);
}

static bool is_no_result(const struct lot *lot, const char *item, enum verdict verdict)
{
    const struct inspection_item *listed = lot_item(lot, item);
    bool left_open = verdict == VERDICT_BENCH_ERROR || verdict == VERDICT_INCONCLUSIVE;
    return verdict == VERDICT_NOT_MEASURED || (left_open && listed && listed->is_reading);
}

bool lot_lacks(const struct lot *lot, const char *serial, const char *item)
{
    return is_no_result(lot, item, lot_verdict_of(lot, serial, item));
}

enum news {
    NEWS_FIRST,
    NEWS_NONE, /* so that a file can be imported again as it grows */
    NEWS_RETEST
};

static enum news news_in(const struct lot *lot, int64_t unit, const struct observation *seen)
{
    if (seen->stored) {
        return NEWS_NONE;
    }
    double value = 0;
    enum verdict verdict = current_verdict(lot, unit, seen->item, &value);
    if (is_no_result(lot, seen->item, verdict)) {
        return NEWS_FIRST;
    }
    bool same = verdict == seen->verdict && (isnan(seen->value) || value == seen->value);
    return same && strcmp(seen->item, BUS_ITEM) != 0 ? NEWS_NONE : NEWS_RETEST;
}

bool entry_has_news(const struct lot *lot, const struct entry *entry)
{
    int64_t unit = lot_unit_id(lot, entry->serial);
    for (size_t i = 0; i < entry->observations->len; i++) {
        if (news_in(lot, unit, entry_at(entry, i)) != NEWS_NONE) {
            return true;
        }
    }
    return false;
}

static bool has_room(const struct lot *lot, const char *serial, GError **error)
{
    int64_t units = sql_run(lot->store, "SELECT max(number) FROM lot_units WHERE lot_id = ?",
                            SQL_VALUES(sql_integer(lot->id)));
    return units < lot->size ||
           input_error(error,
                       "'%s' is not among the %d serial numbers of lot %s; check its spelling",
                       serial, lot->size, lot->name);
}

static bool check_unit(const struct lot *lot, const struct entry *entry, int64_t unit,
                       GError **error)
{
    if (!name_check("a serial number", entry->serial, error) ||
        !remark_check("a note", entry->note, error) ||
        !remark_check("the reason for a retest", entry->retest_reason, error)) {
        return false;
    }
    for (size_t i = 0; unit && !entry->retest_reason && i < entry->observations->len; i++) {
        if (news_in(lot, unit, entry_at(entry, i)) == NEWS_RETEST) {
            return input_error(error,
                               "%s has a result for '%s' already, and a serial number counts"
                               " once; to test it again, add --retest REASON",
                               entry->serial, entry_at(entry, i)->item);
        }
    }
    return unit || has_room(lot, entry->serial, error);
}

bool unit_can_show_patterns(const struct lot *lot, const char *serial)
{
    return sql_run(lot->store,
                   "SELECT verdict <> 'bench-error' AND NOT EXISTS (SELECT 1 FROM cases"
                   " WHERE run_id = result.run_id AND (message GLOB '" CUT_OFF
                   "*' OR (verdict = 'fail'"
                   " AND name IN (" LIFE_CASES ", 'unit/wires')))) FROM lot_verdicts AS result"
                   " WHERE unit_id = ? AND item = 'bus' AND is_current",
                   SQL_VALUES(sql_integer(lot_unit_id(lot, serial))));
}

bool lot_check_not_sample(const struct lot *lot, const char *serial, GError **error)
{
    return !sql_run(lot->store,
                    "SELECT position IS NOT NULL FROM lot_units WHERE id = ?1 UNION SELECT 1 FROM"
                    " lot_trials WHERE lot_id = ?2 AND serial_key = name_key(?3) ORDER BY 1 DESC",
                    SQL_VALUES(sql_integer(lot_unit_id(lot, serial)), sql_integer(lot->id),
                               sql_text(serial))) ||
           input_error(error,
                       "%s is in the sample of lot %s, and cannot also be its known-good unit; "
                       "take one from elsewhere",
                       serial, lot->name);
}

bool lot_check_not_known_good(const struct lot *lot, const char *serial, GError **error)
{
    return !sql_run(
               lot->store,
               "SELECT 1 FROM lot_known_good WHERE lot_id = ? AND name_key(serial) = name_key(?)",
               SQL_VALUES(sql_integer(lot->id), sql_text(serial))) ||
           input_error(
               error,
               "%s is this lot's known-good unit, and cannot also be a sample of it; draw another",
               serial);
}

bool entry_check(const struct lot *lot, const struct entry *entry, GError **error)
{
    return lot_check_open(lot, error) &&
           check_unit(lot, entry, lot_unit_id(lot, entry->serial), error);
}

static void write_observation(const struct lot *lot, const struct entry *entry, int64_t unit,
                              const struct observation *seen)
{
    enum news news = news_in(lot, unit, seen);
    bool has_run = seen->rests_on_run && entry->run;
    if (seen->stored || (news == NEWS_NONE && !has_run)) {
        return;
    }
    bool is_bus = strcmp(seen->item, BUS_ITEM) == 0;
    sql_run(lot->store,
            "INSERT INTO lot_results (unit_id, item, class, verdict, value, note, run_id,"
            " known_good_id, retest_reason, origin, inspector, recorded_at)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, " SQL_NOW ")",
            SQL_VALUES(
                sql_integer(unit), sql_text(seen->item), sql_text(class_names[seen->class]),
                sql_text(is_bus ? NULL : verdict_name(seen->verdict)),
                sql_real_if(!isnan(seen->value), seen->value),
                sql_text(seen->note ? seen->note : entry->note),
                sql_integer_if(has_run, entry->run), sql_integer_if(has_run, entry->known_good),
                sql_text(news == NEWS_FIRST ? NULL : entry->retest_reason),
                sql_text(seen->origin ? seen->origin : entry->origin), sql_text(entry->inspector)));
}

/* A retest that goes through the whole checklist is also one of a defect that no check names. */
static void retest_other_defects(const struct lot *lot, const struct entry *entry, int64_t unit)
{
    bool whole = entry->retest_reason;
    for (size_t i = 0; i < lot->items->len; i++) {
        whole &= lot_item_at(lot, i)->is_reading || entry_find(entry, lot_item_at(lot, i)->id);
    }
    for (int class = 0; whole && class < CLASS_COUNT; class ++) {
        struct observation cleared = {other_defect_items[class], class, VERDICT_PASS, NAN};
        if (!entry_find(entry, other_defect_items[class]) &&
            news_in(lot, unit, &cleared) == NEWS_RETEST) {
            write_observation(lot, entry, unit, &cleared);
        }
    }
}

bool entry_write(const struct lot *lot, const struct entry *entry, GError **error)
{
    if (!entry_check(lot, entry, error) ||
        (entry->observations->len > 0 && !lot_check_not_known_good(lot, entry->serial, error))) {
        return false;
    }
    g_autofree char *key = name_key(entry->serial);
    int64_t unit =
        sql_run(lot->store,
                "INSERT INTO lot_units (lot_id, serial, serial_key, number) VALUES (?1, ?, ?,"
                " coalesce((SELECT max(number) FROM lot_units WHERE lot_id = ?1), 0) + 1)"
                " ON CONFLICT DO UPDATE SET serial = serial RETURNING id",
                SQL_VALUES(sql_integer(lot->id), sql_text(entry->serial), sql_text(key)));
    if (entry->observations->len == 0) {
        return true;
    }
    sql_run(lot->store,
            "UPDATE lot_units SET position = coalesce((SELECT max(position) FROM lot_units"
            " WHERE lot_id = ?), 0) + 1 WHERE id = ? AND position IS NULL",
            SQL_VALUES(sql_integer(lot->id), sql_integer(unit)));
    for (size_t i = 0; i < entry->observations->len; i++) {
        write_observation(lot, entry, unit, entry_at(entry, i));
    }
    retest_other_defects(lot, entry, unit);
    return true;
}

bool entry_record(const struct lot *lot, struct entry *entry, GError **error)
{
    sql_begin(lot->store);
    bool stored =
        entry_write(lot, entry, error) ? sql_commit(lot->store, error) : lot_roll_back(lot->store);
    for (size_t i = 0; stored && i < entry->observations->len; i++) {
        entry_at(entry, i)->stored = true;
    }
    return stored;
}
