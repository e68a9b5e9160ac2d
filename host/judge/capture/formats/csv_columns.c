/* Tells a CSV file's levels from its buses, and both from remarks and voltages. */
#include "host/judge/capture/formats/csv.h"

#include "host/base/text.h"

#include <stdlib.h>
#include <string.h>

#define BUS_NAME "(^|[_ ])(d|db|data|bus)( *[[(](hex|bin|dec)[a-z]*[])])?$"
#define BITS_FROM_TO "(?:-[a-z]*|:|\\.\\.)"
#define RANGE_NAME "^[a-z_ ]+\\[?[0-9]{1,2}" BITS_FROM_TO "[0-9]{1,2}\\]?$"

/* How many of a column's cells are of each kind. */
struct cell_tally {
    int rows;
    int filled;
    int values;
    int marked;      /* with a base, as h3C is */
    int hexadecimal; /* without one, but with a letter or as 04 */
    int binary;      /* such as 00111100 or b0011 */
    bool starts_filled;
};

static void count_cell(struct cell_tally *tally, const char *cell)
{
    uint64_t value = 0;
    size_t size = strlen(cell);
    size_t bits = strspn(cell + (*cell == 'b'), "01");
    bool binary = bits + (*cell == 'b') == size && bits >= (*cell == 'b' ? 4 : 8);
    bool plain = strspn(cell, "0123456789abcdefABCDEF") == size;
    bool is_value = csv_parse_value(cell, 10, &value);
    bool hexadecimal = plain && (is_value ? size == 2 && *cell == '0' : size > 0 && size <= 4);
    tally->starts_filled |= tally->rows++ == 0 && size > 0;
    tally->filled += size > 0;
    tally->values += is_value || binary || hexadecimal;
    tally->marked += is_value && size > 1 && strpbrk(cell, "hHxXbB$");
    tally->hexadecimal += hexadecimal;
    tally->binary += binary;
}

static void count_cells(GPtrArray *lines, const struct csv_layout *layout,
                        struct cell_tally tallies[MAX_CELLS])
{
    for (size_t i = 0; i < lines->len; i++) {
        g_autofree char *line = g_strdup(lines->pdata[i]);
        struct csv_row row;
        csv_split(line, layout->separator, &row);
        for (int column = 0; column < layout->column_count && row.count > 1; column++) {
            count_cell(&tallies[column], column < row.count ? row.cells[column] : "");
        }
    }
}

/* A column of levels with a few spoilt or empty cells is still one, and is refused at those. */
static bool holds_levels(const char *name, struct cell_tally tally, const struct csv_layout *layout)
{
    if (layout->from_rigol) {
        return csv_matches("^D[0-9]", name);
    }
    return 2 * tally.values >= tally.rows || (tally.starts_filled && tally.values == tally.filled &&
                                              !csv_matches("remark|comment|note", name));
}

/* D15-D8 and DB[7:0] name their own bits. */
static void take_range(struct csv_column *column)
{
    g_autofree char *high = csv_find("([0-9]+)", column->name);
    g_autofree char *low = csv_find("([0-9]+)\\]?$", column->name);
    int first_bit = (int)strtol(low, NULL, 10);
    int width = (int)strtol(high, NULL, 10) - first_bit + 1;
    if (width > 1 && width <= 32) {
        column->first_bit = first_bit;
        column->least_width = width;
        column->name[strcspn(column->name, "[0123456789")] = '\0';
    }
}

static void describe(struct csv_column *column, struct cell_tally tally,
                     const struct csv_layout *layout)
{
    bool binary =
        (tally.binary > 0 && tally.binary == tally.values) || csv_matches("[[(]bin", column->name);
    bool hexadecimal = tally.hexadecimal > 0 || strcasestr(column->name, "hex");
    column->base = binary ? 2 : hexadecimal ? 16 : 10;
    column->first_bit = -1;
    if (csv_matches(RANGE_NAME, column->name)) {
        take_range(column);
    }
    bool looks_wide = 2 * (tally.marked + tally.binary + tally.hexadecimal) > tally.rows;
    column->may_be_word = layout->from_waveforms || column->least_width > 0 || looks_wide ||
                          csv_matches(BUS_NAME, column->name);
}

static void pass_over(struct csv_layout *layout, const char *name)
{
    g_autofree char *before = layout->passed_over;
    g_autofree char *printable = printable_text(name);
    layout->passed_over =
        g_strdup_printf("%s%s'%.40s'", before ? before : "", before ? ", " : "", printable);
}

int csv_classify_columns(const struct csv_row *names, GStrv listed, GPtrArray *lines,
                         struct csv_layout *layout)
{
    struct cell_tally tallies[MAX_CELLS] = {0};
    count_cells(lines, layout, tallies);
    int channels = 0;
    struct csv_column *last = NULL;
    layout->needed_count = layout->time_column + 1;
    for (int i = 0; i < layout->column_count; i++) {
        const char *name = names ? names->cells[i] : "logic";
        if (i == layout->time_column || !*name) {
            continue;
        }
        if (!holds_levels(name, tallies[i], layout)) {
            if (names && (tallies[i].filled > 0 || !layout->from_rigol)) {
                pass_over(layout, name);
            }
            continue;
        }
        if (g_ascii_strcasecmp(name, "logic") == 0) {
            name = listed && channels < (int)g_strv_length(listed) ? listed[channels] : NULL;
        }
        last = &layout->columns[i];
        last->name = name ? printable_text(name) : g_strdup_printf("Channel %d", channels);
        describe(last, tallies[i], layout);
        layout->needed_count = MAX(layout->needed_count, i + 1);
        channels++;
    }
    if (channels == 1) {
        last->may_be_word = true;
    }
    return channels;
}
