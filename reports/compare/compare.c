#include "reports/compare/compare.h"

#include <stdlib.h>
#include <string.h>

#include "reports/compare/changes.h"
#include "reports/data/stored_run.h"

struct comparison {
    struct changes *worse;
    struct changes *better;
    double tolerance;
    json_object *before; /* the case at hand in the base run; NULL if it did not run there */
    json_object *after;
};

/* NULL too if it was skipped. */
static json_object *same_case_in(json_object *run, json_object *item)
{
    json_object *cases = field(run, "cases");
    FOR_EACH_ITEM (other, cases) {
        if (fields_agree(item, other, "case") && fields_agree(item, other, "bus") &&
            fields_agree(item, other, "module")) {
            return field_is(other, "verdict", "skipped") ? NULL : other;
        }
    }
    return NULL;
}

static bool was_judged(json_object *item)
{
    return field(item, "uncertainty_ns");
}

/*
 * One analyzer reads a steady interval as one of two neighbouring values, which its uncertainty
 * covers. Two analyzers may err in opposite directions.
 */
static bool is_beyond_noise(const struct comparison *at, int64_t change_ps, int64_t interval_ps)
{
    int64_t noise_ps = field_ps(at->after, "uncertainty_ns");
    if (!fields_agree(at->before, at->after, "uncertainty_ns") ||
        !fields_agree(at->before, at->after, "sample_period_ns")) {
        noise_ps += field_ps(at->before, "uncertainty_ns");
    }
    return llabs(change_ps) > noise_ps &&
           (double)llabs(change_ps) > at->tolerance * (double)llabs(interval_ps);
}

static void add_values(json_object *entry, int64_t before_ps, int64_t after_ps)
{
    if (entry) {
        json_set_ns(entry, "before_ns", before_ps);
        json_set_ns(entry, "after_ns", after_ps);
    }
}

/* A failure that turns inconclusive is neither mended nor worse. */
static void compare_verdicts(const struct comparison *at)
{
    const char *was = at->before ? json_text(at->before, "verdict") : "not run";
    const char *is = json_text(at->after, "verdict");
    const char *why = json_text(at->after, "message");
    struct change change = {CHANGE_VERDICT, at->after, is};
    if (g_str_equal(was, is) || (g_str_equal(was, "fail") && g_str_equal(is, "inconclusive"))) {
        return;
    }
    if (!g_str_equal(is, "pass")) {
        changes_add(at->worse, change, "was %s, now %s%s%s", was, is, why ? ": " : "",
                    why ? why : "");
    } else if (at->before) {
        changes_add(at->better, change, "was %s, now pass", was);
    } else {
        changes_add(at->better, (struct change){CHANGE_NEW_CASE, at->after}, "new, and passes");
    }
}

/* The change of verdict has then told of it already. */
static bool explains_new_verdict(json_object *finding, json_object *item, json_object *other)
{
    const char *why = json_text(item, "message");
    return why && strstr(why, json_text(finding, "message")) &&
           !fields_agree(item, other, "verdict");
}

static void list_findings_only_in(json_object *item, json_object *other, struct changes *changes,
                                  const char *word)
{
    FOR_EACH_ITEM (finding, field(item, "findings")) {
        const char *rule = json_text(finding, "rule");
        if (!item_with(field(other, "findings"), "rule", rule) && !field(finding, "waiver") &&
            !explains_new_verdict(finding, item, other)) {
            changes_add(changes, (struct change){CHANGE_FINDING, item, rule}, "%s %s %s: %s", word,
                        json_text(finding, "severity"), rule, json_text(finding, "message"));
        }
    }
}

static void compare_timing(const struct comparison *at, json_object *before)
{
    const char *symbol = json_text(before, "symbol");
    json_object *after = item_with(field(at->after, "timing"), "symbol", symbol);
    int64_t before_ps = field_ps(before, "margin_ns");
    int64_t after_ps = field_ps(after, "margin_ns");
    if (before_ps == NO_TIME || field(after, "waiver")) {
        return;
    }
    if (after_ps == NO_TIME) {
        changes_add(at->worse, (struct change){CHANGE_UNMEASURED, at->after, symbol},
                    "%s is no longer judged", symbol);
    } else if (is_beyond_noise(at, after_ps - before_ps, field_ps(before, "worst_ns"))) {
        bool shrank = after_ps < before_ps;
        add_values(
            changes_add(shrank ? at->worse : at->better,
                        (struct change){CHANGE_MARGIN, at->after, symbol, -(double)after_ps},
                        "the margin of %s %s from %s to %s%s", symbol, shrank ? "shrank" : "grew",
                        duration_text(before_ps).text, duration_text(after_ps).text,
                        shrank && field_is(after, "verdict", "pass") ? ", and still passes" : ""),
            before_ps, after_ps);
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

/* Returns whether it found a change in that direction. */
static bool compare_frame(const struct comparison *at, bool slowest, bool slower)
{
    json_object *before = pick_frame(at->before, slowest);
    json_object *after = pick_frame(at->after, slowest);
    bool alike = before && after &&
                 ((field_flag(before, "full") && field_flag(after, "full")) ||
                  fields_agree(before, after, "bytes"));
    int64_t before_ps = field_ps(before, "duration_s");
    int64_t after_ps = field_ps(after, "duration_s");
    if (!alike || (after_ps > before_ps) != slower ||
        !is_beyond_noise(at, after_ps - before_ps, before_ps)) {
        return false;
    }
    double percent = 100 * (double)(after_ps - before_ps) / (double)MAX(before_ps, 1);
    double weight = field_is(at->after, "case", "frame/full") ? DBL_MAX : fabs(percent);
    add_values(changes_add(slower ? at->worse : at->better,
                           (struct change){CHANGE_FRAME, at->after, NULL, weight},
                           "frames are %s: from %s to %s (%+.1f %%)", slower ? "slower" : "faster",
                           duration_text(before_ps).text, duration_text(after_ps).text, percent),
               before_ps, after_ps);
    return true;
}

static void compare_frames(const struct comparison *at)
{
    if (item_count(field(at->after, "frames")) == 0 && pick_frame(at->before, false)) {
        changes_add(at->worse, (struct change){CHANGE_UNMEASURED, at->after},
                    "no frame is seen any more");
    } else if (!compare_frame(at, false, true) && !compare_frame(at, true, true)) {
        compare_frame(at, false, false);
    }
}

/* The store keeps each picture once, so equal pictures have one id. */
static void compare_pictures(const struct comparison *at)
{
    if (fields_agree(at->before, at->after, "picture")) {
        return;
    }
    bool mended = field_is(at->after, "picture_state", "matches") &&
                  (field_is(at->before, "picture_state", "wrong") ||
                   field_is(at->before, "picture_state", "unverified"));
    json_object *entry =
        changes_add(mended ? at->better : at->worse, (struct change){CHANGE_PICTURE, at->after},
                    mended ? "the picture is now right" : "the picture changed");
    if (entry) {
        field_copy(entry, "before_picture", field(at->before, "picture"));
        field_copy(entry, "after_picture", field(at->after, "picture"));
    }
}

static void compare_inits(const struct comparison *at)
{
    json_object *before = field(at->before, "init");
    json_object *after = field(at->after, "init");
    if (!before || !after || json_object_equal(before, after)) {
        return;
    }
    json_object *entry = changes_add(at->worse, (struct change){CHANGE_INIT, at->after},
                                     "the init sequence changed");
    if (entry) {
        json_object_object_add(entry, "diff", line_diff(before, after));
    }
}

static void compare_case(const struct comparison *at)
{
    compare_verdicts(at);
    list_findings_only_in(at->after, at->before, at->worse, "new");
    if (!was_judged(at->before) || !was_judged(at->after)) {
        return;
    }
    if (!field_is(at->after, "verdict", "inconclusive")) {
        list_findings_only_in(at->before, at->after, at->better, "no longer the");
    }
    FOR_EACH_ITEM (timing, field(at->before, "timing")) {
        compare_timing(at, timing);
    }
    compare_frames(at);
    compare_pictures(at);
    compare_inits(at);
}

static void add_identity(json_object *comparison, const char *key, json_object *run)
{
    static const char *const keys[] = {"run",   "verdict", "started_at",
                                       "label", "bench",   "emulated"};
    json_object *identity = json_add_object(comparison, key);
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        field_copy(identity, keys[i], field(run, keys[i]));
    }
}

json_object *compare_runs(json_object *base, json_object *run, double tolerance_percent)
{
    g_auto(changes_t) worse = changes_new();
    g_auto(changes_t) better = changes_new();
    if (field_is(run, "verdict", INTERRUPTED) || field(run, "message")) {
        changes_add(&worse, (struct change){CHANGE_INTERRUPTED}, "%s",
                    field(run, "message") ? json_text(run, "message") : "the run was interrupted");
    }
    FOR_EACH_ITEM (item, field(run, "cases")) {
        if (!field_is(item, "verdict", "skipped")) {
            compare_case(&(struct comparison){&worse, &better, tolerance_percent / 100,
                                              same_case_in(base, item), item});
        }
    }
    FOR_EACH_ITEM (item, field(base, "cases")) {
        if (!field_is(item, "verdict", "skipped") && !same_case_in(run, item)) {
            changes_add(&worse, (struct change){CHANGE_VANISHED, item}, "no longer runs");
        }
    }
    json_object *comparison = json_new_document();
    add_identity(comparison, "base", base);
    add_identity(comparison, "run", run);
    json_set_number(comparison, "tolerance_percent", tolerance_percent);
    json_object_object_add(comparison, "regressions", changes_json(&worse));
    json_object_object_add(comparison, "improvements", changes_json(&better));
    list_differences(base, run, json_add_array(comparison, "differences"));
    return comparison;
}
