/* The USB drive that a Pico's bootloader shows. A UF2 file that is copied to it is flashed. */
#pragma once

#include "host/base/error.h"

/* Its folder, mounted through udisksctl if need be; or NULL, with no error if there is none yet. */
char *boot_drive_find(GError **error);

bool boot_drive_write(const char *folder, const char *image_path, GError **error);
