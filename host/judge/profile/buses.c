/* A profile's buses with their timing tables, and the choice among their columns. */
#include "host/judge/profile/profile_parts.h"

#include "host/base/text.h"

#include <math.h>
#include <string.h>

#define LONGEST_LIMIT_NS 1e12
#define LARGEST_START 1e9
#define MAX_LIMITS 256

/* One figure serves every supply voltage; a list must have one for each. */
const struct profile_bus *profile_bus(const struct profile *profile, enum bus bus)
{
    for (size_t i = 0; i < profile->bus_count; i++) {
        if (profile->buses[i].bus == bus) {
            return &profile->buses[i];
        }
    }
    return NULL;
}

static yaml_node_t *for_column(struct yaml_file *file, yaml_node_t *node, size_t column,
                               size_t column_count)
{
    if (!node || node->type != YAML_SEQUENCE_NODE) {
        return node;
    }
    if (yaml_item_count(node) != column_count) {
        yaml_fail(file, node, "this list needs %zu items, one for each column of the table",
                  column_count);
    }
    yaml_node_t *item = yaml_item(file, node, column);
    return g_strcmp0(yaml_text(file, item, NULL), "none") == 0 ? NULL : item;
}

static int64_t read_time_ps(struct yaml_file *file, yaml_node_t *node, const char *key,
                            size_t column, size_t column_count)
{
    yaml_node_t *figure = for_column(file, yaml_optional(file, node, key), column, column_count);
    double time_ns = yaml_number(file, figure, 0, LONGEST_LIMIT_NS, NAN);
    return isnan(time_ns) ? NO_TIME : llround(time_ns * PS_PER_NS);
}

static enum measure read_measure(struct yaml_file *file, yaml_node_t *node, enum bus bus)
{
    enum measure measure = MEASURE_NONE;
    const char *name = yaml_text(file, node, "none");
    if (!measure_from_name(name, bus, &measure)) {
        const char *names[MAX_MEASURE_NAMES + 1] = {NULL};
        measure_names(bus, names);
        g_autofree char *mend = suggest_name(name, names);
        yaml_fail(file, node, "the %s bus has no measure '%s'; %s", bus_name(bus), name, mend);
    }
    return measure;
}

static void read_limit(struct yaml_file *file, struct profile_bus *bus, struct profile_limit limit,
                       yaml_node_t *key, yaml_node_t *node)
{
    const char *symbol = yaml_text(file, key, "");
    for (size_t i = 0; i < bus->all_limits->len; i++) {
        const struct profile_limit *other =
            &g_array_index(bus->all_limits, struct profile_limit, i);
        if (strcmp(other->columns[0].symbol, symbol) == 0) {
            yaml_fail(file, key, "%s is given twice for the %s bus", symbol, bus_name(bus->bus));
        }
    }
    yaml_allow_keys(
        file, node,
        YAML_KEYS("measure", "min_ns", "max_ns", "advised_min_ns", "reading", "reading_min_ns"));
    yaml_node_t *reading = yaml_optional(file, node, "reading");
    if (reading || yaml_optional(file, node, "reading_min_ns")) {
        yaml_required(file, node, reading ? "reading_min_ns" : "reading");
    }
    enum measure measure = read_measure(file, yaml_required(file, node, "measure"), bus->bus);
    for (size_t i = 0; i < limit.column_count; i++) {
        struct limit *column = &limit.columns[i];
        column->symbol = symbol;
        column->measure = measure;
        column->min_ps = read_time_ps(file, node, "min_ns", i, limit.column_count);
        column->max_ps = read_time_ps(file, node, "max_ns", i, limit.column_count);
        column->advised_min_ps = read_time_ps(file, node, "advised_min_ns", i, limit.column_count);
        column->reading = yaml_integer(file, reading, 1, 2, 0);
        column->reading_min_ps = read_time_ps(file, node, "reading_min_ns", i, limit.column_count);
        if (column->max_ps != NO_TIME && column->min_ps > column->max_ps) {
            yaml_fail(file, node, "%s has a min_ns above its max_ns", symbol);
        }
    }
    if (bus->all_limits->len == MAX_LIMITS) {
        yaml_fail(file, key, "a bus may have up to %d limits", MAX_LIMITS);
    }
    g_array_append_val(bus->all_limits, limit);
}

/* The setting that chooses among a table's columns. `from_vdd` is short for `by: vdd` and `from`.
 */
static const struct profile_setting *read_chooser(struct profile *profile, yaml_node_t *table,
                                                  yaml_node_t **starts)
{
    struct yaml_file *file = profile->file;
    yaml_node_t *by = yaml_optional(file, table, "by");
    yaml_node_t *voltages = yaml_optional(file, table, "from_vdd");
    if (!by && yaml_optional(file, table, "from")) {
        yaml_required(file, table, "by");
    } else if (by && voltages) {
        yaml_fail(file, by, "give either from_vdd, or by and from");
    }
    *starts = by ? yaml_required(file, table, "from") : voltages;
    const char *name = yaml_text(file, by, "vdd");
    const struct profile_setting *setting = *starts ? profile_setting(profile, name) : NULL;
    if (*starts && !setting) {
        yaml_fail(file, *starts, "%s needs a setting named %s; add it under settings",
                  by ? "from" : "from_vdd", name);
    }
    return setting;
}

/* What all limits of a table share: where its columns begin, and their sources. */
static struct profile_limit read_table_head(struct profile *profile, yaml_node_t *table)
{
    struct yaml_file *file = profile->file;
    yaml_node_t *starts = NULL;
    struct profile_limit head = {.by = read_chooser(profile, table, &starts)};
    head.column_count = starts ? yaml_item_count(starts) : 1;
    if (head.column_count == 0 || head.column_count > MAX_SUPPLY_COLUMNS) {
        yaml_fail(file, starts, "this list needs 1 to %d values", MAX_SUPPLY_COLUMNS);
        head.column_count = 1;
    }
    yaml_node_t *sources = yaml_required(file, table, "source");
    for (size_t i = 0; i < head.column_count; i++) {
        head.from[i] = yaml_number(file, yaml_item(file, starts, i), 0, LARGEST_START, -INFINITY);
        head.columns[i].source =
            yaml_text(file, for_column(file, sources, i, head.column_count), "");
        if (i > 0 && head.from[i] >= head.from[i - 1]) {
            yaml_fail(file, starts, "this list must go from the highest value to the lowest");
        }
    }
    return head;
}

static void read_timing(struct profile *profile, struct profile_bus *bus, yaml_node_t *tables)
{
    struct yaml_file *file = profile->file;
    for (size_t t = 0; t < yaml_item_count(tables) && !file->error; t++) {
        yaml_node_t *table = yaml_item(file, tables, t);
        yaml_allow_keys(file, table, YAML_KEYS("source", "from_vdd", "by", "from", "limits"));
        struct profile_limit head = read_table_head(profile, table);
        yaml_node_t *limits = yaml_required(file, table, "limits");
        size_t count = yaml_pair_count(file, limits);
        for (size_t i = 0; i < count; i++) {
            read_limit(file, bus, head, yaml_pair_key(file, limits, i),
                       yaml_pair_value(file, limits, i));
        }
    }
}

static struct strap read_strap(struct profile *profile, yaml_node_t *node)
{
    struct yaml_file *file = profile->file;
    g_auto(GStrv) parts = g_strsplit(yaml_text(file, node, "low"), "=", 2);
    if (!parts[0] || !parts[1]) {
        return (struct strap){.high = yaml_choice(file, node, YAML_KEYS("low", "high"), 0)};
    }
    struct strap strap = {.setting = profile_setting(profile, parts[0])};
    if (!strap.setting || !parse_number(parts[1], &strap.setting_value)) {
        yaml_fail(file, node, "a strap is low, high, or SETTING=VALUE for high at that value");
    }
    return strap;
}

bool strap_is_high(const struct strap *strap)
{
    return strap->setting ? strap->setting->value == strap->setting_value : strap->high;
}

static signal_set read_idle_lines(struct yaml_file *file, yaml_node_t *list, enum bus bus)
{
    static const signal_set lines[] = {LINE(CS), LINE(WR), LINE(RD), LINE(DC)};
    signal_set idle = 0;
    for (size_t i = 0; i < yaml_item_count(list); i++) {
        idle |= lines[yaml_choice(file, yaml_item(file, list, i), YAML_KEYS("cs", "wr", "rd", "dc"),
                                  0)];
    }
    if (idle && bus != BUS_I2C) {
        yaml_fail(file, list, "the rig's %s bus has these pins itself; idle_high is for i2c",
                  bus_name(bus));
    }
    return idle;
}

static void read_bus(struct profile *profile, yaml_node_t *node, yaml_node_t *common_timing)
{
    struct yaml_file *file = profile->file;
    yaml_allow_keys(file, node,
                    YAML_KEYS("bus", "only_on_request", "straps", "clock_idle", "idle_high",
                              "frame_budget_ms", "timing"));
    yaml_node_t *name = yaml_required(file, node, "bus");
    enum bus kind = (enum bus)yaml_choice(file, name, bus_names, 0);
    if (!(profile->common.controller->buses & 1U << kind)) {
        yaml_fail(file, name, "the %s has no %s bus", profile->common.controller->name,
                  bus_name(kind));
    }
    if (profile_bus(profile, kind)) {
        yaml_fail(file, name, "the %s bus is given twice; remove one", bus_name(kind));
        return;
    }
    struct profile_bus *bus = &profile->buses[profile->bus_count++];
    bus->bus = kind;
    bus->all_limits = g_array_new(false, false, sizeof(struct profile_limit));
    bus->limits = g_array_new(false, false, sizeof(struct limit));
    yaml_node_t *straps = yaml_optional(file, node, "straps");
    if (yaml_item_count(straps) > STRAP_COUNT) {
        yaml_fail(file, straps, "the rig has %d strap pins", STRAP_COUNT);
    }
    for (size_t i = 0; i < STRAP_COUNT; i++) {
        bus->straps[i] = read_strap(profile, yaml_item(file, straps, i));
    }
    bus->only_on_request = yaml_flag(file, yaml_optional(file, node, "only_on_request"), false);
    bus->clock_idles_high =
        yaml_choice(file, yaml_optional(file, node, "clock_idle"), YAML_KEYS("low", "high"), 0);
    bus->idle_high = read_idle_lines(file, yaml_optional(file, node, "idle_high"), kind);
    double budget_ms = yaml_number(file, yaml_optional(file, node, "frame_budget_ms"), 0, 1e6, 0);
    bus->frame_budget_ps = llround(budget_ms * PS_PER_MS);
    read_timing(profile, bus, yaml_required(file, node, "timing"));
    if (bus->all_limits->len == 0) {
        yaml_fail(file, node, "the %s bus has no timing symbols; list them under timing",
                  bus_name(kind));
    }
    read_timing(profile, bus, common_timing);
}

void profile_read_buses(struct profile *profile, yaml_node_t *list, yaml_node_t *common_timing)
{
    struct yaml_file *file = profile->file;
    if (yaml_item_count(list) == 0) {
        yaml_fail(file, list, "a module needs at least one bus");
    }
    for (size_t i = 0; i < yaml_item_count(list) && !file->error; i++) {
        read_bus(profile, yaml_item(file, list, i), common_timing);
    }
}

/* A table holds from its voltage upwards, so a supply between two gets the slower one. */
static bool select_limits(struct profile_bus *bus)
{
    g_array_set_size(bus->limits, 0);
    for (size_t i = 0; i < bus->all_limits->len; i++) {
        const struct profile_limit *limit =
            &g_array_index(bus->all_limits, struct profile_limit, i);
        size_t column = 0;
        while (column < limit->column_count && limit->by &&
               limit->by->value < limit->from[column]) {
            column++;
        }
        if (column == limit->column_count) {
            return false;
        }
        g_array_append_val(bus->limits, limit->columns[column]);
    }
    return true;
}

/* A profile offers the variants of its board by having these settings. */
static signal_set absent_pins(const struct profile *profile)
{
    static const struct {
        const char *setting;
        signal_set pin;
    } optional[] = {{"cs_pin", LINE(CS)}, {"reset_pin", LINE(RES)}};
    signal_set absent = 0;
    for (size_t i = 0; i < COUNT_OF(optional); i++) {
        const struct profile_setting *setting = profile_setting(profile, optional[i].setting);
        absent |= setting && setting->value == 0 ? optional[i].pin : 0;
    }
    return absent;
}

const char *profile_resolve(struct profile *profile)
{
    g_array_set_size(profile->setting_values, 0);
    for (size_t i = 0; i < profile->settings->len; i++) {
        const struct profile_setting *setting = profile->settings->pdata[i];
        struct setting value = {setting->name, setting->value, !setting->source && !setting->given,
                                setting->rated[0], setting->rated[1]};
        g_array_append_val(profile->setting_values, value);
    }
    struct module_spec *common = &profile->common;
    common->settings = (const struct setting *)profile->setting_values->data;
    common->setting_count = profile->setting_values->len;
    common->tables = (const struct number_table *)profile->tables->data;
    common->table_count = profile->tables->len;
    common->absent_pins = absent_pins(profile);

    for (size_t i = 0; i < profile->bus_count; i++) {
        struct profile_bus *bus = &profile->buses[i];
        if (!select_limits(bus)) {
            return "a setting such as vdd is below the lowest value that has a timing table";
        }
        bus->spec = *common;
        bus->spec.bus = bus->bus;
        bus->spec.limits = (const struct limit *)bus->limits->data;
        bus->spec.limit_count = bus->limits->len;
    }
    return common->controller->misfit ? common->controller->misfit(common) : NULL;
}
