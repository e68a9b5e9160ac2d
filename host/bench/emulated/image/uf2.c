#include "host/bench/emulated/image/formats.h"

#define BLOCK_BYTES 512
#define PAYLOAD_ROOM 476
#define FIRST_MAGIC 0x0A324655U
#define SECOND_MAGIC 0x9E5D5157U
#define LAST_MAGIC 0x0AB16F30U
#define NOT_FOR_FLASH 0x0001U
#define HAS_FAMILY 0x2000U
#define RP2040_FAMILY 0xE48BFF56U

enum offset {
    AT_SECOND_MAGIC = 4,
    AT_FLAGS = 8,
    AT_ADDRESS = 12,
    AT_SIZE = 16,
    AT_BLOCK_COUNT = 24,
    AT_FAMILY = 28,
    AT_PAYLOAD = 32,
    AT_LAST_MAGIC = 508
};

static bool refuse_family(uint32_t family, GError **error)
{
    if (family > RP2040_FAMILY && family <= RP2040_FAMILY + 5) {
        return input_error(error, "it is built for the RP2350; %s", BUILD_FOR_RP2040);
    }
    return input_error(error, "it is built for another chip, of UF2 family 0x%08x; %s", family,
                       BUILD_FOR_RP2040);
}

/* As the boot ROM does, this passes over other chips' blocks: one file may serve several. */
bool uf2_read(GBytes *file, struct image *image, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file, &size);
    uint32_t other_family = 0;
    uint32_t taken = 0;
    uint32_t promised = 0;
    for (size_t offset = 0; offset < size; offset += BLOCK_BYTES) {
        const uint8_t *block = bytes + offset;
        if (size - offset < BLOCK_BYTES || word_at(block) != FIRST_MAGIC ||
            word_at(block + AT_SECOND_MAGIC) != SECOND_MAGIC ||
            word_at(block + AT_LAST_MAGIC) != LAST_MAGIC ||
            word_at(block + AT_SIZE) > PAYLOAD_ROOM) {
            return input_error(error, "UF2 block %zu is cut short or damaged; copy the file again",
                               offset / BLOCK_BYTES);
        }
        uint32_t flags = word_at(block + AT_FLAGS);
        uint32_t family = flags & HAS_FAMILY ? word_at(block + AT_FAMILY) : 0;
        if (family != RP2040_FAMILY) {
            other_family = family;
            continue;
        }
        taken++;
        promised = MAX(promised, word_at(block + AT_BLOCK_COUNT));
        if (!(flags & NOT_FOR_FLASH) &&
            !image_put(image, word_at(block + AT_ADDRESS), block + AT_PAYLOAD,
                       word_at(block + AT_SIZE), error)) {
            return false;
        }
    }
    if (taken == 0) {
        return refuse_family(other_family, error);
    }
    GTreeNode *lowest = g_tree_node_first(image->pages);
    image->entry = lowest ? GPOINTER_TO_UINT(g_tree_node_key(lowest)) : 0;
    return taken >= promised ||
           input_error(error, "it is cut short, with %u of its %u UF2 blocks; copy it again", taken,
                       promised);
}
