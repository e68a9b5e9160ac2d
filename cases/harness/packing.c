#include "cases/harness/packing.h"

#include <string.h>

#include "cases/harness/context.h"
#include "host/bench/program.h"

/* The runner adds the module, its settings, and any planted fault. */
#define ROOM_FOR_A_CASE (LINK_WORKSPACE_SIZE - 3 * 1024)

/* A shorter copy takes no less room than its words. */
#define SHORTEST_COPY_WORDS 3
#define SMALLEST_PACKED_BYTES 4096

/* Whole pages of 8 rows, which suits every pixel format. */
#define BAND_STEP_ROWS 8

static void add_run(GByteArray *packed, const uint32_t *literals, struct link_packed_run run)
{
    g_byte_array_append(packed, (const uint8_t *)&run, sizeof run);
    g_byte_array_append(packed, (const uint8_t *)literals, run.literal_count * sizeof *literals);
}

static size_t matching_words(const uint32_t *words, size_t earlier, size_t at, size_t count)
{
    size_t length = 0;
    while (at + length < count && words[earlier + length] == words[at + length]) {
        length++;
    }
    return length;
}

/* Greedy: each place is compared with the last one where its word stood. A band is under 64 Ki
 * words. */
static void add_runs(GByteArray *packed, const uint8_t *pixels, size_t size)
{
    size_t count = (size + 3) / 4;
    g_autofree uint32_t *words = memcpy(g_new0(uint32_t, count), pixels, size);
    g_autoptr(GHashTable) last_places = g_hash_table_new(g_int_hash, g_int_equal);
    size_t literals_from = 0;
    for (size_t at = 0; at < count; at++) {
        const uint32_t *earlier = g_hash_table_lookup(last_places, &words[at]);
        g_hash_table_add(last_places, &words[at]);
        size_t length = earlier && at >= literals_from
                            ? matching_words(words, (size_t)(earlier - words), at, count)
                            : 0;
        if (length >= SHORTEST_COPY_WORDS) {
            add_run(packed, words + literals_from,
                    (struct link_packed_run){(uint16_t)(at - literals_from), (uint16_t)length,
                                             (uint32_t)(&words[at] - earlier)});
            literals_from = at + length;
        }
    }
    add_run(packed, words + literals_from,
            (struct link_packed_run){(uint16_t)(count - literals_from)});
}

struct packer {
    GByteArray *steps;
    size_t band_limit;   /* in bytes */
    size_t largest_band; /* that was made */
    bool cut_a_frame;
};

static void add_bands(struct packer *packer, struct link_area area, const uint8_t *pixels,
                      bool is_frame)
{
    bool in_pages = case_context.module->controller->pixel_format == PIXELS_PAGES;
    size_t step_bytes = BAND_STEP_ROWS * (size_t)area.pixel_bytes / area.height;
    step_bytes = in_pages ? area.width : step_bytes;
    size_t steps = MAX(packer->band_limit / step_bytes, 1);
    bool whole = area.pixel_bytes <= packer->band_limit;
    packer->cut_a_frame |= is_frame && !whole;
    while (area.height > 0) {
        struct link_area band = area;
        if (area.pixel_bytes > packer->band_limit && area.height > steps * BAND_STEP_ROWS) {
            band.height = (uint16_t)(steps * BAND_STEP_ROWS);
            band.pixel_bytes = (uint32_t)(steps * step_bytes);
        }
        g_autoptr(GByteArray) payload = g_byte_array_new();
        g_byte_array_append(payload, (const uint8_t *)&band, sizeof band);
        add_runs(payload, pixels, band.pixel_bytes);
        program_add(packer->steps, STEP_DRAW_PACKED, is_frame && whole, payload->data,
                    payload->len);
        packer->largest_band = MAX(packer->largest_band, band.pixel_bytes);
        pixels += band.pixel_bytes;
        area.y += band.height;
        area.height -= band.height;
        area.pixel_bytes -= band.pixel_bytes;
    }
}

static struct packer packed_steps(const GByteArray *steps, size_t band_limit)
{
    const struct module_spec *module = case_context.module;
    struct packer packer = {g_byte_array_new(), band_limit};
    const struct link_step *step = NULL;
    for (size_t offset = 0; (step = program_next_step(steps, &offset));) {
        const struct link_area *area = (const struct link_area *)(step + 1);
        bool is_large = step->size >= SMALLEST_PACKED_BYTES;
        if (is_large && step->type == STEP_DRAW_FRAME) {
            struct link_area glass = {0, 0, (uint16_t)module->width, (uint16_t)module->height,
                                      step->size};
            add_bands(&packer, glass, (const uint8_t *)(step + 1), true);
        } else if (is_large && step->type == STEP_DRAW_AREA) {
            add_bands(&packer, *area, (const uint8_t *)(area + 1), false);
        } else {
            program_add(packer.steps, step->type, step->argument, step + 1, step->size);
        }
    }
    return packer;
}

bool packing_fit(GByteArray **steps, size_t output_size)
{
    if ((*steps)->len + output_size <= ROOM_FOR_A_CASE) {
        return true;
    }
    /* Smaller bands need less room to unpack in, but pack worse, and each costs a pause. */
    for (size_t limit = ROOM_FOR_A_CASE; limit >= SMALLEST_PACKED_BYTES; limit -= limit / 8) {
        struct packer packer = packed_steps(*steps, limit);
        if (packer.steps->len + output_size + packer.largest_band <= ROOM_FOR_A_CASE) {
            g_byte_array_unref(*steps);
            *steps = packer.steps;
            return !packer.cut_a_frame || case_context.operations & CAN_DRAW_AREA;
        }
        g_byte_array_unref(packer.steps);
    }
    return true;
}
