#include "host/bench/live/bench_file.h"

#include <string.h>

#include "host/bench/pin_map.h"

#define SUPPLY_SETTING "vdd"
#define USUAL_RETRIES 2
#define USUAL_TIMEOUT_S 5

static char *path_beside(const struct bench_file *file, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(file->yaml->path);
    g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
    return g_canonicalize_filename(path, absolute);
}

static void read_pico(struct bench_file *file, yaml_node_t *node)
{
    struct yaml_file *yaml = file->yaml;
    yaml_allow_keys(yaml, node, YAML_KEYS("serial", "port"));
    const char *port = yaml_text(yaml, yaml_optional(yaml, node, "port"), NULL);
    file->pico_serial = yaml_text(yaml, yaml_optional(yaml, node, "serial"), NULL);
    file->pico_port = port ? path_beside(file, port) : NULL;
    if (port && file->pico_serial) {
        yaml_fail(yaml, node, "give the Pico's serial or its port, not both");
    }
}

static void read_channels(struct bench_file *file, yaml_node_t *node)
{
    struct yaml_file *yaml = file->yaml;
    const char *names[SIGNAL_COUNT + 1] = {NULL};
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        names[signal] = signal_name((enum signal)signal);
    }
    for (size_t i = 0; i < yaml_pair_count(yaml, node); i++) {
        yaml_node_t *key = yaml_pair_key(yaml, node, i);
        enum signal signal = (enum signal)yaml_choice(yaml, key, names, SIGNAL_MARK);
        int pin = signal_pin(signal);
        if (file->channel_of_pin[pin]) {
            yaml_fail(yaml, key, "%s and %s are both GPIO %d of the Pico; name only one of them",
                      signal_name(file->signal_of_pin[pin]), signal_name(signal), pin);
        }
        file->signal_of_pin[pin] = signal;
        file->channel_of_pin[pin] = yaml_pair_value(yaml, node, i);
        yaml_text(yaml, file->channel_of_pin[pin], "");
    }
}

static bool apply_supply(const struct bench_file *file, struct profile *profile, GError **error)
{
    const struct profile_setting *supply = profile_setting(profile, SUPPLY_SETTING);
    if (!supply) {
        return true;
    }
    if (supply->given && supply->value != file->supply_volts) {
        return input_error(error, "--set vdd=%g: %s says that the module runs at %g V; change that",
                           supply->value, file->yaml->path, file->supply_volts);
    }
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *assignment =
        g_strconcat(SUPPLY_SETTING "=",
                    g_ascii_formatd(number, sizeof number, "%.15g", file->supply_volts), NULL);
    return profiles_apply_settings(&profile, 1, (char *[]){assignment, NULL}, error);
}

static char *assignment_at(const struct bench_file *file, size_t index)
{
    struct yaml_file *yaml = file->yaml;
    return g_strconcat(yaml_text(yaml, yaml_pair_key(yaml, file->settings, index), ""), "=",
                       yaml_text(yaml, yaml_pair_value(yaml, file->settings, index), ""), NULL);
}

/* All at once, since some only fit together. A value from the command line stays. */
static bool apply_settings(const struct bench_file *file, struct profile *profile, GError **error)
{
    struct yaml_file *yaml = file->yaml;
    g_autoptr(GPtrArray) assignments = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < yaml_pair_count(yaml, file->settings); i++) {
        const struct profile_setting *setting =
            profile_setting(profile, yaml_text(yaml, yaml_pair_key(yaml, file->settings, i), ""));
        if (setting && !setting->given) {
            g_ptr_array_add(assignments, assignment_at(file, i));
        }
    }
    g_ptr_array_add(assignments, NULL);
    return profiles_apply_settings(&profile, 1, (char **)assignments->pdata, error);
}

static void read_settings(struct bench_file *file, yaml_node_t *node)
{
    struct yaml_file *yaml = file->yaml;
    file->settings = node;
    g_autoptr(GPtrArray) assignments = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < yaml_pair_count(yaml, node); i++) {
        g_ptr_array_add(assignments, assignment_at(file, i));
        if (g_str_has_prefix(assignments->pdata[i], SUPPLY_SETTING "=")) {
            yaml_fail(yaml, yaml_pair_key(yaml, node, i), "give the supply as supply_volts");
        }
    }
    g_ptr_array_add(assignments, NULL);
    g_autoptr(GError) cause = NULL;
    if (!yaml->error &&
        !profiles_apply_settings((struct profile **)file->profiles->pdata, file->profiles->len,
                                 (char **)assignments->pdata, &cause)) {
        g_autoptr(GString) text = g_string_new(cause->message);
        g_string_replace(text, "--set", "settings", 1);
        yaml_fail(yaml, node, "%s", text->str);
    }
}

static void read_modules(struct bench_file *file, yaml_node_t *node, yaml_node_t *supply)
{
    struct yaml_file *yaml = file->yaml;
    file->supply_volts = yaml_number(yaml, supply, 1, 6, 0);
    file->modules = g_new0(char *, yaml_item_count(node) + 1);
    for (size_t i = 0; i < yaml_item_count(node) && !yaml->error; i++) {
        yaml_node_t *item = yaml_item(yaml, node, i);
        const char *name = yaml_text(yaml, item, "");
        bool is_path = strchr(name, '/') || strchr(name, '.');
        file->modules[i] = is_path ? path_beside(file, name) : g_strdup(name);
        g_autoptr(GError) cause = NULL;
        struct profile *profile = profile_load(file->modules[i], &cause);
        if (profile) {
            g_ptr_array_add(file->profiles, profile);
        }
        if (!profile || !apply_supply(file, profile, &cause)) {
            yaml_fail(yaml, profile ? supply : item, "%s", cause->message);
        }
    }
    if (file->profiles->len == 0) {
        yaml_fail(yaml, node, "name the module that is on the bench");
    }
}

static void read_bus(struct bench_file *file, yaml_node_t *node, yaml_node_t *channels)
{
    struct yaml_file *yaml = file->yaml;
    enum bus bus = (enum bus)yaml_choice(yaml, node, bus_names, BUS_SPI);
    for (size_t i = 0; i < file->profiles->len; i++) {
        const struct profile_bus *wired = profile_bus(file->profiles->pdata[i], bus);
        if (!wired) {
            continue;
        }
        signal_set missing = (bus_signals(bus) | LINE(MARK)) & ~wired->spec.absent_pins &
                             ~bench_file_probes(file, &wired->spec);
        if (missing) {
            yaml_fail(yaml, channels, "the %s bus needs a channel for %s", bus_name(bus),
                      signal_set_text(missing).text);
        }
        file->buses |= 1U << bus;
    }
    if (!(file->buses & 1U << bus)) {
        yaml_fail(yaml, node, "the module has no %s bus; see 'panelrig modules'", bus_name(bus));
    }
}

static void read_all(struct bench_file *file)
{
    struct yaml_file *yaml = file->yaml;
    yaml_node_t *root = yaml_root(yaml);
    yaml_allow_keys(yaml, root,
                    YAML_KEYS("name", "pico", "analyzer", "channels", "module", "buses",
                              "supply_volts", "settings", "retries", "timeout_s", "meters"));
    file->name = yaml_text(yaml, yaml_required(yaml, root, "name"), "");
    file->retries = yaml_integer(yaml, yaml_optional(yaml, root, "retries"), 1, 10, USUAL_RETRIES);
    file->timeout_ms = (int)(1000 * yaml_number(yaml, yaml_optional(yaml, root, "timeout_s"), 0.1,
                                                600, USUAL_TIMEOUT_S));
    read_pico(file, yaml_optional(yaml, root, "pico"));
    analyzer_entry_read(yaml, yaml_required(yaml, root, "analyzer"), &file->analyzer);
    yaml_node_t *channels = yaml_required(yaml, root, "channels");
    read_channels(file, channels);
    read_modules(file, yaml_required(yaml, root, "module"),
                 yaml_required(yaml, root, "supply_volts"));
    read_settings(file, yaml_optional(yaml, root, "settings"));
    file->meters = meter_entries_read(yaml, yaml_optional(yaml, root, "meters"), file->profiles);
    yaml_node_t *buses = yaml_required(yaml, root, "buses");
    for (size_t i = 0; i < yaml_item_count(buses); i++) {
        read_bus(file, yaml_item(yaml, buses, i), channels);
    }
    if (!file->buses) {
        yaml_fail(yaml, buses, "name the buses that are wired");
    }
}

struct bench_file *bench_file_load(const char *path, GError **error)
{
    g_autoptr(bench_file_t) file = g_new0(struct bench_file, 1);
    file->profiles = g_ptr_array_new_with_free_func((GDestroyNotify)profile_free);
    file->yaml = yaml_file_open(path, error);
    if (!file->yaml) {
        return NULL;
    }
    read_all(file);
    return yaml_file_ok(file->yaml, error) ? g_steal_pointer(&file) : NULL;
}

void bench_file_free(struct bench_file *file)
{
    if (file) {
        analyzer_entry_clear(&file->analyzer);
        g_clear_pointer(&file->yaml, yaml_file_free);
        g_clear_pointer(&file->meters, g_array_unref);
        g_ptr_array_unref(file->profiles);
        g_strfreev(file->modules);
        g_free(file->pico_port);
        g_free(file);
    }
}

signal_set bench_file_probes(const struct bench_file *file, const struct module_spec *module)
{
    signal_set probed = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        probed |= file->channel_of_pin[signal_pin((enum signal)signal)] ? SIGNAL_BIT(signal) : 0;
    }
    return probed & module_signals(module);
}

bool bench_file_fit(const struct bench_file *file, struct profile *profile, GError **error)
{
    for (size_t i = 0; i < file->profiles->len; i++) {
        if (strcmp(((const struct profile *)file->profiles->pdata[i])->id, profile->id) == 0) {
            return apply_supply(file, profile, error) && apply_settings(file, profile, error);
        }
    }
    g_autofree char *wired = g_strjoinv(" and ", file->modules);
    return input_error(error, "%s: this bench is wired for %s, not for %s", file->yaml->path, wired,
                       profile->id);
}

bool bench_file_allows_bus(const struct bench_file *file, const char *name, GError **error)
{
    enum bus bus = BUS_SPI;
    return (bus_from_name(name, &bus) && file->buses & 1U << bus) ||
           input_error(error, "%s: the bus %s is not among those that are wired", file->yaml->path,
                       name);
}
