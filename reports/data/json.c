#include "reports/data/json.h"

#include <string.h>

#include <math.h>

json_object *json_new_document(void)
{
    json_object *document = json_object_new_object();
    json_set_integer(document, "schema", JSON_SCHEMA_VERSION);
    return document;
}

static json_object *new_text(const char *text)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    return valid ? json_object_new_string(valid) : NULL;
}

void json_set_text(json_object *object, const char *key, const char *text)
{
    json_object_object_add(object, key, new_text(text));
}

void json_set_integer(json_object *object, const char *key, int64_t value)
{
    json_object_object_add(object, key, json_object_new_int64(value));
}

void json_set_flag(json_object *object, const char *key, bool value)
{
    json_object_object_add(object, key, json_object_new_boolean(value));
}

/* Fifteen digits keep every picosecond of a quarter of an hour, and show no binary residue. */
void json_set_number(json_object *object, const char *key, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(text, sizeof text, "%.15g", value);
    json_object_object_add(object, key,
                           isfinite(value) ? json_object_new_double_s(value, text) : NULL);
}

void json_set_ns(json_object *object, const char *key, int64_t time_ps)
{
    json_set_number(object, key, time_ps == NO_TIME ? NAN : (double)time_ps / PS_PER_NS);
}

void json_set_seconds(json_object *object, const char *key, int64_t time_ps)
{
    json_set_number(object, key, time_ps == NO_TIME ? NAN : (double)time_ps / PS_PER_S);
}

void json_set_bytes(json_object *object, const char *key, const void *data, size_t size)
{
    g_autofree char *text = g_base64_encode(data, size);
    json_set_text(object, key, text);
}

json_object *json_add_array(json_object *object, const char *key)
{
    json_object *child = json_object_new_array();
    json_object_object_add(object, key, child);
    return child;
}

json_object *json_add_object(json_object *object, const char *key)
{
    json_object *child = json_object_new_object();
    json_object_object_add(object, key, child);
    return child;
}

json_object *json_append_object(json_object *array)
{
    json_object *child = json_object_new_object();
    json_object_array_add(array, child);
    return child;
}

void json_append_text(json_object *array, const char *text)
{
    json_object_array_add(array, new_text(text));
}

const char *json_text(json_object *object, const char *key)
{
    return json_object_get_string(json_object_object_get(object, key));
}

int64_t json_integer(json_object *object, const char *key)
{
    return json_object_get_int64(json_object_object_get(object, key));
}

GBytes *json_bytes(json_object *object, const char *key)
{
    const char *text = json_text(object, key);
    gsize size = 0;
    guchar *data = g_base64_decode(text ? text : "", &size);
    return g_bytes_new_take(data, size);
}

bool json_copy_bytes(json_object *object, const char *key, void *to, size_t size)
{
    g_autoptr(GBytes) bytes = json_bytes(object, key);
    bool fits = g_bytes_get_size(bytes) == size;
    if (fits) {
        memcpy(to, g_bytes_get_data(bytes, NULL), size);
    }
    return fits;
}

char *json_pretty(json_object *document)
{
    int style = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE;
    return g_strconcat(json_object_to_json_string_ext(document, style), "\n", NULL);
}
