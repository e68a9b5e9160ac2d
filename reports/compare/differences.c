#include "reports/compare/compare.h"

#define SHORT_HASH_LENGTH 12

/* A condition of the measurement, as against the code under test, which is meant to change. */
static const struct {
    const char *key;
    const char *what;
    bool is_condition;
} run_facts[] = {
    {"kind", "kind of run", true},          {"bench", "bench", true},
    {"emulated", "emulated", true},         {"board_id", "Pico", true},
    {"analyzer", "analyzer", true},         {"decision", "decision rule", true},
    {"strict", "--strict", true},           {"fault", "planted fault", true},
    {"version", "panelrig version", true},  {"driver", "driver"},
    {"driver_revision", "driver revision"}, {"firmware_build", "firmware"},
};

/* A setting that differs alike in several modules is listed once. */
static void add(json_object *differences, const char *what, const char *before, const char *after,
                bool is_condition)
{
    if (g_strcmp0(before, after) == 0) {
        return;
    }
    g_autoptr(json_object) entry = json_object_new_object();
    json_set_text(entry, "what", what);
    json_set_text(entry, "before", before ? before : "none");
    json_set_text(entry, "after", after ? after : "none");
    json_set_flag(entry, "condition", is_condition);
    FOR_EACH_ITEM (listed, differences) {
        if (json_object_equal(listed, entry)) {
            return;
        }
    }
    json_object_array_add(differences, g_steal_pointer(&entry));
}

static json_object *first_judged_case(json_object *run, const char *module, const char *bus)
{
    FOR_EACH_ITEM (item, field(run, "cases")) {
        if (field(item, "uncertainty_ns") && field_is(item, "module", module) &&
            field_is(item, "bus", bus)) {
            return item;
        }
    }
    return NULL;
}

static struct short_text rate_of(json_object *item)
{
    return rate_text((double)PS_PER_S / (double)MAX(field_ps(item, "sample_period_ns"), 1));
}

static void add_resolutions(json_object *differences, json_object *base, json_object *run)
{
    FOR_EACH_ITEM (after, field(run, "cases")) {
        json_object *before =
            first_judged_case(base, json_text(after, "module"), json_text(after, "bus"));
        if (before && field(after, "uncertainty_ns")) {
            add(differences, "sample rate", rate_of(before).text, rate_of(after).text, true);
            add(differences, "uncertainty", duration_text(field_ps(before, "uncertainty_ns")).text,
                duration_text(field_ps(after, "uncertainty_ns")).text, true);
        }
    }
}

static void add_profile(json_object *differences, json_object *before, json_object *after)
{
    g_autofree char *what = g_strconcat("profile of ", json_text(after, "module"), NULL);
    g_autofree char *was = g_strndup(json_text(before, "sha256"), SHORT_HASH_LENGTH);
    g_autofree char *is = g_strndup(json_text(after, "sha256"), SHORT_HASH_LENGTH);
    add(differences, what, was, is, true);
    FOR_EACH_ITEM (setting, field(after, "settings")) {
        const char *name = json_text(setting, "name");
        g_autofree char *label = g_strconcat("setting ", name, NULL);
        add(differences, label,
            json_text(item_with(field(before, "settings"), "name", name), "value"),
            json_text(setting, "value"), true);
    }
}

void list_differences(json_object *base, json_object *run, json_object *differences)
{
    bool both_checks = field_is(base, "kind", "check") && field_is(run, "kind", "check");
    for (size_t i = 0; i < COUNT_OF(run_facts); i++) {
        const char *key = run_facts[i].key;
        bool is_file = both_checks && g_str_equal(key, "bench");
        add(differences, is_file ? "capture" : run_facts[i].what, json_text(base, key),
            json_text(run, key), run_facts[i].is_condition && !is_file);
    }
    add_resolutions(differences, base, run);
    FOR_EACH_ITEM (after, field(run, "profiles")) {
        json_object *before =
            item_with(field(base, "profiles"), "module", json_text(after, "module"));
        if (before) {
            add_profile(differences, before, after);
        }
    }
}
