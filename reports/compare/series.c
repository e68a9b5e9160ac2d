#include "reports/compare/series.h"

#include <string.h>

struct logbook logbook_new(struct past *past, struct question question, const char *drift_from)
{
    return (struct logbook){past, question, drift_from,
                            .by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                                             (GDestroyNotify)g_array_unref)};
}

void logbook_clear(struct logbook *logbook)
{
    g_hash_table_unref(logbook->by_name);
}

static GArray *earlier_readings(struct logbook *logbook, const char *name)
{
    GArray *readings = g_hash_table_lookup(logbook->by_name, name);
    if (!readings) {
        readings = g_array_new(false, false, sizeof(struct reading));
        g_hash_table_insert(logbook->by_name, g_strdup(name), readings);
    }
    return readings;
}

static bool read_older_night(struct logbook *logbook)
{
    size_t age = logbook->nights_read + 1;
    json_object *night = past_night(logbook->past, age);
    if (!night) {
        return false;
    }
    logbook->nights_read++;
    logbook->nights_since += strcmp(json_text(night, "started_at"), logbook->drift_from) >= 0;
    unsigned code = g_str_hash(json_text(night, "code"));
    for (sqlite3_stmt *row = past_ask(logbook->past, age, &logbook->question); row;
         row = past_next_row(logbook->past, row)) {
        struct reading reading = {sqlite3_column_double(row, 0),
                                  code ^ (unsigned)sqlite3_column_int64(row, 1), age};
        g_array_append_val(earlier_readings(logbook, (const char *)sqlite3_column_text(row, 2)),
                           reading);
    }
    return true;
}

/* Makes the change a fall. */
static double sign_of(const struct series *series)
{
    return series->after_ps < series->before_ps ? 1 : -1;
}

/* Up to that many, with tonight's, in `room_for_them`. */
static struct readings load(const struct series *series, struct reading *room_for_them, size_t most)
{
    const GArray *earlier = earlier_readings(series->logbook, series->name);
    while (earlier->len + 1 < most && read_older_night(series->logbook)) {
    }
    double sign = sign_of(series);
    struct readings readings = {room_for_them,
                                MIN(earlier->len + 1, most),
                                0,
                                sign * (double)series->before_ps,
                                series->room_ps,
                                series->floor_ps};
    for (size_t i = 0; i < readings.count; i++) {
        room_for_them[i] = i == 0 ? (struct reading){(double)series->after_ps}
                                  : g_array_index(earlier, struct reading, i - 1);
        room_for_them[i].value *= sign;
        readings.since_base += room_for_them[i].age <= series->logbook->nights_since;
    }
    return readings;
}

/* Most times hardly move at all, and their history is then left unread. */
bool series_has_moved(const struct series *series)
{
    struct reading room[READINGS_JUDGED];
    struct readings readings = load(series, room, 1);
    if (!fall_may_count(&readings)) {
        return false;
    }
    readings = load(series, room, READINGS_JUDGED);
    return has_fallen(&readings);
}

struct since series_since(const struct series *series)
{
    for (size_t most = READINGS_JUDGED + 1;; most *= 2) {
        g_autofree struct reading *all = g_new(struct reading, most);
        struct readings readings = load(series, all, most);
        struct onset onset = fall_onset(&readings);
        bool was_good = onset.bad < readings.count;
        if (was_good || readings.count < most) {
            return (struct since){all[onset.bad - 1].age, was_good ? all[onset.bad].age : NO_NIGHT,
                                  onset.is_new, onset.gradual};
        }
    }
}
