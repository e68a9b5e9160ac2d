#include "host/judge/profile/profile_parts.h"

#include "host/base/files.h"
#include "host/base/text.h"

#include <string.h>

#define PROFILE_SUFFIX ".yaml"

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv profile_installed_ids(void)
{
    g_autofree char *folder = shared_file_path("profiles");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    GPtrArray *ids = g_ptr_array_new();
    for (const char *name = NULL; listing && (name = g_dir_read_name(listing));) {
        if (g_str_has_suffix(name, PROFILE_SUFFIX)) {
            g_ptr_array_add(ids, g_strndup(name, strlen(name) - strlen(PROFILE_SUFFIX)));
        }
    }
    g_ptr_array_sort(ids, compare_texts);
    g_ptr_array_add(ids, NULL);
    return (GStrv)g_ptr_array_free(ids, false);
}

static char *locate(const char *id_or_path, GError **error)
{
    g_auto(GStrv) ids = profile_installed_ids();
    if (g_strv_contains((const char *const *)ids, id_or_path)) {
        g_autofree char *relative = g_strconcat("profiles/", id_or_path, PROFILE_SUFFIX, NULL);
        return shared_file_path(relative);
    }
    if (strpbrk(id_or_path, "/.") || g_file_test(id_or_path, G_FILE_TEST_IS_REGULAR)) {
        return g_strdup(id_or_path);
    }
    g_autofree char *mend = suggest_name(id_or_path, (const char *const *)ids);
    error_set(error, EXIT_BAD_INPUT, "unknown module '%s' (neither an id nor a profile's path); %s",
              id_or_path, mend);
    return NULL;
}

static const struct controller *read_controller(struct yaml_file *file, yaml_node_t *node)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; controller_at(i); i++) {
        g_ptr_array_add(names, (void *)controller_at(i)->name);
    }
    g_ptr_array_add(names, NULL);
    return controller_at((size_t)yaml_choice(file, node, (const char *const *)names->pdata, 0));
}

static void read_glass(struct profile *profile, yaml_node_t *glass)
{
    struct yaml_file *file = profile->file;
    struct module_spec *spec = &profile->common;
    yaml_allow_keys(file, glass, YAML_KEYS("width", "height"));
    spec->width =
        yaml_integer(file, yaml_required(file, glass, "width"), 1, spec->controller->max_width, 1);
    spec->height = yaml_integer(file, yaml_required(file, glass, "height"), 1,
                                spec->controller->max_height, 1);
}

static void read_power(struct profile *profile, yaml_node_t *power)
{
    static const char *const pin_names[] = {"res", "busy", "vdd_en", "vcc_en", NULL};
    static const signal_set pins[] = {LINE(RES), LINE(BUSY), LINE(VDD_EN), LINE(VCC_EN)};
    struct yaml_file *file = profile->file;
    struct module_spec *spec = &profile->common;
    yaml_allow_keys(
        file, power,
        YAML_KEYS("pins", "needs_reset", "inputs_low_when_off", SETTLE_SETTING, "level_shifted"));
    yaml_node_t *list = yaml_required(file, power, "pins");
    for (size_t i = 0; i < yaml_item_count(list); i++) {
        spec->extra_pins |= pins[yaml_choice(file, yaml_item(file, list, i), pin_names, 0)];
    }
    spec->needs_reset = yaml_flag(file, yaml_required(file, power, "needs_reset"), false);
    spec->inputs_low_when_off =
        yaml_flag(file, yaml_required(file, power, "inputs_low_when_off"), false);
    profile->level_shifted = yaml_flag(file, yaml_optional(file, power, "level_shifted"), false);
    struct profile_setting *settle = profile_setting(profile, SETTLE_SETTING);
    settle->value =
        yaml_integer(file, yaml_required(file, power, SETTLE_SETTING), 0, (int)settle->max, 0);
}

static void read_profile(struct profile *profile)
{
    struct yaml_file *file = profile->file;
    yaml_node_t *root = yaml_root(file);
    yaml_allow_keys(file, root,
                    YAML_KEYS("id", "name", "controller", "glass", "power", "settings", "tables",
                              "timing", "buses", "inspection", STEP_TIMEOUT_SETTING));
    yaml_node_t *id = yaml_required(file, root, "id");
    profile->id = yaml_text(file, id, "");
    if (!g_regex_match_simple("^[A-Za-z0-9][A-Za-z0-9._-]{0,63}\\z", profile->id, 0, 0)) {
        yaml_fail(file, id, "an id is up to 64 letters, digits, dots, dashes and underscores");
    }
    profile->name = yaml_text(file, yaml_required(file, root, "name"), "");
    profile->common.controller = read_controller(file, yaml_required(file, root, "controller"));
    read_glass(profile, yaml_required(file, root, "glass"));
    profile_read_settings(profile, yaml_required(file, root, "settings"));
    read_power(profile, yaml_required(file, root, "power"));
    struct profile_setting *timeout = profile_setting(profile, STEP_TIMEOUT_SETTING);
    timeout->value = yaml_number(file, yaml_optional(file, root, STEP_TIMEOUT_SETTING),
                                 timeout->min, timeout->max, timeout->value);
    profile_read_tables(profile, yaml_optional(file, root, "tables"));
    profile_read_buses(profile, yaml_required(file, root, "buses"),
                       yaml_optional(file, root, "timing"));
    inspection_read(&profile->inspection, file, yaml_optional(file, root, "inspection"));
    const char *misfit = file->error ? NULL : profile_resolve(profile);
    if (misfit) {
        yaml_fail(file, yaml_required(file, root, "settings"), "%s", misfit);
    }
}

static void free_setting(void *data)
{
    struct profile_setting *setting = data;
    g_array_unref(setting->choices);
    g_free(setting);
}

static void clear_table(void *data)
{
    g_free((void *)((struct number_table *)data)->values);
}

struct profile *profile_load(const char *id_or_path, GError **error)
{
    g_autofree char *path = locate(id_or_path, error);
    struct yaml_file *file = path ? yaml_file_open(path, error) : NULL;
    if (!file) {
        return NULL;
    }
    g_autoptr(profile_t) profile = g_new0(struct profile, 1);
    profile->file = file;
    profile->is_installed = !g_str_equal(path, id_or_path);
    profile->settings = g_ptr_array_new_with_free_func(free_setting);
    profile->setting_values = g_array_new(false, false, sizeof(struct setting));
    profile->tables = g_array_new(false, false, sizeof(struct number_table));
    g_array_set_clear_func(profile->tables, clear_table);
    read_profile(profile);
    return yaml_file_ok(file, error) ? g_steal_pointer(&profile) : NULL;
}

void profile_free(struct profile *profile)
{
    if (!profile) {
        return;
    }
    for (size_t i = 0; i < profile->bus_count; i++) {
        g_array_unref(profile->buses[i].all_limits);
        g_array_unref(profile->buses[i].limits);
    }
    g_ptr_array_unref(profile->settings);
    g_array_unref(profile->setting_values);
    g_array_unref(profile->tables);
    inspection_clear(&profile->inspection);
    yaml_file_free(profile->file);
    g_free(profile);
}

const struct profile_bus *profile_choose_bus(const struct profile *profile, const char *name,
                                             GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < profile->bus_count; i++) {
        const char *candidate = bus_name(profile->buses[i].bus);
        if (!name || g_ascii_strcasecmp(name, candidate) == 0) {
            return &profile->buses[i];
        }
        g_string_append_printf(names, "%s%s", i ? ", " : "", candidate);
    }
    error_set(error, EXIT_BAD_INPUT, "%s has no bus '%s'; use one of: %s", profile->id, name,
              names->str);
    return NULL;
}
