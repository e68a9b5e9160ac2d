/* The values that the user gives in place of a profile's. */
#include "host/base/text.h"
#include "host/judge/profile/profile_parts.h"

static bool unknown_setting(struct profile *const *profiles, size_t count, const char *name,
                            GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t p = 0; p < count; p++) {
        for (size_t i = 0; i < profiles[p]->settings->len; i++) {
            const struct profile_setting *setting = profiles[p]->settings->pdata[i];
            if (!g_ptr_array_find_with_equal_func(names, setting->name, g_str_equal, NULL)) {
                g_ptr_array_add(names, (void *)setting->name);
            }
        }
    }
    g_ptr_array_add(names, NULL);
    g_autofree char *mend = suggest_name(name, (const char *const *)names->pdata);
    return input_error(error, "--set: unknown setting '%s'; %s", name, mend);
}

static bool apply_setting(struct profile *const *profiles, size_t count, const char *assignment,
                          GError **error)
{
    g_auto(GStrv) parts = g_strsplit(assignment, "=", 2);
    double value = 0;
    if (!parts[0] || !parts[1] || !setting_parse_value(parts[1], &value)) {
        return input_error(error,
                           "--set %s: write KEY=VALUE, with a number such as 3.3, or true "
                           "or false",
                           assignment);
    }
    bool known = false;
    for (size_t i = 0; i < count; i++) {
        struct profile_setting *setting = profile_setting(profiles[i], parts[0]);
        g_autofree char *allowed = setting ? setting_refusal(setting, value) : NULL;
        if (allowed) {
            return input_error(error, "--set %s: for %s use %s", assignment, profiles[i]->id,
                               allowed);
        }
        if (setting) {
            setting->value = value;
            setting->given = known = true;
        }
    }
    return known || unknown_setting(profiles, count, parts[0], error);
}

bool profiles_apply_settings(struct profile *const *profiles, size_t count,
                             char *const *assignments, GError **error)
{
    for (size_t i = 0; assignments && assignments[i]; i++) {
        if (!apply_setting(profiles, count, assignments[i], error)) {
            return false;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const char *misfit = profile_resolve(profiles[i]);
        if (misfit) {
            return input_error(error, "--set: for %s, %s", profiles[i]->id, misfit);
        }
    }
    return true;
}

/* Settings that share a reason follow each other, and it is told once. */
bool profile_check_harmless(const struct profile *profile, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    g_autoptr(GString) reasons = g_string_new(NULL);
    const char *last_harm = NULL;
    for (size_t i = 0; i < profile->settings->len; i++) {
        const struct profile_setting *setting = profile->settings->pdata[i];
        if (!setting->harm || setting->given) {
            continue;
        }
        g_string_append_printf(names, "%s%s (now %g)", last_harm ? ", " : "", setting->name,
                               setting->value);
        if (g_strcmp0(setting->harm, last_harm) != 0) {
            g_string_append_printf(reasons, "%s. ", setting->harm);
        }
        last_harm = setting->harm;
    }
    return !last_harm ||
           input_error(error,
                       "%s is not switched on with a guess at %s: %sGive each under 'settings' in "
                       "the bench file, or with --set NAME=VALUE",
                       profile->id, names->str, reasons->str);
}
