#include "host/jobs/lot/part.h"

#include <string.h>

static struct profile *installed_panel_of(const char *part, char *const *installed)
{
    for (size_t i = 0; installed[i]; i++) {
        g_autoptr(profile_t) profile = profile_load(installed[i], NULL);
        if (profile && g_strcmp0(profile->inspection.part, part) == 0) {
            return g_steal_pointer(&profile);
        }
    }
    return NULL;
}

/* A panel's profile lies beside the one that names it, or is installed. */
static struct profile *load_panel(const struct profile *named, const char *id, GError **error)
{
    if (strcmp(id, named->id) == 0) {
        return profile_load(named->file->path, error);
    }
    g_autofree char *folder = g_path_get_dirname(named->file->path);
    g_autofree char *path = g_strconcat(folder, G_DIR_SEPARATOR_S, id, ".yaml", NULL);
    return profile_load(g_file_test(path, G_FILE_TEST_EXISTS) ? path : id, error);
}

static bool load_panels(struct part *part, const struct profile *named, GError **error)
{
    const char *const *ids =
        named->inspection.part ? named->inspection.panels : YAML_KEYS(named->id);
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; ids[i]; i++) {
        struct profile *panel = load_panel(named, ids[i], error);
        if (!panel) {
            return false;
        }
        g_ptr_array_add(part->panels, panel);
        if (g_strcmp0(panel->inspection.part, named->inspection.part) != 0) {
            return input_error(error,
                               "%s: it is a panel of %s, but does not say so; give it the same "
                               "'unit' under inspection",
                               panel->file->path, named->inspection.part);
        }
        g_string_append_printf(names, "%s%s", i ? "; " : "", panel->name);
    }
    const struct profile *first = part->panels->pdata[0];
    part->name = g_strdup(names->str);
    part->inspection = &first->inspection;
    part->id = first->inspection.part ? first->inspection.part : first->id;
    return true;
}

struct part *part_load(const char *module, GError **error)
{
    g_auto(GStrv) installed = profile_installed_ids();
    bool is_installed = g_strv_contains((const char *const *)installed, module);
    g_autoptr(profile_t) named = is_installed ? NULL : installed_panel_of(module, installed);
    g_autoptr(part_t) part = g_new0(struct part, 1);
    part->module = is_installed || named ? g_strdup(module) : g_canonicalize_filename(module, NULL);
    part->panels = g_ptr_array_new_with_free_func((GDestroyNotify)profile_free);
    named = named ? named : profile_load(module, error);
    return named && load_panels(part, named, error) ? g_steal_pointer(&part) : NULL;
}

void part_free(struct part *part)
{
    if (part) {
        g_ptr_array_unref(part->panels);
        g_free(part->name);
        g_free(part->module);
        g_free(part);
    }
}

GStrv part_profile_paths(const struct part *part)
{
    GStrv paths = g_new0(char *, part->panels->len + 1);
    for (size_t i = 0; i < part->panels->len; i++) {
        paths[i] = g_strdup(((const struct profile *)part->panels->pdata[i])->file->path);
    }
    return paths;
}
