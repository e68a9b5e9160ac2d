#include "host/jobs/lot/entry.h"

#include <math.h>
#include <string.h>

#include "host/base/text.h"
#include "host/jobs/lot/names.h"

struct entry *entry_new(const char *serial, const char *origin, const char *inspector)
{
    struct entry *entry = g_new(struct entry, 1);
    *entry =
        (struct entry){name_trimmed(serial), g_array_new(false, false, sizeof(struct observation)),
                       .origin = origin, .inspector = inspector};
    return entry;
}

void entry_free(struct entry *entry)
{
    if (entry) {
        g_array_unref(entry->observations);
        g_free(entry->serial);
        g_free(entry->note);
        g_free(entry->retest_reason);
        g_free(entry);
    }
}

static struct observation *observation_at(const struct entry *entry, size_t index)
{
    return &g_array_index(entry->observations, struct observation, index);
}

struct observation *entry_find(const struct entry *entry, const char *item)
{
    for (size_t i = 0; i < entry->observations->len; i++) {
        if (strcmp(observation_at(entry, i)->item, item) == 0) {
            return observation_at(entry, i);
        }
    }
    return NULL;
}

bool entry_has_defect(const struct entry *entry, enum defect_class class)
{
    for (size_t i = 0; i < entry->observations->len; i++) {
        const struct observation *seen = observation_at(entry, i);
        if (seen->class == class && seen->verdict == VERDICT_FAIL) {
            return true;
        }
    }
    return false;
}

struct observation *entry_add_check(struct entry *entry, const char *item, enum defect_class class,
                                    bool passed)
{
    if (!entry_find(entry, item)) {
        struct observation fresh = {item, class, VERDICT_PASS, NAN};
        g_array_append_val(entry->observations, fresh);
    }
    struct observation *seen = entry_find(entry, item);
    seen->verdict = passed ? seen->verdict : VERDICT_FAIL;
    return seen;
}

bool entry_add_reading(struct entry *entry, const struct inspection_item *item, const char *text,
                       GError **error)
{
    g_autofree char *number = name_trimmed(text);
    if (*item->unit && g_str_has_suffix(number, item->unit)) {
        number[strlen(number) - strlen(item->unit)] = '\0';
    }
    g_autofree char *bare = name_trimmed(number);
    if (g_regex_match_simple("^[1-9][0-9]{0,2},[0-9]{3}$", bare, 0, 0)) {
        return input_error(error,
                           "%s: the comma in '%s' may part thousands or decimals; write it"
                           " with fewer decimals, or with no comma",
                           item->id, bare);
    }
    double value = 0;
    if (strpbrk(bare, "xX") || !parse_number(g_strdelimit(bare, ",", '.'), &value)) {
        g_autofree char *shown = printable_text(text);
        return input_error(error, "%s: '%s' is no number%s%s", item->id, shown,
                           *item->unit ? " of " : "", item->unit);
    }
    /* A meter that is the wrong way round must not get any current past a maximum. */
    if (value < 0 && isnan(item->min) && item->max > 0) {
        return input_error(error, "%s: give the reading without its minus sign", item->id);
    }
    if (entry_find(entry, item->id)) {
        return input_error(error, "%s is given twice; give it once", item->id);
    }
    entry_add_check(entry, item->id, item->class, !(value < item->min || value > item->max))
        ->value = value;
    return true;
}

void entry_pass_other_checks(struct entry *entry, const struct lot *lot)
{
    for (size_t i = 0; i < lot->items->len; i++) {
        const struct inspection_item *item = lot_item_at(lot, i);
        if (!item->is_reading) {
            entry_add_check(entry, item->id, item->class, true);
        }
    }
}

/* 0 if the lot does not have it yet. */
static int64_t unit_id(const struct lot *lot, const char *serial)
{
    g_autofree char *key = name_key(serial);
    return sql_run(lot->store, "SELECT id FROM lot_units WHERE lot_id = ? AND serial_key = ?",
                   SQL_VALUES(sql_integer(lot->id), sql_text(key)));
}

static enum verdict current_verdict(const struct lot *lot, int64_t unit, const char *item,
                                    double *value)
{
    enum verdict verdict = VERDICT_NOT_MEASURED;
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
    return current_verdict(lot, unit_id(lot, serial), item, &value);
}

enum news {
    NEWS_FIRST,
    NEWS_NONE, /* so that a file can be imported again as it grows */
    NEWS_RETEST
};

static enum news news_in(const struct lot *lot, int64_t unit, const struct observation *seen)
{
    double value = 0;
    enum verdict verdict = current_verdict(lot, unit, seen->item, &value);
    if (verdict == VERDICT_NOT_MEASURED) {
        return NEWS_FIRST;
    }
    bool same = verdict == seen->verdict && (isnan(seen->value) || value == seen->value);
    return same && strcmp(seen->item, BUS_ITEM) != 0 ? NEWS_NONE : NEWS_RETEST;
}

bool entry_has_news(const struct lot *lot, const struct entry *entry)
{
    int64_t unit = unit_id(lot, entry->serial);
    for (size_t i = 0; i < entry->observations->len; i++) {
        if (news_in(lot, unit, observation_at(entry, i)) != NEWS_NONE) {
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
        if (news_in(lot, unit, observation_at(entry, i)) == NEWS_RETEST) {
            return input_error(error,
                               "%s has a result for '%s' already, and a serial number counts"
                               " once; to test it again, add --retest REASON",
                               entry->serial, observation_at(entry, i)->item);
        }
    }
    return unit || has_room(lot, entry->serial, error);
}

bool entry_check(const struct lot *lot, const struct entry *entry, GError **error)
{
    return lot_check_open(lot, error) && check_unit(lot, entry, unit_id(lot, entry->serial), error);
}

static void write_observation(const struct lot *lot, const struct entry *entry, int64_t unit,
                              const struct observation *seen)
{
    enum news news = news_in(lot, unit, seen);
    bool has_run = seen->rests_on_run && entry->run;
    if (news == NEWS_NONE && !has_run) {
        return;
    }
    bool is_bus = strcmp(seen->item, BUS_ITEM) == 0;
    sql_run(lot->store,
            "INSERT INTO lot_results (unit_id, item, class, verdict, value, note, run_id,"
            " known_good_id, retest_reason, origin, inspector, recorded_at)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, " SQL_NOW ")",
            SQL_VALUES(sql_integer(unit), sql_text(seen->item), sql_text(class_names[seen->class]),
                       sql_text(is_bus ? NULL : verdict_name(seen->verdict)),
                       sql_real_if(!isnan(seen->value), seen->value), sql_text(entry->note),
                       sql_integer_if(has_run, entry->run),
                       sql_integer_if(has_run, entry->known_good),
                       sql_text(news == NEWS_FIRST ? NULL : entry->retest_reason),
                       sql_text(entry->origin), sql_text(entry->inspector)));
}

/* A defect that no check names is overturned by a retest that goes through the whole checklist. */
static void overturn_other_defects(const struct lot *lot, const struct entry *entry, int64_t unit)
{
    static const char *const others[CLASS_COUNT] = {OTHER_MAJOR_ITEM, OTHER_MINOR_ITEM};
    bool whole = entry->retest_reason;
    for (size_t i = 0; i < lot->items->len; i++) {
        whole &= lot_item_at(lot, i)->is_reading || entry_find(entry, lot_item_at(lot, i)->id);
    }
    for (int class = 0; whole && class < CLASS_COUNT; class ++) {
        struct observation cleared = {others[class], class, VERDICT_PASS, NAN};
        if (!entry_find(entry, others[class]) && news_in(lot, unit, &cleared) == NEWS_RETEST) {
            write_observation(lot, entry, unit, &cleared);
        }
    }
}

bool entry_write(const struct lot *lot, const struct entry *entry, GError **error)
{
    if (!entry_check(lot, entry, error)) {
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
        write_observation(lot, entry, unit, observation_at(entry, i));
    }
    overturn_other_defects(lot, entry, unit);
    return true;
}

bool entry_record(const struct lot *lot, const struct entry *entry, GError **error)
{
    sql_begin(lot->store);
    return entry_write(lot, entry, error) ? sql_commit(lot->store, error)
                                          : lot_roll_back(lot->store);
}
