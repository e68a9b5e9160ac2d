/* A profile's settings and number tables. */
#include "host/judge/profile/profile_parts.h"

#include "host/base/text.h"

#include <math.h>
#include <string.h>

#define LARGEST_NUMBER 1e9
#define MAX_TABLE_ROWS 256

static const struct profile_setting built_in_settings[] = {
    {FRAME_BUDGET_SETTING, "a frame that takes longer is an error; 0 for no such limit",
     BUILT_IN_SOURCE, .max = 1e6},
    {BUS_MARGIN_SETTING, "the rig's bus keeps this much further from every minimum",
     BUILT_IN_SOURCE, .max = 1e5},
    {STEP_TIMEOUT_SETTING, "a driver that takes longer over one operation has hung",
     BUILT_IN_SOURCE, .value = 5000, .min = 100, .max = 6e5},
    {PIN_CHANGE_SETTING, "what a pin's change costs an Arduino or STM32 library on its own board",
     BUILT_IN_SOURCE, .max = 1e5},
    {BOARD_RESETS_SETTING, "the rig resets the module at power-up, for a driver that does not",
     BUILT_IN_SOURCE, .max = 1, .whole = true},
    {SETTLE_SETTING, "the rig waits this long for the logic supply to come up", BUILT_IN_SOURCE,
     .max = 1e6, .whole = true},
};

struct profile_setting *profile_setting(const struct profile *profile, const char *name)
{
    for (size_t i = 0; i < profile->settings->len; i++) {
        struct profile_setting *setting = profile->settings->pdata[i];
        if (strcmp(setting->name, name) == 0) {
            return setting;
        }
    }
    return NULL;
}

char *setting_refusal(const struct profile_setting *setting, double value)
{
    if (value < setting->min || value > setting->max || (setting->whole && value != floor(value))) {
        return g_strdup_printf("a %snumber from %g to %g", setting->whole ? "whole " : "",
                               setting->min, setting->max);
    }
    g_autoptr(GString) choices = g_string_new(NULL);
    for (size_t i = 0; i < setting->choices->len; i++) {
        double choice = g_array_index(setting->choices, double, i);
        if (choice == value) {
            return NULL;
        }
        g_string_append_printf(choices, "%s%g", i ? " or " : "", choice);
    }
    return choices->len ? g_strdup(choices->str) : NULL;
}

bool setting_parse_value(const char *text, double *value)
{
    bool flag = false;
    if (parse_flag(text, &flag)) {
        *value = flag;
        return true;
    }
    return parse_number(text, value);
}

static struct profile_setting *add_setting(struct profile *profile, struct profile_setting values)
{
    struct profile_setting *setting = g_memdup2(&values, sizeof values);
    setting->rated[0] = -INFINITY;
    setting->rated[1] = INFINITY;
    setting->choices = g_array_new(false, false, sizeof(double));
    g_ptr_array_add(profile->settings, setting);
    return setting;
}

/* The controller's own range keeps a profile from pointing the model outside its RAM. */
static void narrow_to_controller(const struct controller *controller,
                                 struct profile_setting *setting)
{
    for (size_t i = 0; i < controller->setting_count; i++) {
        const struct setting_need *need = &controller->settings[i];
        if (strcmp(need->name, setting->name) == 0) {
            setting->min = MAX(setting->min, need->min);
            setting->max = MIN(setting->max, need->max);
            setting->whole = need->whole;
        }
    }
}

static double read_number(struct yaml_file *file, yaml_node_t *node, double fallback)
{
    return yaml_number(file, node, -LARGEST_NUMBER, LARGEST_NUMBER, fallback);
}

static const char *read_source(struct yaml_file *file, yaml_node_t *node)
{
    const char *source = yaml_text(file, yaml_required(file, node, "source"), "");
    return g_ascii_strcasecmp(source, "assumed") == 0 ? NULL : source;
}

static void read_setting(struct profile *profile, yaml_node_t *key, yaml_node_t *node)
{
    struct yaml_file *file = profile->file;
    const char *name = yaml_text(file, key, "");
    if (!g_regex_match_simple("^[a-z][a-z0-9_]{0,30}\\z", name, 0, 0)) {
        yaml_fail(file, key, "a setting's name is up to 31 small letters, digits and underscores");
    }
    if (profile_setting(profile, name)) {
        yaml_fail(file, key, "'%s' is built in; give it with --set", name);
    }
    yaml_allow_keys(
        file, node,
        YAML_KEYS("value", "min", "max", "rated", "choices", "about", "source", "harm"));
    struct profile_setting *setting = add_setting(profile, (struct profile_setting){.name = name});
    setting->about = yaml_text(file, yaml_required(file, node, "about"), "");
    setting->harm = yaml_text(file, yaml_optional(file, node, "harm"), NULL);
    setting->source = read_source(file, node);
    setting->min = read_number(file, yaml_optional(file, node, "min"), -LARGEST_NUMBER);
    setting->max = read_number(file, yaml_optional(file, node, "max"), LARGEST_NUMBER);
    narrow_to_controller(profile->common.controller, setting);
    yaml_node_t *rated = yaml_optional(file, node, "rated");
    for (size_t i = 0; rated && i < COUNT_OF(setting->rated); i++) {
        setting->rated[i] = read_number(file, yaml_item(file, rated, i), 0);
    }
    if (rated && (yaml_item_count(rated) != 2 || setting->rated[0] > setting->rated[1])) {
        yaml_fail(file, rated, "give the lowest and the highest rated value, such as [2.9, 3.1]");
    }
    yaml_node_t *choices = yaml_optional(file, node, "choices");
    for (size_t i = 0; i < yaml_item_count(choices); i++) {
        double choice = read_number(file, yaml_item(file, choices, i), 0);
        g_array_append_val(setting->choices, choice);
    }
    yaml_node_t *value = yaml_required(file, node, "value");
    if (!setting_parse_value(yaml_text(file, value, "0"), &setting->value)) {
        setting->value = read_number(file, value, 0);
    }
    g_autofree char *allowed = setting_refusal(setting, setting->value);
    if (allowed) {
        yaml_fail(file, value, "%s cannot be %g; use %s", name, setting->value, allowed);
    }
}

void profile_read_settings(struct profile *profile, yaml_node_t *mapping)
{
    struct yaml_file *file = profile->file;
    for (size_t i = 0; i < COUNT_OF(built_in_settings); i++) {
        add_setting(profile, built_in_settings[i]);
    }
    size_t count = yaml_pair_count(file, mapping);
    for (size_t i = 0; i < count; i++) {
        read_setting(profile, yaml_pair_key(file, mapping, i), yaml_pair_value(file, mapping, i));
    }
    const struct controller *controller = profile->common.controller;
    for (size_t i = 0; i < controller->setting_count; i++) {
        yaml_required(file, mapping, controller->settings[i].name);
    }
}

static void read_table(struct profile *profile, const struct table_need *need, yaml_node_t *node)
{
    struct yaml_file *file = profile->file;
    yaml_allow_keys(file, node, YAML_KEYS("source", "rows"));
    yaml_node_t *rows = yaml_required(file, node, "rows");
    size_t row_count = yaml_item_count(rows);
    if (row_count == 0 || row_count > MAX_TABLE_ROWS) {
        yaml_fail(file, node, "the table '%s' needs 1 to %d rows", need->name, MAX_TABLE_ROWS);
        return;
    }
    double *values = g_new0(double, row_count * need->column_count);
    for (size_t y = 0; y < row_count; y++) {
        yaml_node_t *row = yaml_item(file, rows, y);
        if (yaml_item_count(row) != need->column_count) {
            yaml_fail(file, row, "a row of '%s' needs %zu numbers", need->name, need->column_count);
        }
        for (size_t x = 0; x < need->column_count; x++) {
            values[y * need->column_count + x] = read_number(file, yaml_item(file, row, x), 0);
        }
    }
    struct number_table table = {need->name,
                                 yaml_text(file, yaml_required(file, node, "source"), ""),
                                 row_count, need->column_count, values};
    g_array_append_val(profile->tables, table);
}

void profile_read_tables(struct profile *profile, yaml_node_t *mapping)
{
    struct yaml_file *file = profile->file;
    const struct controller *controller = profile->common.controller;
    if (controller->table_count > 0) {
        yaml_required(file, yaml_root(file), "tables");
    }
    for (size_t i = 0; mapping && i < controller->table_count; i++) {
        const struct table_need *need = &controller->tables[i];
        read_table(profile, need, yaml_required(file, mapping, need->name));
    }
    if (yaml_pair_count(file, mapping) > controller->table_count) {
        yaml_fail(file, mapping, "a table here is of no use to the %s; remove it",
                  controller->name);
    }
}

GStrv profile_given_settings(const struct profile *profile)
{
    g_autoptr(GStrvBuilder) given = g_strv_builder_new();
    for (size_t i = 0; i < profile->settings->len; i++) {
        const struct profile_setting *setting = profile->settings->pdata[i];
        if (setting->given) {
            g_autofree char *text = g_strdup_printf("%s=%.15g", setting->name, setting->value);
            g_strv_builder_add(given, text);
        }
    }
    return g_strv_builder_end(given);
}

int64_t profile_given_frame_budget_ps(const struct profile *profile)
{
    return llround(profile_setting(profile, FRAME_BUDGET_SETTING)->value * PS_PER_MS);
}

int64_t profile_case_frame_budget_ps(const struct profile *profile, const struct profile_bus *bus,
                                     bool is_reference_driver)
{
    if (profile_setting(profile, FRAME_BUDGET_SETTING)->given) {
        return profile_given_frame_budget_ps(profile);
    }
    return is_reference_driver || !profile->is_installed ? bus->frame_budget_ps : 0;
}
