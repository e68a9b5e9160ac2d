/* The firmware as a UF2 file. */
#pragma once

#include "host/bench/link.h"

#define FIRMWARE_MAX_BYTES (32 * 1024 * 1024)

/* The given path, or the installed image for NULL, once it is known to be a UF2. */
char *firmware_image_find(const char *path, GError **error);
