/* The ELF and UF2 loaders. The seeds choose which of the two is reached. */
#include "host/bench/emulated/image/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) file = g_bytes_new(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(image_t) image = image_parse(file, &error);
    g_assert(image ? !error && g_tree_nnodes(image->pages) > 0 : error != NULL);
    return 0;
}
