/*
 * The USB drive that a Pico's bootloader shows. A UF2 file that is copied to it is flashed. The
 * bootloader does not know the Pico's serial number, so only its socket tells whose it is.
 */
#pragma once

#include "host/base/error.h"

#define MOUNT_TABLE "/proc/self/mounts"

/* Any part may be NULL: it is not mounted, or sysfs does not show it. */
struct boot_drive {
    char *device;
    char *place;
    char *folder;
};

/* Of struct boot_drive. `named` may be NULL, or is a folder to look in as well. */
GArray *boot_drives_find(const char *sysfs, const char *mount_table, const char *named);

/* Through udisksctl. Whether it worked shows in the next search. */
void boot_drive_mount(const struct boot_drive *drive);

bool boot_drive_write(const char *folder, const char *image_path, GError **error);
