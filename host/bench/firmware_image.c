#include "host/bench/firmware_image.h"

#include <string.h>

#include "host/base/files.h"

#define UF2_BLOCK_BYTES 512
#define UF2_MAGIC "UF2\n"

char *firmware_image_find(const char *path, GError **error)
{
    g_autofree char *found =
        path ? g_canonicalize_filename(path, NULL) : shared_file_path("panelrig-fw.uf2");
    g_autoptr(GBytes) image = file_read(found, FIRMWARE_MAX_BYTES, error);
    if (!image) {
        return NULL;
    }
    size_t size = g_bytes_get_size(image);
    if (size == 0 || size % UF2_BLOCK_BYTES != 0 ||
        memcmp(g_bytes_get_data(image, NULL), UF2_MAGIC, strlen(UF2_MAGIC)) != 0) {
        error_set(error, EXIT_BAD_INPUT, "%s: no whole UF2 file; give the build's panelrig-fw.uf2",
                  found);
        return NULL;
    }
    return g_steal_pointer(&found);
}
