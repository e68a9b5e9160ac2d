#include "host/jobs/lot/defects.h"

#include <string.h>

#include "host/base/files.h"
#include "host/base/text.h"
#include "host/jobs/lot/entry.h"
#include "host/jobs/lot/names.h"

/* Of the names that a query gives, the one that is meant. Its parameters: the lot and the serial.
 */
static char *choose_item(const struct lot *lot, struct defect_name defect, const char *query,
                         GError **error)
{
    g_autoptr(json_object) names =
        sql_column(lot->store, query, SQL_VALUES(sql_integer(lot->id), sql_text(defect.serial)));
    g_autoptr(GString) list = g_string_new(NULL);
    FOR_EACH_ITEM (name, names) {
        const char *text = json_object_get_string(name);
        if (defect.item ? g_ascii_strcasecmp(text, defect.item) == 0 : item_count(names) == 1) {
            return g_strdup(text);
        }
        g_string_append_printf(list, "%s%s", list->len ? ", " : "", text);
    }
    if (list->len) {
        error_set(error, EXIT_BAD_INPUT, "name one of the defects of %s with --item: %s",
                  defect.serial, list->str);
    } else {
        error_set(error, EXIT_BAD_INPUT,
                  "lot %s has no such defect on a unit '%s'; see 'panelrig lot status'", lot->name,
                  defect.serial);
    }
    return NULL;
}

#define DEFECTS_OF_UNIT                                                                \
    "SELECT DISTINCT item FROM lot_defects WHERE unit_id = (SELECT id FROM lot_units " \
    "WHERE lot_id = ?1 AND serial_key = name_key(?2))"

/* A unit may be used as it is, but not if it is unsafe or has not been seen to work. */
static bool may_concede(const struct lot *lot, const char *serial, const char *id, GError **error)
{
    const struct inspection_item *item = lot_item(lot, id);
    g_autoptr(json_object) latest =
        sql_object(lot->store,
                   "SELECT class, verdict FROM lot_verdicts WHERE unit_id = ? AND item = ?"
                   " AND is_current",
                   SQL_VALUES(sql_integer(lot_unit_id(lot, serial)), sql_text(id)));
    bool is_vital = field_is(latest, "class", class_names[CLASS_CRITICAL]) ||
                    (item && !item->is_reading && item->during == DURING_EVERY_PATTERN) ||
                    (g_str_equal(id, BUS_ITEM) && !unit_can_show_patterns(lot, serial));
    return !is_vital || field_is(latest, "verdict", "pass") ||
           input_error(error,
                       "%s of %s is a critical defect, a wrong pattern, or a failure that ended its"
                       " tests; such a one can be set aside only after a --retest that passes",
                       id, serial);
}

bool lot_concede(const struct lot *lot, struct defect_name defect, const char *reason,
                 const char *person, GError **error)
{
    static const char open_defects[] = DEFECTS_OF_UNIT
        " AND counts UNION SELECT test FROM lot_trial_states WHERE lot_id = ?1"
        " AND name_key(serial) = name_key(?2) AND state <> 'pass' AND NOT is_conceded";
    if (!name_check("--serial", defect.serial, error) || !name_check("--by", person, error) ||
        !remark_check("--reason", reason ? reason : "", error)) {
        return false;
    }
    sql_begin(lot->store);
    g_autofree char *item =
        lot_check_open(lot, error) ? choose_item(lot, defect, open_defects, error) : NULL;
    if (!item || !may_concede(lot, defect.serial, item, error)) {
        return lot_roll_back(lot->store);
    }
    sql_run(
        lot->store,
        "INSERT INTO lot_concessions (lot_id, result_id, trial_id, reason, conceded_by,"
        " conceded_at) SELECT ?1, *, ?4, ?5, " SQL_NOW " FROM (SELECT result_id, NULL"
        " FROM lot_defects WHERE unit_id = ?6 AND item = ?3 AND counts UNION ALL SELECT NULL, id"
        " FROM lot_trials WHERE lot_id = ?1 AND serial_key = name_key(?2) AND test = ?3)",
        SQL_VALUES(sql_integer(lot->id), sql_text(defect.serial), sql_text(item), sql_text(reason),
                   sql_text(person), sql_integer(lot_unit_id(lot, defect.serial))));
    return sql_commit(lot->store, error);
}

/* By how the file begins and ends, since one that was cut short would be sealed as it is. */
static const char *media_type_of(GBytes *image)
{
    static const struct {
        const char *media_type;
        const char *first;
        const char *picture; /* what begins the picture's own data */
        const char *end;
    } formats[] = {{"image/png", "\x89PNG\r\n\x1A\n", "IDAT", "IEND"},
                   {"image/jpeg", "\xFF\xD8\xFF", "\xFF\xDA", "\xFF\xD9"}};
    size_t size = 0;
    const char *data = g_bytes_get_data(image, &size);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        size_t first_size = strlen(formats[i].first);
        if (size <= first_size || memcmp(data, formats[i].first, first_size) != 0) {
            continue;
        }
        const char *part = memmem(data, size, formats[i].picture, strlen(formats[i].picture));
        if (part &&
            memmem(part, size - (size_t)(part - data), formats[i].end, strlen(formats[i].end))) {
            return formats[i].media_type;
        }
    }
    return NULL;
}

static bool attach(const struct lot *lot, int64_t result, const char *path, const char *person,
                   GError **error)
{
    g_autoptr(GBytes) image = file_read(path, PHOTOGRAPH_MAX_BYTES, error);
    if (!image) {
        return false;
    }
    const char *media_type = media_type_of(image);
    if (!media_type) {
        return input_error(error, "%s: no whole JPEG or PNG file; save the photograph as one",
                           path);
    }
    g_autofree char *base_name = g_path_get_basename(path);
    g_autofree char *name = printable_text(base_name);
    sql_run(
        lot->store,
        "INSERT OR IGNORE INTO lot_photographs (result_id, name, media_type, attached_by, image,"
        " sha256, attached_at) VALUES (?, ?, ?, ?, ?5, sha256(?5), " SQL_NOW ")",
        SQL_VALUES(sql_integer(result), sql_text(name), sql_text(media_type), sql_text(person),
                   sql_blob(image)));
    return sql_run(lot->store,
                   "SELECT sum(length(image)) FROM lot_photographs JOIN lot_results AS result"
                   " ON result.id = result_id JOIN lot_units ON lot_units.id = unit_id"
                   " WHERE lot_id = ?",
                   SQL_VALUES(sql_integer(lot->id))) <= PHOTOGRAPHS_MAX_BYTES ||
           input_error(error, "%s: a lot holds up to %d MiB of photographs; scale it down", path,
                       PHOTOGRAPHS_MAX_BYTES >> 20);
}

bool lot_attach(const struct lot *lot, struct defect_name defect, char *const *paths,
                const char *person, GError **error)
{
    if (!name_check("--serial", defect.serial, error)) {
        return false;
    }
    sql_begin(lot->store);
    g_autofree char *item =
        lot_check_open(lot, error) ? choose_item(lot, defect, DEFECTS_OF_UNIT, error) : NULL;
    int64_t result =
        sql_run(lot->store, "SELECT max(result_id) FROM lot_defects WHERE unit_id = ? AND item = ?",
                SQL_VALUES(sql_integer(lot_unit_id(lot, defect.serial)), sql_text(item)));
    bool attached = item;
    for (; attached && *paths; paths++) {
        attached = attach(lot, result, *paths, person, error);
    }
    return attached ? sql_commit(lot->store, error) : lot_roll_back(lot->store);
}
