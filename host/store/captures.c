/* Captures are named after their contents, so a night that repeats the last takes no more room. */
#include <errno.h>
#include <string.h>

#include "host/store/sql.h"
#include "host/support/files.h"

static char *keep(const struct store *store, GBytes *contents, const char *extension,
                  GError **error)
{
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, contents);
    g_autofree char *folder = g_build_filename(store->folder, "captures", NULL);
    g_autofree char *path = g_strconcat(folder, G_DIR_SEPARATOR_S, sha256, extension, NULL);
    g_autoptr(GError) cause = NULL;
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        error_set(error, EXIT_BENCH_ERROR, "%s: cannot be made: %s", folder, g_strerror(errno));
        return NULL;
    }
    /* Even over a file of that name, which mends one that was damaged. */
    if (!file_write(path, g_bytes_get_data(contents, NULL), g_bytes_get_size(contents), &cause)) {
        error_set(error, EXIT_BENCH_ERROR, "%s", cause->message);
        return NULL;
    }
    return g_steal_pointer(&path);
}

char *store_save_capture(const struct store *store, GBytes *sigrok_file, GError **error)
{
    return keep(store, sigrok_file, ".sr", error);
}

char *store_copy_capture(const struct store *store, const char *path, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, false, error);
    if (!file) {
        return NULL;
    }
    g_autoptr(GBytes) contents = g_mapped_file_get_bytes(file);
    g_autofree char *name = g_path_get_basename(path);
    const char *extension = strrchr(name, '.');
    return keep(store, contents, extension ? extension : "", error);
}
