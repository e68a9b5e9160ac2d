/* Pictures as PNG, on libpng. */
#pragma once

#include "decoders/core/picture.h"
#include "host/base/error.h"

typedef struct picture picture_t;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(picture_t, picture_free)

GBytes *png_encode(const struct picture *picture);

/* Any kind of PNG, but only of this size. `name` is for the error message. */
struct picture *png_decode(GBytes *png, int width, int height, const char *name, GError **error);

bool png_save(const char *path, const struct picture *picture, GError **error);
struct picture *png_load(const char *path, int width, int height, GError **error);
