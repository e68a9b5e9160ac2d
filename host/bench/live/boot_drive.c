#include "host/bench/live/boot_drive.h"

#include <errno.h>
#include <fcntl.h>
#include <mntent.h>
#include <string.h>
#include <unistd.h>

#include "host/base/files.h"
#include "host/bench/firmware_image.h"

#define BOARD_NAME "RPI-RP2"
#define DEVICE_PATH "/dev/disk/by-label/" BOARD_NAME

static bool is_boot_drive(const char *folder)
{
    const size_t longest_info = 4096;
    g_autofree char *path = g_build_filename(folder, "INFO_UF2.TXT", NULL);
    g_autoptr(GBytes) info = file_read(path, longest_info, NULL);
    return info && g_bytes_get_size(info) > 0 &&
           memmem(g_bytes_get_data(info, NULL), g_bytes_get_size(info), BOARD_NAME,
                  strlen(BOARD_NAME));
}

static GPtrArray *mounted_drives(void)
{
    GPtrArray *folders = g_ptr_array_new_with_free_func(g_free);
    FILE *table = setmntent("/proc/self/mounts", "re");
    for (const struct mntent *entry; table && (entry = getmntent(table));) {
        if (strcmp(entry->mnt_type, "vfat") == 0 && is_boot_drive(entry->mnt_dir)) {
            g_ptr_array_add(folders, g_strdup(entry->mnt_dir));
        }
    }
    if (table) {
        endmntent(table);
    }
    return folders;
}

char *boot_drive_find(GError **error)
{
    g_autoptr(GPtrArray) folders = mounted_drives();
    if (folders->len > 1) {
        error_set(error, EXIT_BENCH_ERROR,
                  "several Picos wait for firmware; name one with --drive");
        return NULL;
    }
    if (folders->len == 0 && g_file_test(DEVICE_PATH, G_FILE_TEST_EXISTS)) {
        const char *device = DEVICE_PATH;
        const char *mount[] = {"udisksctl", "mount", "--no-user-interaction", "-b", device, NULL};
        g_spawn_sync(NULL, (char **)mount, NULL,
                     G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                     NULL, NULL, NULL, NULL, NULL, NULL);
    }
    return folders->len ? g_ptr_array_steal_index(folders, 0) : NULL;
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
