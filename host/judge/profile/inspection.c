#include "host/judge/profile/inspection.h"

#include "host/base/text.h"

#include <math.h>
#include <string.h>

#define MAX_ITEMS 128
#define LARGEST_READING 1e12

const char *const class_names[] = {"major", "minor", "critical", NULL};
const char *const other_defect_items[] = {"other-major", "other-minor", "other-critical", NULL};
const char *const level_names[] = {"S-1", "S-2", "S-3", "S-4", "I", "II", "III", NULL};
const char *const aql_names[] = {"0.10", "0.15", "0.25", "0.40", "0.65", "1.0",
                                 "1.5",  "2.5",  "4.0",  "6.5",  NULL};
const char *const occasion_names[] = {"power-off", "every-pattern", "all-on",
                                      "all-off",   "laboratory",    NULL};

static const struct inspection_item usual_checks[] = {
    {"function", "The pattern is whole: no missing, extra or dim dots, rows or columns",
     ASSUMED_SOURCE, CLASS_MAJOR, DURING_EVERY_PATTERN, false, "", NAN, NAN},
    {"damage", "No cracked glass, leak, or damaged connector", ASSUMED_SOURCE, CLASS_MAJOR,
     DURING_POWER_OFF, false, "", NAN, NAN},
    {"appearance", "No spots, scratches or bubbles in the viewing area", ASSUMED_SOURCE,
     CLASS_MINOR, DURING_POWER_OFF, false, "", NAN, NAN},
};

int sampling_name_index(const char *const *names, const char *name)
{
    double wanted = 0;
    bool is_number = parse_number(name, &wanted);
    for (int i = 0; names[i]; i++) {
        double value = 0;
        if (g_ascii_strcasecmp(names[i], name) == 0 ||
            (is_number && parse_number(names[i], &value) && value == wanted)) {
            return i;
        }
    }
    return -1;
}

struct inspection_item *inspection_item_named(const GArray *items, const char *id)
{
    for (size_t i = 0; i < items->len; i++) {
        if (g_ascii_strcasecmp(g_array_index(items, struct inspection_item, i).id, id) == 0) {
            return &g_array_index(items, struct inspection_item, i);
        }
    }
    return NULL;
}

static int read_choice(struct yaml_file *file, yaml_node_t *node, const char *const *names,
                       const char *fallback)
{
    int index = sampling_name_index(names, yaml_text(file, node, fallback));
    return index >= 0 ? index : yaml_choice(file, node, names, 0);
}

static void read_plan(struct inspection *inspection, struct yaml_file *file, yaml_node_t *plan)
{
    yaml_allow_keys(file, plan, YAML_KEYS("level", "major", "minor", "source"));
    inspection->level = read_choice(file, yaml_required(file, plan, "level"), level_names, "II");
    inspection->aqls[CLASS_MAJOR] =
        read_choice(file, yaml_required(file, plan, "major"), aql_names, "0.65");
    inspection->aqls[CLASS_MINOR] =
        read_choice(file, yaml_required(file, plan, "minor"), aql_names, "2.5");
    inspection->plan_source = yaml_text(file, yaml_required(file, plan, "source"), ASSUMED_SOURCE);
}

static void read_unit(struct inspection *inspection, struct yaml_file *file, yaml_node_t *unit)
{
    yaml_allow_keys(file, unit, YAML_KEYS("part", "panels"));
    inspection->part = yaml_text(file, yaml_required(file, unit, "part"), NULL);
    yaml_node_t *panels = yaml_required(file, unit, "panels");
    size_t count = yaml_item_count(panels);
    if (panels && (count < 2 || count > MAX_PANELS)) {
        yaml_fail(file, panels, "list the ids of 2 to %d panels", MAX_PANELS);
    }
    for (size_t i = 0; i < MIN(count, MAX_PANELS); i++) {
        inspection->panels[i] = yaml_text(file, yaml_item(file, panels, i), "");
    }
}

/* An id is also a column's heading in a CSV file, so it must be none of those. */
static const char *read_id(const struct inspection *inspection, struct yaml_file *file,
                           yaml_node_t *key)
{
    const char *id = yaml_text(file, key, "");
    bool taken = g_strv_contains(YAML_KEYS(BUS_ITEM, "serial", "result", "note"), id) ||
                 g_strv_contains(other_defect_items, id) ||
                 inspection_item_named(inspection->items, id);
    for (size_t i = 0; i < inspection->requirements->len; i++) {
        taken |= strcmp(g_array_index(inspection->requirements, struct requirement, i).id, id) == 0;
    }
    if (taken) {
        yaml_fail(file, key, "the name '%s' is taken; choose another", id);
    } else if (!g_regex_match_simple("^[a-z][a-z0-9-]{0,31}\\z", id, 0, 0)) {
        yaml_fail(file, key, "a name is up to 32 small letters, digits and dashes");
    } else if (inspection->items->len + inspection->requirements->len == MAX_ITEMS) {
        yaml_fail(file, key, "a profile may have up to %d checks, readings and requirements",
                  MAX_ITEMS);
    }
    return id;
}

static void read_limits(struct inspection_item *item, struct yaml_file *file, yaml_node_t *node)
{
    item->unit = yaml_text(file, yaml_optional(file, node, "unit"), "");
    item->min =
        yaml_number(file, yaml_optional(file, node, "min"), -LARGEST_READING, LARGEST_READING, NAN);
    item->max =
        yaml_number(file, yaml_optional(file, node, "max"), -LARGEST_READING, LARGEST_READING, NAN);
    if (item->is_reading && ((isnan(item->min) && isnan(item->max)) || item->min > item->max)) {
        yaml_fail(file, node, "a reading needs a min, a max, or a min up to its max");
    }
}

static void read_items(struct inspection *inspection, struct yaml_file *file, yaml_node_t *mapping,
                       bool readings)
{
    size_t count = yaml_pair_count(file, mapping);
    for (size_t i = 0; i < count && !file->error; i++) {
        yaml_node_t *node = yaml_pair_value(file, mapping, i);
        yaml_allow_keys(file, node,
                        readings ? YAML_KEYS("about", "class", "source", "during", "unit", "min",
                                             "max", "panel", "untestable")
                                 : YAML_KEYS("about", "class", "source", "during"));
        struct inspection_item item = {
            .id = read_id(inspection, file, yaml_pair_key(file, mapping, i)),
            .about = yaml_text(file, yaml_required(file, node, "about"), ""),
            .source = yaml_text(file, yaml_required(file, node, "source"), ""),
            .class = yaml_choice(file, yaml_required(file, node, "class"), class_names, 0),
            .during = yaml_choice(file, yaml_optional(file, node, "during"), occasion_names,
                                  readings ? DURING_ALL_ON : DURING_POWER_OFF),
            .is_reading = readings,
            .panel = yaml_text(file, yaml_optional(file, node, "panel"), NULL),
            .untestable = yaml_text(file, yaml_optional(file, node, "untestable"), NULL)};
        if (item.panel && !g_strv_contains(inspection->panels, item.panel)) {
            yaml_fail(file, node, "'%s' is none of the panels under 'unit'", item.panel);
        } else if (!readings && item.during == DURING_LABORATORY) {
            yaml_fail(file, node, "only a reading can be left to the laboratory");
        }
        read_limits(&item, file, node);
        g_array_append_val(inspection->items, item);
    }
}

static void read_requirements(struct inspection *inspection, struct yaml_file *file,
                              yaml_node_t *mapping, bool trials)
{
    size_t count = yaml_pair_count(file, mapping);
    for (size_t i = 0; i < count && !file->error; i++) {
        yaml_node_t *node = yaml_pair_value(file, mapping, i);
        yaml_allow_keys(file, node,
                        trials ? YAML_KEYS("about", "source")
                               : YAML_KEYS("about", "source", "tested_by", "untestable"));
        struct requirement requirement = {
            read_id(inspection, file, yaml_pair_key(file, mapping, i)),
            yaml_text(file, yaml_required(file, node, "about"), ""),
            yaml_text(file, yaml_required(file, node, "source"), ""),
            trials,
            yaml_text(file, yaml_optional(file, node, "tested_by"), NULL),
            yaml_text(file, yaml_optional(file, node, "untestable"), NULL)};
        if (!trials && !requirement.tested_by == !requirement.untestable) {
            yaml_fail(file, node,
                      "give either 'tested_by', a unit case, or 'untestable', a reason");
        }
        g_array_append_val(inspection->requirements, requirement);
    }
}

static void read_drifts(struct inspection *inspection, struct yaml_file *file, yaml_node_t *mapping)
{
    size_t count = yaml_pair_count(file, mapping);
    for (size_t i = 0; i < count && !file->error; i++) {
        yaml_node_t *key = yaml_pair_key(file, mapping, i);
        yaml_node_t *node = yaml_pair_value(file, mapping, i);
        struct inspection_item *item =
            inspection_item_named(inspection->items, yaml_text(file, key, ""));
        if (!item || !item->is_reading) {
            yaml_fail(file, key, "name one of the profile's readings");
            return;
        }
        yaml_allow_keys(file, node, YAML_KEYS("over", "under"));
        item->drift_over = yaml_number(file, yaml_optional(file, node, "over"), 0.001, 1, 0);
        item->drift_under = yaml_number(file, yaml_optional(file, node, "under"), 1, 1000, 0);
        if (item->drift_over == item->drift_under) {
            yaml_fail(file, node, "give 'over' or 'under', as a multiple of the first reading");
        }
    }
}

static void read_reliability(struct inspection *inspection, struct yaml_file *file,
                             yaml_node_t *node)
{
    yaml_allow_keys(file, node, YAML_KEYS("criteria", "drift", "tests"));
    inspection->reliability_source =
        yaml_text(file, yaml_optional(file, node, "criteria"), ASSUMED_SOURCE);
    read_drifts(inspection, file, yaml_optional(file, node, "drift"));
    read_requirements(inspection, file, yaml_required(file, node, "tests"), true);
}

static bool judges_patterns(const GArray *checks)
{
    for (size_t i = 0; i < checks->len; i++) {
        if (g_array_index(checks, struct inspection_item, i).during == DURING_EVERY_PATTERN) {
            return true;
        }
    }
    return false;
}

void inspection_read(struct inspection *inspection, struct yaml_file *file, yaml_node_t *section)
{
    inspection->items = g_array_new(false, false, sizeof(struct inspection_item));
    inspection->requirements = g_array_new(false, false, sizeof(struct requirement));
    yaml_allow_keys(file, section,
                    YAML_KEYS("unit", "plan", "classes", "conditions", "checks", "readings",
                              "reliability", "requirements"));
    read_unit(inspection, file, yaml_optional(file, section, "unit"));
    read_plan(inspection, file, yaml_optional(file, section, "plan"));
    inspection->classes_source =
        yaml_text(file, yaml_optional(file, section, "classes"), ASSUMED_SOURCE);
    inspection->conditions = yaml_text(file, yaml_optional(file, section, "conditions"), NULL);
    read_items(inspection, file, yaml_optional(file, section, "checks"), false);
    if (inspection->items->len == 0) {
        g_array_append_vals(inspection->items, usual_checks, COUNT_OF(usual_checks));
    }
    if (!judges_patterns(inspection->items)) {
        yaml_fail(file, yaml_optional(file, section, "checks"),
                  "one check must judge the test patterns; give it 'during: every-pattern'");
    }
    read_items(inspection, file, yaml_optional(file, section, "readings"), true);
    read_reliability(inspection, file, yaml_optional(file, section, "reliability"));
    read_requirements(inspection, file, yaml_optional(file, section, "requirements"), false);
}

void inspection_clear(struct inspection *inspection)
{
    g_clear_pointer(&inspection->items, g_array_unref);
    g_clear_pointer(&inspection->requirements, g_array_unref);
}
