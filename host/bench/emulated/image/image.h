/* A program for the RP2040, from an ELF or a UF2 file, as the pages of memory that it fills. */
#pragma once

#include "host/base/error.h"

#define IMAGE_MAX_FILE_BYTES (256 * 1024 * 1024)
#define IMAGE_PAGE_BYTES 256

typedef struct image {
    GTree *pages;   /* from the address of each to its bytes */
    uint32_t entry; /* of a program that runs from RAM; 0 for one that boots from flash */
    bool is_elf;
} image_t;

/* Both refuse a program for any other chip, by that chip's name if it can be told. */
struct image *image_load(const char *path, GError **error);
struct image *image_parse(GBytes *file, GError **error);

void image_free(struct image *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(image_t, image_free)

/* The file itself if it is an ELF, or else the one beside it if that is of the same build. */
char *image_find_elf(const struct image *image, const char *path);
