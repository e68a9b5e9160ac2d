#include "host/bench/live/boot_drive.h"

#include <errno.h>
#include <fcntl.h>
#include <mntent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/files.h"
#include "host/bench/firmware_image.h"
#include "host/bench/live/usb_tree.h"

#define BOARD_NAME "RPI-RP2"
#define BOOTLOADER_PRODUCT 0x0003
#define BLOCK_DEVICES "class/block"

static bool is_boot_drive(const char *folder)
{
    const size_t longest_info = 4096;
    g_autofree char *path = g_build_filename(folder, "INFO_UF2.TXT", NULL);
    g_autoptr(GBytes) info = file_read(path, longest_info, NULL);
    return info && g_bytes_get_size(info) > 0 &&
           memmem(g_bytes_get_data(info, NULL), g_bytes_get_size(info), BOARD_NAME,
                  strlen(BOARD_NAME));
}

static void clear_drive(void *data)
{
    struct boot_drive *drive = data;
    g_free(drive->device);
    g_free(drive->place);
    g_free(drive->folder);
}

static void add_devices(GArray *drives, const char *sysfs)
{
    g_auto(GStrv) names = sysfs_names(sysfs, BLOCK_DEVICES);
    for (char **name = names; *name; name++) {
        g_autofree char *mark = g_build_filename(sysfs, BLOCK_DEVICES, *name, "partition", NULL);
        struct usb_device usb = usb_device_behind(sysfs, BLOCK_DEVICES, *name);
        if (usb.vendor == RASPBERRY_PI_VENDOR && usb.product == BOOTLOADER_PRODUCT &&
            g_file_test(mark, G_FILE_TEST_EXISTS)) {
            struct boot_drive drive = {g_strconcat("/dev/", *name, NULL), g_strdup(usb.place)};
            g_array_append_val(drives, drive);
        }
        g_free(usb.place);
    }
}

/* A folder joins the device that it is mounted from, or else is a drive of its own. */
static void add_folder(GArray *drives, const char *device, const char *folder)
{
    char *path = realpath(folder, NULL);
    for (size_t i = 0; i < drives->len; i++) {
        struct boot_drive *drive = &g_array_index(drives, struct boot_drive, i);
        if (g_strcmp0(drive->folder, path) == 0 ||
            (device && g_strcmp0(drive->device, device) == 0)) {
            g_free(drive->folder);
            drive->folder = path;
            return;
        }
    }
    struct boot_drive drive = {.folder = path};
    g_array_append_val(drives, drive);
}

GArray *boot_drives_find(const char *sysfs, const char *mount_table, const char *named)
{
    GArray *drives = g_array_new(false, false, sizeof(struct boot_drive));
    g_array_set_clear_func(drives, clear_drive);
    bool named_is_there = named && is_boot_drive(named); /* first, since it may mount itself */
    add_devices(drives, sysfs);
    FILE *table = setmntent(mount_table, "re");
    for (const struct mntent *entry; table && (entry = getmntent(table));) {
        if (strcmp(entry->mnt_type, "vfat") == 0 && is_boot_drive(entry->mnt_dir)) {
            add_folder(drives, entry->mnt_fsname, entry->mnt_dir);
        }
    }
    if (table) {
        endmntent(table);
    }
    if (named_is_there) {
        add_folder(drives, NULL, named);
    }
    return drives;
}

void boot_drive_mount(const struct boot_drive *drive)
{
    const char *mount[] = {"udisksctl", "mount",       "--no-user-interaction",
                           "-b",        drive->device, NULL};
    g_spawn_sync(NULL, (char **)mount, NULL,
                 G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                 NULL, NULL, NULL, NULL, NULL, NULL);
}

/*
 * The Pico resets as the last block arrives, so there is no renaming, and the flush may fail
 * though all went well. The caller asks the new firmware for its build.
 */
bool boot_drive_write(const char *folder, const char *image_path, GError **error)
{
    if (!is_boot_drive(folder)) {
        return input_error(
            error, "%s: not a Pico's boot drive; it has no INFO_UF2.TXT for " BOARD_NAME, folder);
    }
    g_autoptr(GBytes) image = file_read(image_path, FIRMWARE_MAX_BYTES, error);
    if (!image) {
        return false;
    }
    g_autofree char *path = g_build_filename(folder, "panelrig-fw.uf2", NULL);
    size_t size = g_bytes_get_size(image);
    int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    bool written = file >= 0 && write(file, g_bytes_get_data(image, NULL), size) == (ssize_t)size;
    int cause = errno;
    if (file >= 0) {
        fsync(file);
        close(file);
    }
    return written || bench_error(error, "%s: cannot be written: %s", path, g_strerror(cause));
}
