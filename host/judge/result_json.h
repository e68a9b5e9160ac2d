/* A result in the JSON of `panelrig check`. */
#pragma once

#include "host/base/json.h"
#include "host/judge/capture/capture.h"
#include "host/judge/profile/profile.h"

json_object *result_to_json(const struct result *result, const struct profile *profile,
                            const struct capture *capture);

/* Adds "settings": each with its value, and whether that is assumed. */
void json_add_settings(json_object *object, const struct profile *profile);
void json_add_channels(json_object *object, const struct capture *capture,
                       const struct channel_map *map);
void json_add_notes(json_object *object, const char *key, const struct notes *notes);
void json_add_glass(json_object *object, struct glass glass);
