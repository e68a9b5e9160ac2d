#include <fnmatch.h>
#include <string.h>

#include "host/base/files.h"
#include "host/base/text.h"
#include "host/bench/live/bench_file.h"
#include "host/bench/program.h"
#include "host/jobs/faults/fault.h"
#include "host/jobs/run/case_channel.h"
#include "host/jobs/run/run.h"

#define USUAL_CASE_TIMEOUT_MS 30000

static void clear_case(void *data)
{
    struct run_case *item = data;
    g_free(item->name);
    g_free(item->about);
    g_free(item->skip_reason);
    case_outcome_clear(&item->outcome);
}

static void clear_group(void *group)
{
    g_array_unref(((struct run_group *)group)->cases);
}

static bool is_loaded(const struct run *run, const char *id)
{
    for (size_t i = 0; i < run->profiles->len; i++) {
        if (strcmp(((const struct profile *)run->profiles->pdata[i])->id, id) == 0) {
            return true;
        }
    }
    return false;
}

static bool has_named_modules(const struct run *run)
{
    return run->request.modules && run->request.modules[0];
}

static bool load_profiles(struct run *run, const struct bench_file *file, GError **error)
{
    g_auto(GStrv) installed = profile_installed_ids();
    char *const *all = file ? file->modules : installed;
    for (char *const *name = has_named_modules(run) ? run->request.modules : all; *name; name++) {
        g_autoptr(profile_t) profile = profile_load(*name, error);
        if (!profile) {
            return false;
        }
        if (is_loaded(run, profile->id)) {
            return input_error(error, "the module %s is named twice; name it once", profile->id);
        }
        g_ptr_array_add(run->profiles, g_steal_pointer(&profile));
    }
    bool fits = profiles_apply_settings((struct profile **)run->profiles->pdata, run->profiles->len,
                                        run->request.settings, error);
    for (size_t i = 0; fits && file && i < run->profiles->len; i++) {
        fits = bench_file_fit(file, run->profiles->pdata[i], error);
    }
    return fits;
}

/* Of the buses that are wired, the one that tells most about a unit: the first that can be read. */
static unsigned unit_bus_among(const struct profile *profile, unsigned buses)
{
    unsigned readable = buses & (1U << BUS_8080 | 1U << BUS_6800);
    unsigned first = 0;
    for (size_t i = 0; i < profile->bus_count; i++) {
        unsigned bus = buses & 1U << profile->buses[i].bus;
        if (bus & readable) {
            return bus;
        }
        first = first ? first : bus;
    }
    return first;
}

static size_t add_groups(struct run *run, const struct profile *profile, unsigned buses)
{
    const char *wanted = run->request.bus;
    size_t before = run->groups->len;
    buses = run->request.unit && !wanted ? unit_bus_among(profile, buses) : buses;
    for (size_t i = 0; i < profile->bus_count; i++) {
        enum bus bus = profile->buses[i].bus;
        if (buses & 1U << bus && (!wanted || g_ascii_strcasecmp(wanted, bus_name(bus)) == 0)) {
            struct run_group group = {profile, &profile->buses[i],
                                      g_array_new(false, true, sizeof(struct run_case))};
            g_array_set_clear_func(group.cases, clear_case);
            g_array_append_val(run->groups, group);
        }
    }
    return run->groups->len - before;
}

/* A module that the user named must have the bus. Of all modules, those without it drop out. */
static bool choose_buses(struct run *run, const struct bench_file *file, GError **error)
{
    const char *wanted = run->request.bus;
    if (wanted && file && !bench_file_allows_bus(file, wanted, error)) {
        return false;
    }
    for (size_t i = 0; i < run->profiles->len; i++) {
        const struct profile *profile = run->profiles->pdata[i];
        if (wanted && has_named_modules(run) && !profile_choose_bus(profile, wanted, error)) {
            return false;
        }
        if (add_groups(run, profile, file ? file->buses : ~0U) == 0 && !wanted) {
            return input_error(error, "%s: none of the buses of %s is wired; add one under buses",
                               run->request.bench.path, profile->id);
        }
    }
    return run->groups->len > 0 ||
           input_error(error, "--bus %s: no module has that bus; see 'panelrig modules'", wanted);
}

static bool refuse_driver(const struct run *run, const struct profile *profile, GError **error)
{
    const struct firmware_facts *firmware = &bench_facts(run->bench)->firmware;
    const char *names[MAX_FIRMWARE_DRIVERS + 1] = {NULL};
    size_t count = 0;
    for (size_t i = 0; i < firmware->driver_count; i++) {
        if (strcmp(firmware->drivers[i].controller, profile->common.controller->name) == 0) {
            names[count++] = firmware->drivers[i].name;
        }
    }
    g_autofree char *mend = suggest_name(run->request.driver, names);
    return input_error(error, "the firmware has no driver '%s' for %s; %s", run->request.driver,
                       profile->id, mend);
}

static bool is_only_group_of_module(const struct run *run, size_t index)
{
    const struct profile *profile = run_group_at(run, index)->profile;
    return (index == 0 || run_group_at(run, index - 1)->profile != profile) &&
           (index + 1 == run->groups->len || run_group_at(run, index + 1)->profile != profile);
}

/* Likewise for the driver, which may also know only some of a module's buses. */
static bool keep_driven_groups(struct run *run, GError **error)
{
    for (size_t i = run->groups->len; i-- > 0;) {
        const struct run_group *group = run_group_at(run, i);
        const struct link_driver *driver =
            firmware_driver(&bench_facts(run->bench)->firmware, run->request.driver,
                            group->profile->common.controller->name);
        if (driver && driver_has_bus(driver, group->bus->bus)) {
            continue;
        }
        if (run->groups->len > 1 && !(has_named_modules(run) && is_only_group_of_module(run, i))) {
            g_array_remove_index(run->groups, (guint)i);
        } else if (driver) {
            return input_error(
                error, "the driver '%s' cannot drive %s on the %s bus; choose another with --bus",
                run->request.driver, group->profile->id, bus_name(group->bus->bus));
        } else {
            return refuse_driver(run, group->profile, error);
        }
    }
    return true;
}

static bool keep_faulty_groups(struct run *run, GError **error)
{
    const char *name = run->fault;
    if (name && strcmp(run->request.driver, REFERENCE_DRIVER) != 0) {
        return input_error(error, "--fault %s is made for the reference driver; leave out --driver",
                           name);
    }
    /* A unit keeps all of its panels. */
    for (guint i = run->groups->len; name && !run->request.unit && i-- > 0;) {
        const struct run_group *group = run_group_at(run, i);
        bool is_last = run->groups->len == 1;
        g_autoptr(fault_t) fault =
            fault_load(group->profile, group->bus, name, is_last ? error : NULL);
        if (!fault && is_last) {
            return false;
        }
        if (!fault) {
            g_array_remove_index(run->groups, i);
        }
    }
    return true;
}

static bool open_bench(struct run *run, GError **error)
{
    struct bench_choice *choice = &run->bench_choice;
    *choice = run->request.bench;
    if (choice->fault && !choice->path && !fault_names_defects(choice->fault)) {
        run->fault = g_steal_pointer(&choice->fault);
    }
    run->bench =
        !run->fault || fault_check_name(run->fault, error) ? bench_open(choice, error) : NULL;
    return run->bench;
}

void run_complete_setting(const struct run *run, const struct run_group *group,
                          struct case_setting *setting)
{
    setting->program = run->case_program;
    setting->timeout_ms = run->request.case_timeout_ms;
    setting->driver = run->request.driver;
    setting->fault = run->fault;
    setting->decision = run->request.decision;
    setting->policy = waivers_policy(run->request.waivers, run->request.strict);
    setting->profile = group->profile;
    setting->bus = group->bus;
}

/* Unit cases run only when they are asked for by name. */
static bool is_wanted(const struct run_request *request, const char *name, bool is_pattern)
{
    return is_unit_case(name) == is_unit_case(request->case_glob) &&
           fnmatch(request->case_glob, name, FNM_EXTMATCH) == 0 &&
           !(is_pattern && request->unit && !request->unit->shows_patterns);
}

static int compare_ranks(const void *a, const void *b)
{
    return ((const struct run_case *)a)->rank - ((const struct run_case *)b)->rank;
}

static bool list_cases(struct run *run, struct run_group *group, struct case_process *process,
                       GError **error)
{
    struct case_setting setting = {.process = process, .bench = run->bench};
    run_complete_setting(run, group, &setting);
    g_autoptr(json_object) listing = cases_list(&setting, error);
    for (size_t i = 0; listing && i < json_object_array_length(listing); i++) {
        json_object *entry = json_object_array_get_idx(listing, i);
        const char *name = json_text(entry, "name");
        bool is_pattern = json_integer(entry, "pattern");
        if (name && is_wanted(&run->request, name, is_pattern)) {
            struct run_case item = {g_strdup(name), g_strdup(json_text(entry, "about")),
                                    g_strdup(json_text(entry, "skip")),
                                    (int)json_integer(entry, "rank"), is_pattern};
            g_array_append_val(group->cases, item);
            run->case_count++;
        }
    }
    g_array_sort(group->cases, compare_ranks); /* stable */
    return listing;
}

static bool choose_cases(struct run *run, GError **error)
{
    g_auto(case_process_t) process = {0};
    for (size_t i = run->groups->len; i-- > 0;) {
        if (!list_cases(run, run_group_at(run, i), &process, error)) {
            return false;
        }
        if (run_group_at(run, i)->cases->len == 0) {
            g_array_remove_index(run->groups, (guint)i);
        }
    }
    return run->case_count > 0 ||
           input_error(error, "--case %s matches no case; 'panelrig run --list' shows them",
                       run->request.case_glob);
}

static void fill_in_defaults(struct run *run)
{
    struct run_request *request = &run->request;
    request->driver = request->driver ? request->driver : REFERENCE_DRIVER;
    if (!request->case_glob) {
        request->case_glob = request->unit ? UNIT_CASE_PREFIX "*" : "*";
    }
    request->case_timeout_ms =
        request->case_timeout_ms ? request->case_timeout_ms : USUAL_CASE_TIMEOUT_MS;
    run->case_program = request->case_program ? g_canonicalize_filename(request->case_program, NULL)
                                              : helper_program_path("panelrig-cases");
}

struct run *run_plan(const struct run_request *request, GError **error)
{
    g_autoptr(run_t) run = g_new0(struct run, 1);
    run->request = *request;
    run->profiles = g_ptr_array_new_with_free_func((GDestroyNotify)profile_free);
    run->groups = g_array_new(false, true, sizeof(struct run_group));
    g_array_set_clear_func(run->groups, clear_group);
    fill_in_defaults(run);
    g_autoptr(bench_file_t) file =
        request->bench.path ? bench_file_load(request->bench.path, error) : NULL;
    if ((request->bench.path && !file) || !load_profiles(run, file, error) ||
        !choose_buses(run, file, error)) {
        return NULL;
    }
    bool planned = open_bench(run, error) && keep_driven_groups(run, error) &&
                   keep_faulty_groups(run, error) && choose_cases(run, error);
    return planned ? g_steal_pointer(&run) : NULL;
}

void run_free(struct run *run)
{
    if (run) {
        bench_close(run->bench);
        g_array_unref(run->groups);
        g_ptr_array_unref(run->profiles);
        g_free(run->case_program);
        g_free(run);
    }
}
