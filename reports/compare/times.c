/* Margins and frame times, which differ a little from night to night. */
#include <stdlib.h>

#include "reports/compare/comparison.h"
#include "reports/compare/series.h"

/* Assumed. A budget is often far off, or absent, and a slower driver matters long before it. */
#define ROOM_OF_A_FRAME 0.05

#define ITS_SETUP " c.profile_id + c.sample_period_ps,"
#define OF_LIKE_FRAMES " FROM frames WHERE case_id = c.id AND iif(?7, bytes = ?7, is_full)"
#define FRAME_QUESTION(value, order) \
    "SELECT (SELECT " value OF_LIKE_FRAMES order ")," ITS_SETUP " ''" FROM_THE_SAME_CASE

static const char margins_question[] =
    "SELECT margin_ps," ITS_SETUP " symbol FROM (SELECT *" FROM_THE_SAME_CASE ") c"
    " JOIN measurements ON case_id = c.id WHERE margin_ps IS NOT NULL";
static const char last_frame_question[] = FRAME_QUESTION("duration_ps", " ORDER BY position DESC");
static const char slowest_frame_question[] = FRAME_QUESTION("max(duration_ps)", "");

static struct logbook logbook_for(const struct comparison *at, const char *sql, int64_t number)
{
    return logbook_new(at->rules->past, (struct question){sql, at->after, NULL, number},
                       at->rules->drifts_from_any_night ? "" : json_text(at->base, "started_at"));
}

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

/* `entry` may be NULL. */
static void add_details(json_object *entry, const struct series *series, bool is_worse)
{
    if (entry) {
        json_set_ns(entry, "before_ns", series->before_ps);
        json_set_ns(entry, "after_ns", series->after_ps);
    }
    if (entry && is_worse) {
        since_add(entry, series->logbook->past, series_since(series));
    }
}

static void compare_timing(const struct comparison *at, struct logbook *logbook,
                           json_object *before)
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
    struct series series = {logbook,
                            symbol,
                            before_ps,
                            after_ps,
                            (double)llabs(before_ps),
                            floor_ps(at, field_ps(before, "worst_ns"))};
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
    g_auto(logbook_t) logbook =
        logbook_for(at, slowest ? slowest_frame_question : last_frame_question,
                    both_full ? 0 : json_integer(after, "bytes"));
    struct series series = {&logbook,
                            "",
                            before_ps,
                            after_ps,
                            room_of_frame_ps(at, before_ps),
                            floor_ps(at, before_ps)};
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
    g_auto(logbook_t) margins = logbook_for(at, margins_question, 0);
    FOR_EACH_ITEM (timing, field(at->before, "timing")) {
        compare_timing(at, &margins, timing);
    }
    if (item_count(field(at->after, "frames")) == 0 && pick_frame(at->before, false)) {
        add_regression(at, (struct change){CHANGE_UNMEASURED, at->after},
                       "no frame is seen any more");
    } else if (!compare_frame(at, false, true) && !compare_frame(at, true, true)) {
        compare_frame(at, false, false);
    }
}
