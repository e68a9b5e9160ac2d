/* Captures are named after their contents, so a night that repeats the last takes no more room. */
#include <errno.h>
#include <string.h>

#include "host/base/files.h"
#include "host/store/sql.h"

/* Even over a file of that name, which mends one that was damaged. */
static bool write_kept(const char *path, GBytes *contents, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GError) cause = NULL;
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        return bench_error(error, "%s: cannot be made: %s", folder, g_strerror(errno));
    }
    return file_write(path, g_bytes_get_data(contents, NULL), g_bytes_get_size(contents), &cause) ||
           bench_error(error, "%s", cause->message);
}

static char *keep(const struct store *store, GBytes *contents, const char *extension,
                  GError **error)
{
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, contents);
    g_autofree char *name = g_strconcat(sha256, extension, NULL);
    g_autofree char *path = g_build_filename(store->folder, "captures", name, NULL);
    return write_kept(path, contents, error) ? g_steal_pointer(&path) : NULL;
}

static GBytes *map_file(const char *path, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, false, error);
    return file ? g_mapped_file_get_bytes(file) : NULL;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static GPtrArray *channel_file_names(const char *folder, GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, error);
    if (!listing) {
        return NULL;
    }
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (const char *name = g_dir_read_name(listing); name; name = g_dir_read_name(listing)) {
        if (g_str_has_prefix(name, "digital")) {
            g_ptr_array_add(names, g_strdup(name));
        }
    }
    g_ptr_array_sort(names, compare_names);
    return names;
}

/* A folder's hash is that of the lines which `sha256sum digital*` prints in it. */
static char *keep_folder(const struct store *store, const char *folder, GError **error)
{
    g_autoptr(GPtrArray) names = channel_file_names(folder, error);
    if (!names) {
        return NULL;
    }
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GString) sums = g_string_new(NULL);
    for (size_t i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(folder, names->pdata[i], NULL);
        GBytes *contents = map_file(path, error);
        if (!contents) {
            return NULL;
        }
        g_ptr_array_add(files, contents);
        g_autofree char *sum = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, contents);
        g_string_append_printf(sums, "%s  %s\n", sum, (const char *)names->pdata[i]);
    }
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, sums->str, -1);
    g_autofree char *kept = g_build_filename(store->folder, "captures", sha256, NULL);
    for (size_t i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(kept, names->pdata[i], NULL);
        if (!write_kept(path, files->pdata[i], error)) {
            return NULL;
        }
    }
    return g_steal_pointer(&kept);
}

char *store_save_capture(const struct store *store, GBytes *sigrok_file, GError **error)
{
    return keep(store, sigrok_file, ".sr", error);
}

char *store_copy_capture(const struct store *store, const char *path, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
        return keep_folder(store, path, error);
    }
    g_autoptr(GBytes) contents = map_file(path, error);
    g_autofree char *name = g_path_get_basename(path);
    const char *extension = strrchr(name, '.');
    return contents ? keep(store, contents, extension ? extension : "", error) : NULL;
}
