#include "host/base/files.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <sys/stat.h>

#define MAX_OPEN_FOLDERS 8

/* Reads piece by piece, since a pipe or a device does not say how long it is. */
static bool read_up_to(FILE *file, GByteArray *contents, size_t max_bytes)
{
    uint8_t piece[65536];
    size_t size = sizeof piece;
    while (size == sizeof piece && contents->len <= max_bytes) {
        size = fread(piece, 1, sizeof piece, file);
        g_byte_array_append(contents, piece, (guint)size);
    }
    return !ferror(file);
}

GBytes *file_read(const char *path, size_t max_bytes, GError **error)
{
    g_autoptr(GByteArray) contents = g_byte_array_new();
    FILE *file = fopen(path, "rbe");
    bool read = file && read_up_to(file, contents, max_bytes);
    int cause = errno;
    if (file) {
        fclose(file);
    }
    if (!read) {
        error_set(error, EXIT_BAD_INPUT, "%s: cannot be read: %s", path, g_strerror(cause));
        return NULL;
    }
    if (contents->len > max_bytes) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: larger than the limit of %zu KiB; is it the right file?", path,
                  max_bytes / 1024);
        return NULL;
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&contents));
}

bool file_write(const char *path, const void *data, size_t size, GError **error)
{
    /* Renaming over /dev/stdout or a link would replace it instead of writing to it. */
    struct stat status;
    bool special = lstat(path, &status) == 0 && !S_ISREG(status.st_mode);
    if (special) {
        FILE *file = fopen(path, "wbe");
        bool written = file && fwrite(data, 1, size, file) == size;
        written = (file && fclose(file) == 0) && written;
        return written || input_error(error, "%s: cannot be written: %s", path, g_strerror(errno));
    }
    g_autoptr(GError) cause = NULL;
    GFileSetContentsFlags flags = G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
    return g_file_set_contents_full(path, data, (gssize)size, flags, 0666, &cause) ||
           input_error(error, "%s: cannot be written: %s", path, cause->message);
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts;
    (void)kind;
    (void)place;
    return remove(path);
}

void folder_remove(const char *path)
{
    nftw(path, remove_entry, MAX_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

/* The programs lie in PREFIX/bin and PREFIX/libexec/panelrig, in the build tree as when installed.
 */
static char *install_prefix(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program ? program : ".");
    const char *up = g_str_has_suffix(folder, "/libexec/panelrig") ? "../.." : "..";
    return g_canonicalize_filename(up, folder);
}

char *shared_file_path(const char *relative_path)
{
    g_autofree char *prefix = install_prefix();
    return g_build_filename(prefix, "share", "panelrig", relative_path, NULL);
}

char *helper_program_path(const char *name)
{
    g_autofree char *prefix = install_prefix();
    return g_build_filename(prefix, "libexec", "panelrig", name, NULL);
}
