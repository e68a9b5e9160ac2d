/* A failure is followed by its cause, so that a new one shows in a case that failed already. */
#include <string.h>

#include "reports/compare/compare.h"
#include "reports/compare/since.h"
#include "reports/data/stored_run.h"

enum state {
    NEW,
    KNOWN,
    WAIVED,
    STATE_COUNT
};

struct failures {
    struct past *past;
    struct changes in_state[STATE_COUNT];
};

static void add(struct failures *failures, struct change cause, bool waived, const char *verdict,
                const char *message)
{
    static const char *const state_names[STATE_COUNT] = {"new", "known", "waived"};
    enum state state = waived ? WAIVED : since_is_new_failure(failures->past, cause) ? NEW : KNOWN;
    cause.weight = g_str_equal(verdict, "fail");
    json_object *entry = changes_add(&failures->in_state[state], cause, "%s", message);
    if (entry) {
        since_add(entry, failures->past, since_find(failures->past, cause));
        json_set_text(entry, "state", state_names[state]);
        json_set_text(entry, "verdict", verdict);
    }
}

/* The item whose name, followed by one of these marks, begins the reason. */
static json_object *named_in(const char *reason, json_object *items, const char *key,
                             const char *marks)
{
    FOR_EACH_ITEM (item, items) {
        const char *name = json_text(item, key);
        size_t length = strlen(name);
        if (g_str_has_prefix(reason, name) && reason[length] && strchr(marks, reason[length])) {
            return item;
        }
    }
    return NULL;
}

/* Returns the verdict that it gives, or NULL if it names no cause that can be followed. */
static const char *add_reason(struct failures *failures, json_object *item, const char *reason,
                              bool waived)
{
    json_object *timing = named_in(reason, field(item, "timing"), "symbol", " ");
    json_object *finding = named_in(reason, field(item, "findings"), "rule", ":,");
    struct change cause = {CHANGE_PICTURE, item};
    if (timing) {
        cause = (struct change){CHANGE_TIMING, item, json_text(timing, "symbol")};
    } else if (finding) {
        cause = (struct change){CHANGE_FINDING, item, json_text(finding, "rule")};
    } else if (!g_str_has_prefix(reason, "the picture is wrong")) {
        return NULL;
    }
    const char *verdict = timing ? json_text(timing, "verdict") : "fail";
    add(failures, cause, waived, verdict, reason);
    return verdict;
}

static void add_case(struct failures *failures, json_object *item)
{
    const char *verdict = json_text(item, "verdict");
    bool is_trouble = !g_str_equal(verdict, "pass") && !g_str_equal(verdict, "skipped");
    bool is_explained = false;
    FOR_EACH_ITEM (note, field(item, "notes")) {
        if (field_is(note, "kind", "waived")) {
            add_reason(failures, item, json_text(note, "text"), true);
        } else if (field_is(note, "kind", "reason") && is_trouble) {
            is_explained |= field_is(item, "verdict",
                                     add_reason(failures, item, json_text(note, "text"), false));
        }
    }
    if (is_trouble && !is_explained) {
        add(failures, (struct change){CHANGE_VERDICT, item, verdict}, false, verdict,
            field(item, "message") ? json_text(item, "message") : verdict);
    }
}

json_object *list_failures(struct past *past, json_object *run)
{
    struct failures failures = {past, {changes_new(), changes_new(), changes_new()}};
    if (why_unfinished(run)) {
        add(&failures, (struct change){CHANGE_INTERRUPTED}, false, json_text(run, "verdict"),
            why_unfinished(run));
    }
    FOR_EACH_ITEM (item, field(run, "cases")) {
        add_case(&failures, item);
    }
    json_object *all = json_object_new_array();
    for (int state = 0; state < STATE_COUNT; state++) {
        g_autoptr(json_object) entries = changes_json(&failures.in_state[state]);
        FOR_EACH_ITEM (entry, entries) {
            json_object_array_add(all, json_object_get(entry));
        }
        changes_clear(&failures.in_state[state]);
    }
    return all;
}

static bool restates_a_failure(json_object *regression, json_object *failures)
{
    if (field_is(regression, "kind", "verdict") || field_is(regression, "kind", INTERRUPTED)) {
        return true;
    }
    FOR_EACH_ITEM (failure, failures) {
        const char *key = field(failure, "subject") ? "subject" : "kind";
        if (fields_agree(failure, regression, "module") &&
            fields_agree(failure, regression, "bus") && fields_agree(failure, regression, key) &&
            !field_is(failure, "state", "waived") &&
            (field_is(failure, "state", "new") || !field_is(regression, "state", "new"))) {
            return true;
        }
    }
    return false;
}

json_object *list_problems(json_object *failures, json_object *regressions)
{
    json_object *problems = json_object_new_array();
    FOR_EACH_ITEM (failure, failures) {
        json_object_array_add(problems, json_object_get(failure));
    }
    FOR_EACH_ITEM (regression, regressions) {
        if (!restates_a_failure(regression, failures)) {
            json_object_array_add(problems, json_object_get(regression));
        }
    }
    return problems;
}
