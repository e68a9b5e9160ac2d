#include "host/bench/emulated/image/formats.h"

#include <string.h>

#define STM32_FLASH_ADDRESS 0x08000000U

static bool fits(uint32_t address, size_t size, uint32_t start, uint32_t room)
{
    return address >= start && size <= room && address - start <= room - size;
}

bool image_put(struct image *image, uint32_t address, const uint8_t *bytes, size_t size,
               GError **error)
{
    if (!fits(address, size, FLASH_ADDRESS, FLASH_BYTES) &&
        !fits(address, size, RAM_ADDRESS, RAM_BYTES)) {
        return input_error(
            error, "it loads %zu bytes at 0x%08x, where the RP2040 has no memory%s; %s", size,
            address,
            address >> 24 == STM32_FLASH_ADDRESS >> 24 ? " and an STM32 has its flash" : "",
            BUILD_FOR_RP2040);
    }
    for (size_t done = 0, part = 0; done < size; done += part) {
        uint32_t offset = (address + done) % IMAGE_PAGE_BYTES;
        void *key = GUINT_TO_POINTER(address + done - offset);
        uint8_t *page = g_tree_lookup(image->pages, key);
        if (!page) {
            page = g_malloc0(IMAGE_PAGE_BYTES);
            g_tree_insert(image->pages, key, page);
        }
        part = MIN(size - done, IMAGE_PAGE_BYTES - offset);
        memcpy(page + offset, bytes + done, part);
    }
    return true;
}
