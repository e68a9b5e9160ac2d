/* Reports and comparisons work on a run's JSON. These read it, and take NULL for anything. */
#pragma once

#include <math.h>

#include "reports/data/json.h"

static inline json_object *field(json_object *object, const char *key)
{
    return json_object_object_get(object, key);
}

static inline bool field_is(json_object *object, const char *key, const char *text)
{
    return g_strcmp0(json_text(object, key), text) == 0;
}

static inline bool field_flag(json_object *object, const char *key)
{
    return json_object_get_boolean(field(object, key));
}

static inline bool fields_agree(json_object *a, json_object *b, const char *key)
{
    return json_object_equal(field(a, key), field(b, key));
}

/* The key's suffix gives the unit: _ns or _s. Null gives NO_TIME. */
static inline int64_t field_ps(json_object *object, const char *key)
{
    double unit_ps = (double)(g_str_has_suffix(key, "_ns") ? PS_PER_NS : PS_PER_S);
    return field(object, key) ? llround(json_object_get_double(field(object, key)) * unit_ps)
                              : NO_TIME;
}

/* Both objects then share the value. */
static inline void field_copy(json_object *to, const char *key, json_object *value)
{
    json_object_object_add(to, key, json_object_get(value));
}

static inline size_t item_count(json_object *array)
{
    return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

static inline json_object *item_at(json_object *array, size_t index)
{
    return index < item_count(array) ? json_object_array_get_idx(array, index) : NULL;
}

#define FOR_EACH_ITEM(item, array)                                                  \
    for (size_t item##_index = 0; item##_index < item_count(array); item##_index++) \
        for (json_object * (item) = item_at(array, item##_index); (item); (item) = NULL)

/* The first item that has this text under the key, or NULL. */
static inline json_object *item_with(json_object *array, const char *key, const char *text)
{
    FOR_EACH_ITEM (item, array) {
        if (field_is(item, key, text)) {
            return item;
        }
    }
    return NULL;
}
