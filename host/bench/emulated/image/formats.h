/* What the readers of the two formats have in common. */
#pragma once

#include "host/bench/emulated/image/image.h"

#define FLASH_ADDRESS 0x10000000U
#define FLASH_BYTES (16U * 1024 * 1024)
#define RAM_ADDRESS 0x20000000U
#define RAM_BYTES (264U * 1024)

#define BUILD_FOR_RP2040 "build it for the RP2040, as with PICO_BOARD=pico"

bool elf_read(GBytes *file, struct image *image, GError **error);
bool uf2_read(GBytes *file, struct image *image, GError **error);

/* Fails for a place where the RP2040 has neither flash nor RAM. */
bool image_put(struct image *image, uint32_t address, const uint8_t *bytes, size_t size,
               GError **error);

static inline uint32_t word_at(const uint8_t *bytes)
{
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}
