#include <fnmatch.h>
#include <string.h>

#include "host/jobs/selftest/selftest.h"

#define REPLAYED_CASE "frame/full"
#define REPLAYED_CASE_OF_LARGE_GLASS \
    "frame/partial" /* a corner, since each replay takes its time */

static void trial_free(struct trial *trial)
{
    case_outcome_clear(&trial->outcome);
    profile_free(trial->profile);
    g_free(trial->why);
    g_clear_pointer(&trial->swept, g_array_unref);
    g_free(trial);
}

static struct trial *add_trial(GPtrArray *trials, const char *module, enum bus bus,
                               const char *case_name, char *const *settings, GError **error)
{
    g_autoptr(profile_t) profile = profile_load(module, error);
    if (!profile || !profiles_apply_settings(&profile, 1, settings, error)) {
        return NULL;
    }
    struct trial *trial = g_new0(struct trial, 1);
    trial->bus = profile_bus(profile, bus);
    trial->profile = g_steal_pointer(&profile);
    trial->case_name = case_name;
    g_ptr_array_add(trials, trial);
    return trial;
}

static bool is_same_run(const struct trial *a, const struct trial *b)
{
    g_auto(GStrv) of_a = profile_given_settings(a->profile);
    g_auto(GStrv) of_b = profile_given_settings(b->profile);
    return strcmp(a->profile->id, b->profile->id) == 0 && a->bus->bus == b->bus->bus &&
           strcmp(a->case_name, b->case_name) == 0 &&
           g_strv_equal((const char *const *)of_a, (const char *const *)of_b);
}

/* Faults that run the same case share their control. */
static struct trial *control_for(struct selftest *selftest, const char *module, enum bus bus,
                                 const char *case_name, char *const *settings, GError **error)
{
    GPtrArray *controls = selftest->controls;
    struct trial *control = add_trial(controls, module, bus, case_name, settings, error);
    for (guint i = 0; control && i + 1 < controls->len; i++) {
        if (is_same_run(controls->pdata[i], control)) {
            g_ptr_array_remove_index(controls, controls->len - 1);
            return controls->pdata[i];
        }
    }
    return control;
}

static bool is_wanted(const struct selftest_request *request, const char *name, enum bus bus)
{
    bool matches = !request->patterns || !request->patterns[0];
    for (size_t i = 0; !matches && request->patterns[i]; i++) {
        matches = fnmatch(request->patterns[i], name, FNM_EXTMATCH) == 0;
    }
    return matches && (!request->bus || g_ascii_strcasecmp(request->bus, bus_name(bus)) == 0);
}

static bool add_fault(struct selftest *selftest, const char *module, const struct fault *fault,
                      GError **error)
{
    struct trial *trial =
        add_trial(selftest->faulty, module, fault->bus, fault->case_name, fault->settings, error);
    if (trial) {
        trial->fault = fault;
        trial->control =
            control_for(selftest, module, fault->bus, fault->case_name, fault->settings, error);
    }
    return trial && trial->control;
}

/* One sound run on a bus serves its families and, on one bus of a module, the mutants. */
static bool add_replays(struct selftest *selftest, const char *module,
                        const struct module_spec *spec, bool mutated, GError **error)
{
    enum bus bus = spec->bus;
    const char *name = module_has_large_glass(spec) ? REPLAYED_CASE_OF_LARGE_GLASS : REPLAYED_CASE;
    unsigned families = 0;
    for (int family = 0; family < FAMILY_COUNT; family++) {
        families |= is_wanted(&selftest->request, family_name(family), bus) ? 1U << family : 0;
    }
    if (!families && !mutated) {
        return true;
    }
    struct trial *sound = control_for(selftest, module, bus, name, NULL, error);
    if (sound) {
        sound->is_mutated = mutated;
        sound->families = families;
    }
    return sound;
}

static bool add_module(struct selftest *selftest, const char *module, GError **error)
{
    g_autoptr(profile_t) profile = profile_load(module, error);
    GPtrArray *faults = profile ? faults_load(profile, error) : NULL;
    if (!faults) {
        return false;
    }
    g_ptr_array_add(selftest->catalogues, faults);
    for (size_t i = 0; i < faults->len; i++) {
        const struct fault *fault = faults->pdata[i];
        if (is_wanted(&selftest->request, fault->name, fault->bus) &&
            !add_fault(selftest, module, fault, error)) {
            return false;
        }
    }
    const struct profile_bus *chosen = profile_choose_bus(profile, selftest->request.bus, NULL);
    for (size_t i = 0; i < profile->bus_count; i++) {
        bool mutated = &profile->buses[i] == chosen && selftest->request.mutant_count > 0;
        if (!add_replays(selftest, module, &profile->buses[i].spec, mutated, error)) {
            return false;
        }
    }
    return true;
}

static bool matches_any(const struct selftest *selftest, const char *pattern)
{
    bool matches = false;
    for (size_t i = 0; i < selftest->faulty->len; i++) {
        const struct trial *trial = selftest->faulty->pdata[i];
        matches |= fnmatch(pattern, trial->fault->name, FNM_EXTMATCH) == 0;
    }
    for (size_t i = 0; i < selftest->controls->len; i++) {
        const struct trial *trial = selftest->controls->pdata[i];
        for (int family = 0; family < FAMILY_COUNT; family++) {
            matches |= trial->families & 1U << family &&
                       fnmatch(pattern, family_name(family), FNM_EXTMATCH) == 0;
        }
    }
    return matches;
}

/* A pattern that matches nothing is a typing mistake, and must not pass for a caught fault. */
static bool check_patterns(const struct selftest *selftest, GError **error)
{
    char *const all[] = {"*", NULL};
    char *const *patterns = selftest->request.patterns;
    for (patterns = patterns && *patterns ? patterns : all; *patterns; patterns++) {
        if (!matches_any(selftest, *patterns)) {
            return input_error(error,
                               "no fault of the chosen modules and buses matches '%s'; see "
                               "'panelrig selftest --list'",
                               *patterns);
        }
    }
    return true;
}

struct selftest *selftest_plan(const struct selftest_request *request, GError **error)
{
    g_autoptr(selftest_t) selftest = g_new0(struct selftest, 1);
    selftest->request = *request;
    selftest->catalogues = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    selftest->controls = g_ptr_array_new_with_free_func((GDestroyNotify)trial_free);
    selftest->faulty = g_ptr_array_new_with_free_func((GDestroyNotify)trial_free);
    g_auto(GStrv) installed = profile_installed_ids();
    const char *const named[] = {request->module, NULL};
    for (const char *const *module = request->module ? named : (const char *const *)installed;
         *module; module++) {
        if (!add_module(selftest, *module, error)) {
            return NULL;
        }
    }
    return check_patterns(selftest, error) ? g_steal_pointer(&selftest) : NULL;
}

void selftest_free(struct selftest *selftest)
{
    if (selftest) {
        g_ptr_array_unref(selftest->faulty);
        g_ptr_array_unref(selftest->controls);
        g_ptr_array_unref(selftest->catalogues);
        g_free(selftest);
    }
}
