/* Margins and frame times, which differ a little from night to night. */
#include <stdlib.h>
#include <string.h>

#include "reports/compare/comparison.h"
#include "reports/compare/scatter.h"

/* Assumed. A budget is often far off, or absent, and a slower driver matters long before it. */
#define ROOM_OF_A_FRAME 0.05

#define WITH_ITS_SETUP ", c.profile_id + c.sample_period_ps" FROM_THE_SAME_CASE
#define LIKE_FRAMES " FROM frames WHERE case_id = c.id AND iif(?7, bytes = ?7, is_full)"

static const char margin_question[] = "SELECT (SELECT margin_ps FROM measurements WHERE case_id = "
                                      "c.id AND symbol = ?6)" WITH_ITS_SETUP;
static const char last_frame_question[] =
    "SELECT (SELECT duration_ps" LIKE_FRAMES " ORDER BY position DESC)" WITH_ITS_SETUP;
static const char slowest_frame_question[] =
    "SELECT (SELECT max(duration_ps)" LIKE_FRAMES ")" WITH_ITS_SETUP;

struct quantity {
    struct question question;
    int64_t before_ps;
    int64_t after_ps;
    int64_t interval_ps;
    double room_ps;
};

/* A quantity's readings, signed so that its change is a fall. */
typedef struct series {
    const struct comparison *at;
    const struct quantity *quantity;
    double sign;
    GArray *loaded;
    size_t next_age;
    struct readings readings;
} series_t;

static void series_clear(struct series *series)
{
    g_array_unref(series->loaded);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(series_t, series_clear)

/*
 * One analyzer reads a steady interval as one of two neighbouring values, which its uncertainty
 * covers. Two analyzers may err in opposite directions.
 */
static double floor_ps(const struct comparison *at, int64_t interval_ps)
{
    int64_t noise_ps = field_ps(at->after, "uncertainty_ns");
    if (!fields_agree(at->before, at->after, "uncertainty_ns") ||
        !fields_agree(at->before, at->after, "sample_period_ns")) {
        noise_ps += field_ps(at->before, "uncertainty_ns");
    }
    return fmax((double)noise_ps, at->rules->tolerance_percent / 100 * (double)llabs(interval_ps));
}

static struct series series_new(const struct comparison *at, const struct quantity *quantity)
{
    double sign = quantity->after_ps < quantity->before_ps ? 1 : -1;
    struct series series = {at, quantity, sign, g_array_new(false, false, sizeof(struct reading)),
                            1};
    struct reading tonight = {sign * (double)quantity->after_ps};
    g_array_append_val(series.loaded, tonight);
    series.readings = (struct readings){.since_base = 1,
                                        .base = sign * (double)quantity->before_ps,
                                        .room = quantity->room_ps,
                                        .floor = floor_ps(at, quantity->interval_ps)};
    return series;
}

/* Returns false if there are fewer. */
static bool series_load(struct series *series, size_t count)
{
    const struct compare_rules *rules = series->at->rules;
    const char *base_time = json_text(series->at->base, "started_at");
    for (; series->loaded->len < count && past_night(rules->past, series->next_age);
         series->next_age++) {
        json_object *night = past_night(rules->past, series->next_age);
        sqlite3_stmt *row = past_ask(rules->past, series->next_age, &series->quantity->question);
        if (row) {
            struct reading reading = {series->sign * sqlite3_column_double(row, 0),
                                      g_str_hash(json_text(night, "code")) ^
                                          (unsigned)sqlite3_column_int64(row, 1),
                                      series->next_age};
            g_array_append_val(series->loaded, reading);
            series->readings.since_base += rules->drifts_from_any_night ||
                                           strcmp(json_text(night, "started_at"), base_time) >= 0;
        }
    }
    series->readings.newest_first = &g_array_index(series->loaded, struct reading, 0);
    series->readings.count = series->loaded->len;
    return series->loaded->len >= count;
}

/* Most times do not move at all, and their history is then left unread. */
static bool series_has_moved(struct series *series)
{
    if (!fall_may_count(&series->readings, series->sign * (double)series->quantity->after_ps)) {
        return false;
    }
    series_load(series, READINGS_JUDGED + 1);
    return has_fallen(&series->readings);
}

static struct since series_since(struct series *series)
{
    const struct readings *readings = &series->readings;
    struct onset onset = fall_onset(readings);
    for (bool more = true; more && onset.bad == readings->count; onset = fall_onset(readings)) {
        more = series_load(series, 2 * readings->count);
    }
    return (struct since){readings->newest_first[onset.bad - 1].age,
                          onset.bad < readings->count ? readings->newest_first[onset.bad].age
                                                      : NO_NIGHT,
                          onset.is_new, onset.gradual};
}

/* `entry` may be NULL. */
static void add_details(json_object *entry, struct series *series, bool is_worse)
{
    if (entry) {
        json_set_ns(entry, "before_ns", series->quantity->before_ps);
        json_set_ns(entry, "after_ns", series->quantity->after_ps);
    }
    if (entry && is_worse) {
        since_add(entry, series->at->rules->past, series_since(series));
    }
}

static void compare_timing(const struct comparison *at, json_object *before)
{
    const char *symbol = json_text(before, "symbol");
    json_object *after = item_with(field(at->after, "timing"), "symbol", symbol);
    int64_t before_ps = field_ps(before, "margin_ns");
    int64_t after_ps = field_ps(after, "margin_ns");
    if (before_ps == NO_TIME || after_ps == before_ps || field(after, "waiver")) {
        return;
    }
    if (after_ps == NO_TIME) {
        add_regression(at, (struct change){CHANGE_UNMEASURED, at->after, symbol},
                       "%s is no longer judged", symbol);
        return;
    }
    struct quantity margin = {{margin_question, at->after, symbol},
                              before_ps,
                              after_ps,
                              field_ps(before, "worst_ns"),
                              (double)llabs(before_ps)};
    g_auto(series_t) series = series_new(at, &margin);
    if (series_has_moved(&series)) {
        bool shrank = after_ps < before_ps;
        add_details(
            changes_add(shrank ? at->worse : at->better,
                        (struct change){CHANGE_MARGIN, at->after, symbol, -(double)after_ps},
                        "the margin of %s %s from %s to %s%s", symbol, shrank ? "shrank" : "grew",
                        duration_text(before_ps).text, duration_text(after_ps).text,
                        shrank && field_is(after, "verdict", "pass") ? ", and still passes" : ""),
            &series, shrank);
    }
}

/*
 * The slowest frame may be the driver's first clearing of the glass, so the last one counts too.
 * A case's partial frames are left out: they are mostly the pauses between its steps.
 */
static json_object *pick_frame(json_object *item, bool slowest)
{
    json_object *frames = field(item, "frames");
    bool only_full = !field_is(item, "case", "check") || item_with(frames, "full", "true");
    json_object *picked = NULL;
    FOR_EACH_ITEM (frame, frames) {
        if ((field_flag(frame, "full") || !only_full) &&
            (!slowest || field_ps(frame, "duration_s") > field_ps(picked, "duration_s"))) {
            picked = frame;
        }
    }
    return picked;
}

/* A tolerance below the usual one is the user's word that frames are steady. */
static double room_of_frame_ps(const struct comparison *at, int64_t duration_ps)
{
    int64_t budget_ps = field_ps(at->after, "frame_budget_s");
    double room_ps = ROOM_OF_A_FRAME * (double)duration_ps;
    if (at->rules->tolerance_percent < USUAL_TOLERANCE_PERCENT) {
        return 0;
    }
    return budget_ps > duration_ps ? fmin(room_ps, (double)(budget_ps - duration_ps)) : room_ps;
}

/* Returns whether it found a change in that direction. */
static bool compare_frame(const struct comparison *at, bool slowest, bool slower)
{
    json_object *before = pick_frame(at->before, slowest);
    json_object *after = pick_frame(at->after, slowest);
    bool both_full = field_flag(before, "full") && field_flag(after, "full");
    int64_t before_ps = field_ps(before, "duration_s");
    int64_t after_ps = field_ps(after, "duration_s");
    if (!before || !after || !(both_full || fields_agree(before, after, "bytes")) ||
        (after_ps > before_ps) != slower) {
        return false;
    }
    struct quantity frame = {{slowest ? slowest_frame_question : last_frame_question, at->after,
                              NULL, both_full ? 0 : json_integer(after, "bytes")},
                             before_ps,
                             after_ps,
                             before_ps,
                             room_of_frame_ps(at, before_ps)};
    g_auto(series_t) series = series_new(at, &frame);
    if (!series_has_moved(&series)) {
        return false;
    }
    double percent = 100 * (double)(after_ps - before_ps) / (double)MAX(before_ps, 1);
    double weight = field_is(at->after, "case", "frame/full") ? DBL_MAX : fabs(percent);
    add_details(changes_add(slower ? at->worse : at->better,
                            (struct change){CHANGE_FRAME, at->after, NULL, weight},
                            "frames are %s: from %s to %s (%+.1f %%)", slower ? "slower" : "faster",
                            duration_text(before_ps).text, duration_text(after_ps).text, percent),
                &series, slower);
    return true;
}

void compare_times(const struct comparison *at)
{
    FOR_EACH_ITEM (timing, field(at->before, "timing")) {
        compare_timing(at, timing);
    }
    if (item_count(field(at->after, "frames")) == 0 && pick_frame(at->before, false)) {
        add_regression(at, (struct change){CHANGE_UNMEASURED, at->after},
                       "no frame is seen any more");
    } else if (!compare_frame(at, false, true) && !compare_frame(at, true, true)) {
        compare_frame(at, false, false);
    }
}
