#include "host/bench/emulated/image/formats.h"

#include <isa-l/crc.h>
#include <string.h>

#include "host/base/files.h"

#define CHECKED_BOOT_BYTES 252
#define DESCRIBED_BYTES 4096 /* an RP2350 image describes itself this close to its start */
#define BLOCK_MARKER 0xFFFFDED3U
#define IMAGE_TYPE_ITEM 0x42U
#define CHIP_SHIFT 28

static int by_address(const void *a, const void *b, void *unused)
{
    (void)unused;
    return (a > b) - (a < b);
}

static const uint8_t *page_at(const struct image *image, uint32_t address)
{
    return g_tree_lookup(image->pages, GUINT_TO_POINTER(address));
}

static uint32_t image_word(const struct image *image, uint32_t address)
{
    const uint8_t *page = page_at(image, address - address % IMAGE_PAGE_BYTES);
    return page ? word_at(page + address % IMAGE_PAGE_BYTES) : 0;
}

static bool is_for_rp2350(const struct image *image, uint32_t start)
{
    for (uint32_t at = start; at < start + DESCRIBED_BYTES; at += 4) {
        uint32_t item = image_word(image, at + 4);
        if (image_word(image, at) == BLOCK_MARKER && (item & 0x7F) == IMAGE_TYPE_ITEM &&
            (item >> CHIP_SHIFT & 7) == 1) {
            return true;
        }
    }
    return false;
}

/* The ROM starts nothing from flash unless the first page ends with its own CRC. */
static bool check_start(struct image *image, GError **error)
{
    GTreeNode *lowest = g_tree_node_first(image->pages);
    if (!lowest) {
        return input_error(error, "it holds no program; give the linked program, with its code");
    }
    uint32_t start = GPOINTER_TO_UINT(g_tree_node_key(lowest));
    const uint8_t *first = g_tree_node_value(lowest);
    if (start == FLASH_ADDRESS &&
        ~crc32_ieee(0, first, CHECKED_BOOT_BYTES) == word_at(first + CHECKED_BOOT_BYTES)) {
        image->entry = 0;
        return true;
    }
    if (is_for_rp2350(image, start)) {
        return input_error(error, "it is built for the RP2350; %s", BUILD_FOR_RP2040);
    }
    if (start >= RAM_ADDRESS) {
        return image->entry - RAM_ADDRESS < RAM_BYTES ||
               input_error(error, "it lies in RAM, but starts elsewhere; %s", BUILD_FOR_RP2040);
    }
    return input_error(
        error,
        "it has no second-stage bootloader at the start of flash, so an RP2040 would "
        "not start it; %s, and without a bootloader's offset",
        BUILD_FOR_RP2040);
}

static bool starts_with(GBytes *file, const char *magic)
{
    return g_bytes_get_size(file) >= strlen(magic) &&
           memcmp(g_bytes_get_data(file, NULL), magic, strlen(magic)) == 0;
}

struct image *image_parse(GBytes *file, GError **error)
{
    g_autoptr(image_t) image = g_new0(struct image, 1);
    image->pages = g_tree_new_full(by_address, NULL, NULL, g_free);
    bool read = starts_with(file, "\177ELF") ? elf_read(file, image, error)
                : starts_with(file, "UF2\n")
                    ? uf2_read(file, image, error)
                    : input_error(error, "it is neither an ELF nor a UF2 file; give the build's "
                                         ".elf, which also has the source lines");
    return read && check_start(image, error) ? g_steal_pointer(&image) : NULL;
}

struct image *image_load(const char *path, GError **error)
{
    g_autoptr(GBytes) file = file_read(path, IMAGE_MAX_FILE_BYTES, error);
    struct image *image = file ? image_parse(file, error) : NULL;
    if (file && !image) {
        g_prefix_error(error, "%s: ", path);
    }
    return image;
}

void image_free(struct image *image)
{
    if (image) {
        g_tree_unref(image->pages);
        g_free(image);
    }
}

static bool holds_all_of(const struct image *image, const struct image *part)
{
    for (GTreeNode *node = g_tree_node_first(part->pages); node; node = g_tree_node_next(node)) {
        const uint8_t *page = g_tree_lookup(image->pages, g_tree_node_key(node));
        if (!page || memcmp(page, g_tree_node_value(node), IMAGE_PAGE_BYTES) != 0) {
            return false;
        }
    }
    return true;
}

char *image_find_elf(const struct image *image, const char *path)
{
    const char *ending = strrchr(path, '.');
    if (image->is_elf || !ending) {
        return image->is_elf ? g_strdup(path) : NULL;
    }
    g_autofree char *beside = g_strdup_printf("%.*s.elf", (int)(ending - path), path);
    g_autoptr(image_t) other = image_load(beside, NULL);
    return other && other->is_elf && holds_all_of(image, other) ? g_steal_pointer(&beside) : NULL;
}
