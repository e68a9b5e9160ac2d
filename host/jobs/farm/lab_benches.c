#include "host/jobs/farm/lab_benches.h"

#include <string.h>

#include "host/bench/live/bench_file.h"
#include "reports/data/fields.h"

/* One bench, while it is being read. */
struct entry {
    struct yaml_file *file;
    yaml_node_t *node;
    const struct bench_file *wiring; /* NULL for an emulated or a remote bench */
    json_object *bench;
};

char *lab_path(const struct yaml_file *file, const char *path)
{
    g_autofree char *own = g_canonicalize_filename(file->path, NULL);
    g_autofree char *folder = g_path_get_dirname(own);
    return g_canonicalize_filename(path, folder);
}

static bool is_profile_path(const char *name)
{
    return strchr(name, '/') || g_str_has_suffix(name, ".yaml") || g_str_has_suffix(name, ".yml");
}

/* A bench file's own profiles may be named by their ids. */
static char *locate_module(const struct entry *entry, const char *name)
{
    for (size_t i = 0; entry->wiring && entry->wiring->modules[i]; i++) {
        const struct profile *wired = entry->wiring->profiles->pdata[i];
        if (g_str_equal(wired->id, name)) {
            return g_strdup(entry->wiring->modules[i]);
        }
    }
    return is_profile_path(name) ? lab_path(entry->file, name) : g_strdup(name);
}

static bool fits_bench(const struct entry *entry, struct profile *profile, GError **error)
{
    const char *bus = json_text(entry->bench, "bus");
    if (field(field(entry->bench, "modules"), profile->id)) {
        return input_error(error, "the module %s is named twice; name it once", profile->id);
    }
    if (field_flag(entry->bench, "remote") && !profile->is_installed) {
        return input_error(error, "a remote bench takes only the ids of installed modules");
    }
    return (!bus || profile_choose_bus(profile, bus, error)) &&
           (!entry->wiring || (bench_file_fit(entry->wiring, profile, error) &&
                               (!bus || bench_file_allows_bus(entry->wiring, bus, error))));
}

static void add_module(const struct entry *entry, const yaml_node_t *node, const char *name)
{
    if (entry->file->error) {
        return;
    }
    g_autofree char *located = locate_module(entry, name);
    g_autoptr(GError) cause = NULL;
    g_autoptr(profile_t) profile = profile_load(located, &cause);
    if (profile && fits_bench(entry, profile, &cause)) {
        json_set_text(field(entry->bench, "modules"), profile->id, located);
    } else {
        yaml_fail(entry->file, node, "%s", cause->message);
    }
}

/* Without a list, a bench has those of its file, and an emulated one has all. */
static void read_modules(const struct entry *entry)
{
    bool is_out_of_sight = json_text(entry->bench, "file") && !entry->wiring;
    yaml_node_t *list =
        (is_out_of_sight ? yaml_required : yaml_optional)(entry->file, entry->node, "modules");
    json_add_object(entry->bench, "modules");
    if (list && yaml_item_count(list) == 0) {
        yaml_fail(entry->file, list, "name at least one module");
    }
    for (size_t i = 0; i < yaml_item_count(list); i++) {
        yaml_node_t *item = yaml_item(entry->file, list, i);
        add_module(entry, item, yaml_text(entry->file, item, ""));
    }
    g_auto(GStrv) all = list            ? NULL
                        : entry->wiring ? g_strdupv(entry->wiring->modules)
                                        : profile_installed_ids();
    for (char **name = all; name && *name; name++) {
        add_module(entry, entry->node, *name);
    }
}

/* It names a folder and a worker. */
static void read_name(const struct entry *entry, json_object *others)
{
    yaml_node_t *node = yaml_required(entry->file, entry->node, "name");
    const char *name = yaml_text(entry->file, node, "");
    if (!g_regex_match_simple("^[A-Za-z][A-Za-z0-9_-]*\\z", name, G_REGEX_RAW, 0) ||
        strlen(name) > MAX_BENCH_NAME) {
        yaml_fail(entry->file, node,
                  "a bench's name is a letter, then letters, digits, - and _: %d at most",
                  MAX_BENCH_NAME);
    } else if (item_with(others, "name", name)) {
        yaml_fail(entry->file, node, "there is a bench '%s' already; choose another name", name);
    }
    json_set_text(entry->bench, "name", name);
}

/* Emulation is asked for in so many words: a forgotten file must not pass as a night on hardware.
 */
static struct bench_file *read_wiring(const struct entry *entry, json_object *others)
{
    struct yaml_file *file = entry->file;
    yaml_node_t *node = yaml_optional(file, entry->node, "file");
    const char *name = yaml_text(file, node, NULL);
    if (yaml_flag(file, yaml_optional(file, entry->node, "emulated"), false) == (name != NULL)) {
        yaml_fail(file, entry->node,
                  "a bench has either its bench file, as 'file: PATH', or "
                  "'emulated: true'");
    }
    if (!name || file->error || field_flag(entry->bench, "remote")) {
        if (name && !g_path_is_absolute(name)) {
            yaml_fail(file, node, "give the whole path that it has on the bench's own machine");
        }
        json_set_text(entry->bench, "file", name);
        return NULL;
    }
    g_autofree char *path = lab_path(file, name);
    FOR_EACH_ITEM (other, others) {
        if (field_is(other, "file", path) && !field_flag(other, "remote")) {
            yaml_fail(file, node, "that is the file of the bench '%s'; list each bench once",
                      json_text(other, "name"));
        }
    }
    json_set_text(entry->bench, "file", path);
    g_autoptr(GError) cause = NULL;
    struct bench_file *wiring = bench_file_load(path, &cause);
    if (!wiring) {
        yaml_fail(file, node, "%s", cause->message);
    }
    return wiring;
}

static void read_program(const struct entry *entry, const char *own)
{
    bool remote = field_flag(entry->bench, "remote");
    yaml_node_t *node = yaml_optional(entry->file, entry->node, "program");
    const char *name = yaml_text(entry->file, node, remote ? "panelrig" : own);
    g_autofree char *path = remote ? g_strdup(name) : lab_path(entry->file, name);
    if (node && !remote && !g_file_test(path, G_FILE_TEST_IS_EXECUTABLE)) {
        yaml_fail(entry->file, node, "%s is no program; give the path of panelrig", path);
    }
    json_set_text(entry->bench, "program", path);
}

void lab_read_benches(struct yaml_file *file, yaml_node_t *list, const char *program,
                      json_object *benches)
{
    size_t count = yaml_item_count(list);
    if (list && (count == 0 || count > MAX_BENCHES)) {
        yaml_fail(file, list, "list from 1 to %d benches", MAX_BENCHES);
    }
    for (size_t i = 0; i < count && !file->error; i++) {
        struct entry entry = {file, yaml_item(file, list, i), NULL, json_object_new_object()};
        yaml_allow_keys(
            file, entry.node,
            YAML_KEYS("name", "file", "emulated", "modules", "bus", "remote", "program"));
        read_name(&entry, benches);
        json_set_flag(entry.bench, "remote",
                      yaml_flag(file, yaml_optional(file, entry.node, "remote"), false));
        json_set_text(entry.bench, "bus",
                      yaml_text(file, yaml_optional(file, entry.node, "bus"), NULL));
        read_program(&entry, program);
        g_autoptr(bench_file_t) wiring = read_wiring(&entry, benches);
        entry.wiring = wiring;
        read_modules(&entry);
        json_object_array_add(benches, entry.bench);
    }
}
