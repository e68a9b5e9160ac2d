#include "host/judge/capture/formats/csv_pattern.h"

static void mark_levels(struct row_pattern *pattern, const char *text,
                        const struct csv_layout *layout)
{
    const char separators[] = {layout->separator, '\0'};
    size_t start = 0;
    for (int column = 0; column < layout->needed_count && start < pattern->size; column++) {
        size_t end = start + strcspn(text + start, separators);
        size_t place = start + strspn(text + start, " ");
        if (layout->columns[column].name && place + 1 == end && (text[place] | 1) == '1') {
            pattern->level_bits[place / 8] |= UINT64_C(1) << 8 * (place % 8);
            pattern->column_at[place] = (uint8_t)column;
        }
        start = end + 1;
    }
}

void row_pattern_take(struct row_pattern *pattern, const char *line,
                      const struct csv_layout *layout)
{
    const char *text = layout->time_column == 0 ? strchr(line, layout->separator) : line;
    bool simple =
        text && layout->time_column <= 0 && layout->separator != ' ' && !strchr(line, '"');
    size_t size = simple ? strlen(text) : 0;
    pattern->size = size <= PATTERN_BYTES ? size : 0;
    for (size_t done = 0; done < pattern->size; done += 8) {
        char bytes[8] = "";
        size_t count = MIN(size - done, sizeof bytes);
        memcpy(bytes, text + done, count);
        pattern->words[done / 8] = eight_bytes_at(bytes);
        pattern->used_bits[done / 8] = UINT64_MAX >> 8 * (sizeof bytes - count);
        pattern->level_bits[done / 8] = 0;
    }
    mark_levels(pattern, text, layout);
}
