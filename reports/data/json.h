/* Short ways to build and read JSON with json-c. */
#pragma once

#include <glib.h>
#include <json.h>

#include "decoders/core/basics.h"

#define JSON_SCHEMA_VERSION 1

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_object, json_object_put)

/* An object that holds the schema version, as every command's output does. */
json_object *json_new_document(void);

void json_set_text(json_object *object, const char *key, const char *text); /* NULL gives null */
void json_set_integer(json_object *object, const char *key, int64_t value);
void json_set_flag(json_object *object, const char *key, bool value);
void json_set_number(json_object *object, const char *key, double value); /* NAN gives null */
void json_set_ns(json_object *object, const char *key, int64_t time_ps);  /* NO_TIME gives null */
void json_set_seconds(json_object *object, const char *key, int64_t time_ps);
void json_set_bytes(json_object *object, const char *key, const void *data, size_t size);

/* These add an empty child, and return it. */
json_object *json_add_array(json_object *object, const char *key);
json_object *json_add_object(json_object *object, const char *key);
json_object *json_append_object(json_object *array);
void json_append_text(json_object *array, const char *text);

char *json_pretty(json_object *document); /* with a line end */

/* A missing key gives NULL, 0 or no bytes. */
const char *json_text(json_object *object, const char *key);
int64_t json_integer(json_object *object, const char *key);
GBytes *json_bytes(json_object *object, const char *key);

/* Copies the bytes only if there are just so many. */
bool json_copy_bytes(json_object *object, const char *key, void *to, size_t size);
