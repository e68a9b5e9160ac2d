/*
 * Most rows of a table are the row before with another time and a level or two flipped. Comparing
 * them eight bytes at a time is far quicker than cutting them into cells.
 */
#pragma once

#include "host/judge/capture/digits.h"
#include "host/judge/capture/formats/csv.h"

#define PATTERN_BYTES 256

/* The part of a row behind its time. */
struct row_pattern {
    size_t size; /* 0 if the row can be no pattern */
    uint64_t words[PATTERN_BYTES / 8];
    uint64_t used_bits[PATTERN_BYTES / 8];
    uint64_t level_bits[PATTERN_BYTES / 8]; /* those that turn a cell of '0' into '1' */
    uint8_t column_at[PATTERN_BYTES];
};

struct flipped_columns {
    int count;
    uint8_t of[MAX_CELLS];
};

void row_pattern_take(struct row_pattern *pattern, const char *line,
                      const struct csv_layout *layout);

/* Returns the start of the next row, or NULL with the pattern unchanged if this does not fit it. */
static inline const char *row_pattern_follow(struct row_pattern *pattern, const char *text,
                                             struct flipped_columns *flipped)
{
    size_t word_count = (pattern->size + 7) / 8;
    const char *end = text + pattern->size;
    end += *end == '\r';
    uint64_t misfit = *end != '\n';
    for (size_t i = 0; i < word_count; i++) {
        misfit |= (eight_bytes_at(text + 8 * i) ^ pattern->words[i]) & pattern->used_bits[i] &
                  ~pattern->level_bits[i];
    }
    if (misfit) {
        return NULL;
    }
    flipped->count = 0;
    for (size_t i = 0; i < word_count; i++) {
        uint64_t bits = (eight_bytes_at(text + 8 * i) ^ pattern->words[i]) & pattern->level_bits[i];
        pattern->words[i] ^= bits;
        for (; bits; bits &= bits - 1) {
            flipped->of[flipped->count++] = pattern->column_at[8 * i + __builtin_ctzll(bits) / 8];
        }
    }
    return end + 1;
}
