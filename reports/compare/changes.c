#include "reports/compare/changes.h"

static const char *const kind_names[CHANGE_KIND_COUNT] = {
    "interrupted", "verdict",    "timing", "finding", "vanished", "picture",
    "init",        "unmeasured", "frame",  "margin",  "new-case"};

struct entry {
    json_object *json;
    double weight;
};

static void free_entry(void *entry)
{
    json_object_put(((struct entry *)entry)->json);
    g_free(entry);
}

struct changes changes_new(void)
{
    struct changes changes = {g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_entry)};
    for (int kind = 0; kind < CHANGE_KIND_COUNT; kind++) {
        changes.of_kind[kind] = g_ptr_array_new();
    }
    return changes;
}

void changes_clear(struct changes *changes)
{
    g_hash_table_unref(changes->by_key);
    for (int kind = 0; kind < CHANGE_KIND_COUNT; kind++) {
        g_ptr_array_unref(changes->of_kind[kind]);
    }
}

static struct entry *entry_for(struct changes *changes, struct change change)
{
    g_autofree char *key =
        g_strjoin("\n", kind_names[change.kind], json_text(change.item, "module"),
                  json_text(change.item, "bus"), change.subject, NULL);
    struct entry *entry = g_hash_table_lookup(changes->by_key, key);
    if (!entry) {
        entry = g_new(struct entry, 1);
        *entry = (struct entry){json_object_new_object(), -INFINITY};
        json_set_text(entry->json, "kind", kind_names[change.kind]);
        json_set_text(entry->json, "module", json_text(change.item, "module"));
        json_set_text(entry->json, "bus", json_text(change.item, "bus"));
        json_set_text(entry->json, "subject", change.subject);
        json_add_array(entry->json, "cases");
        g_hash_table_insert(changes->by_key, g_steal_pointer(&key), entry);
        g_ptr_array_add(changes->of_kind[change.kind], entry);
    }
    return entry;
}

json_object *changes_add_list(struct changes *changes, struct change change, const char *format,
                              va_list arguments)
{
    struct entry *entry = entry_for(changes, change);
    if (change.item) {
        json_append_text(field(entry->json, "cases"), json_text(change.item, "case"));
    }
    if (change.weight <= entry->weight) {
        return NULL;
    }
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    entry->weight = change.weight;
    json_set_text(entry->json, "case", json_text(change.item, "case"));
    json_set_text(entry->json, "message", message);
    return entry->json;
}

json_object *changes_add(struct changes *changes, struct change change, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    json_object *entry = changes_add_list(changes, change, format, arguments);
    va_end(arguments);
    return entry;
}

static int heavier_first(const void *a, const void *b)
{
    double first = (*(const struct entry *const *)a)->weight;
    double second = (*(const struct entry *const *)b)->weight;
    return (first < second) - (first > second);
}

json_object *changes_json(struct changes *changes)
{
    json_object *list = json_object_new_array();
    for (int kind = 0; kind < CHANGE_KIND_COUNT; kind++) {
        g_ptr_array_sort(changes->of_kind[kind], heavier_first);
        for (size_t i = 0; i < changes->of_kind[kind]->len; i++) {
            const struct entry *entry = changes->of_kind[kind]->pdata[i];
            json_object_array_add(list, json_object_get(entry->json));
        }
    }
    return list;
}
