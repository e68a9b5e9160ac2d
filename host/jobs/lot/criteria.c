#include "host/jobs/lot/criteria.h"

#include <math.h>

#include "host/base/text.h"

static bool is_of_kind(const struct inspection_item *item, enum item_kind kind)
{
    return kind == ITEM_EITHER || item->is_reading == (kind == ITEM_READING);
}

struct inspection_item *criteria_find(const GArray *items, const char *id, enum item_kind kind,
                                      GError **error)
{
    static const char *const kinds[] = {"check", "reading", "check or reading"};
    struct inspection_item *item = inspection_item_named(items, id);
    if (item && is_of_kind(item, kind)) {
        return item;
    }
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    for (size_t i = 0; i < items->len; i++) {
        item = &g_array_index(items, struct inspection_item, i);
        if (is_of_kind(item, kind)) {
            g_ptr_array_add(ids, (void *)item->id);
        }
    }
    g_ptr_array_add(ids, NULL);
    g_autofree char *mend =
        ids->len > 1 ? suggest_name(id, (const char *const *)ids->pdata) : g_strdup("it has none");
    error_set(error, EXIT_BAD_INPUT, "the lot has no %s '%s'; %s", kinds[kind], id, mend);
    return NULL;
}

static GStrv names_in(char *const *lists)
{
    g_autofree char *joined = lists ? g_strjoinv(",", (char **)lists) : g_strdup("");
    return g_strsplit(joined, ",", -1);
}

static bool require(GArray *items, const char *name, GError **error)
{
    bool all = g_str_equal(name, "all") && !inspection_item_named(items, name);
    const struct inspection_item *named =
        all ? NULL : criteria_find(items, name, ITEM_READING, error);
    for (size_t i = 0; i < items->len; i++) {
        struct inspection_item *item = &g_array_index(items, struct inspection_item, i);
        item->is_required |=
            all ? item->is_reading && !item->untestable : named && named->id == item->id;
    }
    return all || named;
}

GArray *criteria_choose(const struct inspection *inspection, char *const *required,
                        char *const *critical, GError **error)
{
    g_autoptr(GArray) items = g_array_copy(inspection->items);
    g_auto(GStrv) required_names = names_in(required);
    g_auto(GStrv) critical_names = names_in(critical);
    for (size_t i = 0; required_names[i]; i++) {
        if (!require(items, g_strstrip(required_names[i]), error)) {
            g_prefix_error(error, "--require: ");
            return NULL;
        }
    }
    for (size_t i = 0; critical_names[i]; i++) {
        struct inspection_item *item =
            criteria_find(items, g_strstrip(critical_names[i]), ITEM_EITHER, error);
        if (!item) {
            g_prefix_error(error, "--critical: ");
            return NULL;
        }
        item->class = CLASS_CRITICAL;
    }
    return g_steal_pointer(&items);
}

static void store_item(struct store *store, int64_t lot, size_t position,
                       const struct inspection_item *item)
{
    sql_run(store,
            "INSERT INTO lot_items (lot_id, position, item, about, source, class, during,"
            " is_reading, unit, min, max, is_required, panel, untestable, drift_over, drift_under)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            SQL_VALUES(sql_integer(lot), sql_integer((int64_t)position), sql_text(item->id),
                       sql_text(item->about), sql_text(item->source),
                       sql_text(class_names[item->class]), sql_text(occasion_names[item->during]),
                       sql_integer(item->is_reading), sql_text(item->unit),
                       sql_real_if(!isnan(item->min), item->min),
                       sql_real_if(!isnan(item->max), item->max), sql_integer(item->is_required),
                       sql_text(item->panel), sql_text(item->untestable),
                       sql_real_if(item->drift_over > 0, item->drift_over),
                       sql_real_if(item->drift_under > 0, item->drift_under)));
}

void criteria_store(struct store *store, int64_t lot, const GArray *items,
                    const GArray *requirements)
{
    for (size_t i = 0; i < items->len; i++) {
        store_item(store, lot, i, &g_array_index(items, struct inspection_item, i));
    }
    for (size_t i = 0; i < requirements->len; i++) {
        const struct requirement *asked = &g_array_index(requirements, struct requirement, i);
        sql_run(store,
                "INSERT INTO lot_requirements (lot_id, position, name, about, source, is_trial,"
                " tested_by, untestable) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                SQL_VALUES(sql_integer(lot), sql_integer((int64_t)i), sql_text(asked->id),
                           sql_text(asked->about), sql_text(asked->source),
                           sql_integer(asked->is_trial), sql_text(asked->tested_by),
                           sql_text(asked->untestable)));
    }
}
