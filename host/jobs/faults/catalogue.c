/* Reads the catalogue's files. */
#include <string.h>

#include "host/base/files.h"
#include "host/base/text.h"
#include "host/bench/emulated/defects.h"
#include "host/jobs/faults/limit_faults.h"
#include "host/jobs/faults/script.h"

#define LONGEST_BYTE_GAP_US 1000

static const char *const fault_keys[] = {[BEFORE_POWER] = "before_power",
                                         [BEFORE_INIT] = "before_init",
                                         [INSTEAD_OF_INIT] = "instead_of_init",
                                         [AFTER_INIT] = "after_init",
                                         [AT_END] = "at_end",
                                         "about",
                                         "modules",
                                         "case",
                                         "set",
                                         "defect",
                                         "caught_by",
                                         "says",
                                         NULL};

static char *text_under(struct yaml_file *file, yaml_node_t *entry, const char *key,
                        const char *fallback)
{
    return g_strdup(yaml_text(file, yaml_optional(file, entry, key), fallback));
}

static struct fault *read_fault(struct script script, const char *name, yaml_node_t *entry)
{
    struct yaml_file *file = script.file;
    struct fault *fault = fault_new(name, script.bus->bus);
    fault->about = g_strdup(yaml_text(file, yaml_required(file, entry, "about"), ""));
    fault->case_name = text_under(file, entry, "case", USUAL_FAULT_CASE);
    fault->edit.defect = text_under(file, entry, "defect", NULL);
    fault->caught_by = text_under(file, entry, "caught_by", name);
    fault->says = text_under(file, entry, "says", NULL);
    yaml_node_t *settings = yaml_optional(file, entry, "set");
    fault->settings = g_new0(char *, yaml_item_count(settings) + 1);
    for (size_t i = 0; i < yaml_item_count(settings); i++) {
        fault->settings[i] = g_strdup(yaml_text(file, yaml_item(file, settings, i), ""));
    }
    for (int hook = 0; hook < HOOK_COUNT; hook++) {
        script.steps = fault->edit.scripts[hook];
        script_read(&script, yaml_optional(file, entry, fault_keys[hook]));
    }
    return fault;
}

/* A place is MODULE, for its default bus, or MODULE/BUS. NULL if it is another module. */
static const struct profile_bus *bus_of_place(struct yaml_file *file, yaml_node_t *place,
                                              const struct profile *profile)
{
    g_auto(GStrv) parts = g_strsplit(yaml_text(file, place, ""), "/", 2);
    enum bus bus = profile->buses[0].bus;
    if (g_strcmp0(parts[0], profile->id) != 0) {
        return NULL;
    }
    if (parts[1] && !bus_from_name(parts[1], &bus)) {
        yaml_fail(file, place, "a bus is " BUS_NAMES_TEXT);
    }
    return profile_bus(profile, bus);
}

static bool read_file(const char *path, const struct profile *profile, GPtrArray *faults,
                      GError **error)
{
    struct yaml_file *file = yaml_file_open(path, error);
    if (!file) {
        return false;
    }
    yaml_node_t *root = yaml_root(file);
    yaml_allow_keys(file, root, YAML_KEYS("modules", "byte_gap_us", "faults"));
    int gap_us =
        yaml_integer(file, yaml_optional(file, root, "byte_gap_us"), 0, LONGEST_BYTE_GAP_US, 0);
    yaml_node_t *entries = yaml_required(file, root, "faults");
    size_t count = yaml_pair_count(file, entries);
    for (size_t i = 0; i < count; i++) {
        const char *name = yaml_text(file, yaml_pair_key(file, entries, i), "");
        yaml_node_t *entry = yaml_pair_value(file, entries, i);
        yaml_allow_keys(file, entry, fault_keys);
        yaml_node_t *places = yaml_optional(file, entry, "modules");
        places = places ? places : yaml_required(file, root, "modules");
        for (size_t j = 0; j < yaml_item_count(places); j++) {
            const struct profile_bus *bus = bus_of_place(file, yaml_item(file, places, j), profile);
            if (bus) {
                g_ptr_array_add(faults,
                                read_fault((struct script){file, bus, gap_us}, name, entry));
            }
        }
    }
    bool sound = yaml_file_ok(file, error);
    yaml_file_free(file);
    return sound;
}

static GPtrArray *catalogue_paths(GError **error)
{
    g_autofree char *folder = shared_file_path("faults");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    if (!listing) {
        error_set(error, EXIT_BENCH_ERROR, "%s cannot be read; install panelrig again", folder);
        return NULL;
    }
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name = NULL; (name = g_dir_read_name(listing));) {
        if (g_str_has_suffix(name, ".yaml")) {
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
        }
    }
    return paths;
}

static int compare_faults(const void *a, const void *b)
{
    const struct fault *one = *(struct fault *const *)a;
    const struct fault *other = *(struct fault *const *)b;
    return one->bus != other->bus ? (int)one->bus - (int)other->bus
                                  : strcmp(one->name, other->name);
}

GPtrArray *faults_load(const struct profile *profile, GError **error)
{
    g_autoptr(GPtrArray) paths = catalogue_paths(error);
    g_autoptr(GPtrArray) faults = g_ptr_array_new_with_free_func((GDestroyNotify)fault_free);
    for (size_t i = 0; paths && i < paths->len; i++) {
        if (!read_file(paths->pdata[i], profile, faults, error)) {
            return NULL;
        }
    }
    for (size_t i = 0; i < profile->bus_count; i++) {
        limit_faults_add(faults, &profile->buses[i]);
    }
    g_ptr_array_sort(faults, compare_faults);
    return paths ? g_steal_pointer(&faults) : NULL;
}

struct fault *fault_load(const struct profile *profile, const struct profile_bus *bus,
                         const char *name, GError **error)
{
    g_autoptr(GPtrArray) faults = faults_load(profile, error);
    for (guint i = 0; faults && i < faults->len; i++) {
        const struct fault *fault = faults->pdata[i];
        if (fault->bus == bus->bus && strcmp(fault->name, name) == 0) {
            return g_ptr_array_steal_index(faults, i);
        }
    }
    if (faults) {
        error_set(error, EXIT_BAD_INPUT,
                  "--fault %s: there is no such fault for %s on the %s bus; see 'panelrig selftest "
                  "--list'",
                  name, profile->id, bus_name(bus->bus));
    }
    return NULL;
}

bool fault_names_defects(const char *text)
{
    g_autofree char *first = g_strndup(text, strcspn(text, "=,"));
    return !*text || g_strv_contains(defect_names, first);
}

bool fault_check_name(const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_auto(GStrv) ids = profile_installed_ids();
    for (size_t i = 0; ids[i]; i++) {
        g_autoptr(profile_t) profile = profile_load(ids[i], error);
        g_autoptr(GPtrArray) faults = profile ? faults_load(profile, error) : NULL;
        if (!faults) {
            return false;
        }
        for (size_t j = 0; j < faults->len; j++) {
            const struct fault *fault = faults->pdata[j];
            if (strcmp(fault->name, name) == 0) {
                return true;
            }
            g_ptr_array_add(names, g_strdup(fault->name));
        }
    }
    g_ptr_array_add(names, NULL);
    g_autofree char *driver_mend = suggest_name(name, (const char *const *)names->pdata);
    g_autofree char *module_mend = suggest_name(name, defect_names);
    bool is_near = g_str_has_prefix(driver_mend, "did you mean");
    return input_error(error,
                       "--fault: unknown fault '%s'; %s ('panelrig selftest --list' shows a "
                       "driver's faults, which are planted one at a time)",
                       name, is_near ? driver_mend : module_mend);
}
