#include "host/bench/live/meter_entry.h"

#include <math.h>

#include "host/base/text.h"

#define USUAL_SETTLE_MS 200

const struct meter_unit *meter_unit_of(const struct inspection_item *item)
{
    static const struct meter_unit units[] = {{"A", true, 1},    {"mA", true, 1e3},
                                              {"µA", true, 1e6}, {"uA", true, 1e6},
                                              {"V", false, 1},   {"mV", false, 1e3}};
    for (size_t i = 0; item->is_reading && item->during != DURING_POWER_OFF && i < COUNT_OF(units);
         i++) {
        if (g_str_equal(units[i].name, item->unit)) {
            return &units[i];
        }
    }
    return NULL;
}

const struct inspection_item *meter_reading_named(const GPtrArray *profiles, const char *name,
                                                  GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; i < profiles->len; i++) {
        const GArray *items = ((const struct profile *)profiles->pdata[i])->inspection.items;
        for (size_t k = 0; k < items->len; k++) {
            const struct inspection_item *item = &g_array_index(items, struct inspection_item, k);
            if (meter_unit_of(item) && g_str_equal(item->id, name)) {
                return item;
            }
            if (meter_unit_of(item)) {
                g_ptr_array_add(names, (void *)item->id);
            }
        }
    }
    g_ptr_array_add(names, NULL);
    g_autofree char *mend = names->len > 1 ? suggest_name(name, (const char *const *)names->pdata)
                                           : g_strdup("its profile lists none");
    error_set(error, EXIT_BAD_INPUT, "'%s' is no current or voltage of the module; %s", name, mend);
    return NULL;
}

GArray *meter_entries_read(struct yaml_file *yaml, yaml_node_t *mapping, const GPtrArray *profiles)
{
    GArray *entries = g_array_new(false, false, sizeof(struct meter_entry));
    size_t count = yaml_pair_count(yaml, mapping);
    for (size_t i = 0; i < count && !yaml->error; i++) {
        yaml_node_t *key = yaml_pair_key(yaml, mapping, i);
        yaml_node_t *node = yaml_pair_value(yaml, mapping, i);
        yaml_allow_keys(
            yaml, node,
            YAML_KEYS("driver", "connection", "serialcomm", "channel", "uncertainty", "settle_ms"));
        struct meter_entry entry = {
            yaml_text(yaml, key, ""),
            yaml_text(yaml, yaml_required(yaml, node, "driver"), ""),
            yaml_text(yaml, yaml_optional(yaml, node, "connection"), NULL),
            yaml_text(yaml, yaml_optional(yaml, node, "serialcomm"), NULL),
            yaml_text(yaml, yaml_optional(yaml, node, "channel"), NULL),
            yaml_number(yaml, yaml_optional(yaml, node, "uncertainty"), 0, 1e9, NAN),
            yaml_integer(yaml, yaml_optional(yaml, node, "settle_ms"), 0, 600000, USUAL_SETTLE_MS)};
        g_autoptr(GError) cause = NULL;
        if (!meter_reading_named(profiles, entry.reading, &cause)) {
            yaml_fail(yaml, key, "%s", cause->message);
        }
        g_array_append_val(entries, entry);
    }
    return entries;
}
