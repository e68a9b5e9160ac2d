#include "reports/compare/compare.h"

#include <string.h>

#include "reports/compare/comparison.h"
#include "reports/data/stored_run.h"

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
        add_regression(at, change, "was %s, now %s%s%s", was, is, why ? ": " : "", why ? why : "");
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

static void compare_findings(const struct comparison *at, bool worse)
{
    json_object *item = worse ? at->after : at->before;
    json_object *other = worse ? at->before : at->after;
    FOR_EACH_ITEM (finding, field(item, "findings")) {
        const char *rule = json_text(finding, "rule");
        if (item_with(field(other, "findings"), "rule", rule) || field(finding, "waiver") ||
            explains_new_verdict(finding, item, other)) {
            continue;
        }
        struct change change = {CHANGE_FINDING, item, rule};
        g_autofree char *text = g_strdup_printf("%s %s: %s", json_text(finding, "severity"), rule,
                                                json_text(finding, "message"));
        if (worse) {
            add_regression(at, change, "new %s", text);
        } else {
            changes_add(at->better, change, "no longer the %s", text);
        }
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
    struct change change = {CHANGE_PICTURE, at->after};
    json_object *entry = mended ? changes_add(at->better, change, "the picture is now right")
                                : add_regression(at, change, "the picture changed");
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
    json_object *entry =
        add_regression(at, (struct change){CHANGE_INIT, at->after}, "the init sequence changed");
    if (entry) {
        json_object_object_add(entry, "diff", line_diff(before, after));
    }
}

static void compare_case(const struct comparison *at)
{
    compare_verdicts(at);
    compare_findings(at, true);
    if (!was_judged(at->before) || !was_judged(at->after)) {
        return;
    }
    if (!field_is(at->after, "verdict", "inconclusive")) {
        compare_findings(at, false);
    }
    compare_times(at);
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

json_object *compare_runs(json_object *base, json_object *run, const struct compare_rules *rules)
{
    g_auto(changes_t) worse = changes_new();
    g_auto(changes_t) better = changes_new();
    const struct comparison whole = {&worse, &better, rules, base};
    if (why_unfinished(run)) {
        add_regression(&whole, (struct change){CHANGE_INTERRUPTED}, "%s", why_unfinished(run));
    }
    FOR_EACH_ITEM (item, field(run, "cases")) {
        if (!field_is(item, "verdict", "skipped")) {
            compare_case(
                &(struct comparison){&worse, &better, rules, base, same_case_in(base, item), item});
        }
    }
    FOR_EACH_ITEM (item, field(base, "cases")) {
        if (!field_is(item, "verdict", "skipped") && !same_case_in(run, item)) {
            add_regression(&whole, (struct change){CHANGE_VANISHED, item}, "no longer runs");
        }
    }
    json_object *comparison = json_new_document();
    add_identity(comparison, "base", base);
    add_identity(comparison, "run", run);
    json_set_number(comparison, "tolerance_percent", rules->tolerance_percent);
    json_object_object_add(comparison, "regressions", changes_json(&worse));
    json_object_object_add(comparison, "improvements", changes_json(&better));
    list_differences(base, run, json_add_array(comparison, "differences"));
    return comparison;
}
