/* A longest common subsequence. The store's limit on an init sequence bounds the table. */
#include "reports/compare/compare.h"

#define LINES_OF_CONTEXT 2

static bool same_line(json_object *before, size_t i, json_object *after, size_t k)
{
    return i < item_count(before) && k < item_count(after) &&
           json_object_equal(item_at(before, i), item_at(after, k));
}

static void add_line(GPtrArray *lines, char sign, json_object *line)
{
    g_ptr_array_add(lines, g_strdup_printf("%c %s", sign, json_object_get_string(line)));
}

static GPtrArray *signed_lines(json_object *before, json_object *after)
{
    size_t rows = item_count(before);
    size_t columns = item_count(after);
    size_t stride = columns + 1;
    g_autofree uint16_t *common = g_new0(uint16_t, (rows + 1) * stride); /* from i and k on */
    for (size_t i = rows; i-- > 0;) {
        for (size_t k = columns; k-- > 0;) {
            uint16_t *here = &common[i * stride + k];
            *here =
                same_line(before, i, after, k) ? here[stride + 1] + 1 : MAX(here[1], here[stride]);
        }
    }
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0, k = 0; i < rows || k < columns;) {
        const uint16_t *here = &common[i * stride + k];
        if (same_line(before, i, after, k)) {
            add_line(lines, ' ', item_at(before, i++));
            k++;
        } else if (k == columns || (i < rows && here[stride] >= here[1])) {
            add_line(lines, '-', item_at(before, i++));
        } else {
            add_line(lines, '+', item_at(after, k++));
        }
    }
    return lines;
}

static bool is_near_change(const GPtrArray *lines, size_t index)
{
    size_t end = MIN(index + LINES_OF_CONTEXT + 1, lines->len);
    for (size_t i = index - MIN(index, LINES_OF_CONTEXT); i < end; i++) {
        if (*(const char *)lines->pdata[i] != ' ') {
            return true;
        }
    }
    return false;
}

json_object *line_diff(json_object *before, json_object *after)
{
    g_autoptr(GPtrArray) lines = signed_lines(before, after);
    json_object *diff = json_object_new_array();
    for (size_t i = 0; i < lines->len; i++) {
        if (is_near_change(lines, i)) {
            json_append_text(diff, lines->pdata[i]);
        } else if (i == 0 || is_near_change(lines, i - 1)) {
            json_append_text(diff, "  ...");
        }
    }
    return diff;
}
