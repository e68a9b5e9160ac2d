#include "host/jobs/lot/import/import.h"

#include <string.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/lot/entry.h"
#include "host/jobs/lot/import/columns.h"
#include "host/jobs/lot/names.h"

struct import {
    const struct lot *lot;
    const struct import_order *order;
    const struct sheet *sheet;
    char *origin;
    GArray *columns;
    GHashTable *rows_of_serials;
};

static bool take_item(const struct import *import, struct entry *entry,
                      const struct inspection_item *item, const char *cell, GError **error)
{
    g_autofree char *shown = printable_text(cell);
    if (!item->is_reading) {
        entry_add_check(entry, item->id, item->class, is_word_for(true, cell));
        return is_word_for(true, cell) || is_word_for(false, cell) ||
               input_error(error, "%s: write pass or fail, not '%s'", item->id, shown);
    }
    if (import->sheet->delimiter == ';' &&
        g_regex_match_simple("^[1-9][0-9]{0,2}\\.[0-9]{3}\\b", cell, 0, 0)) {
        return input_error(
            error,
            "%s: the point in '%s' may part thousands or decimals; write it with fewer"
            " decimals, or with no point",
            item->id, shown);
    }
    return entry_add_reading(entry, item, cell, error);
}

static bool entry_has_grave_defect(const struct entry *entry)
{
    return entry_has_defect(entry, CLASS_MAJOR) || entry_has_defect(entry, CLASS_CRITICAL);
}

/* A check whose cell says n/a was not made, whatever the row's result says. */
static void pass_checks_without_cell(const struct import *import, const struct sheet_row *row,
                                     struct entry *entry)
{
    entry_pass_other_checks(entry, import->lot);
    for (size_t i = 0; i < import->columns->len && row->cells[i]; i++) {
        const struct inspection_item *item = g_array_index(import->columns, struct column, i).item;
        if (item && !item->is_reading && is_word_for_nothing(row->cells[i])) {
            g_array_remove_index(entry->observations,
                                 (guint)(entry_find(entry, item->id) - entry_at(entry, 0)));
        }
    }
}

/* The result stands for the checks that have no cell of their own. */
static bool take_result(const struct import *import, const struct sheet_row *row,
                        struct entry *entry, const char *cell, GError **error)
{
    int class = sampling_name_index(class_names, cell);
    bool defective = entry_has_grave_defect(entry) || entry_has_defect(entry, CLASS_MINOR);
    g_autofree char *shown = printable_text(cell);
    if (class < 0 && !is_word_for(!defective, cell)) {
        return defective
                   ? input_error(error,
                                 "the result '%s' does not fit the row's failed check or reading",
                                 shown)
                   : input_error(error,
                                 "result: write pass, major or minor (or critical), not '%s'",
                                 shown);
    }
    if (class >= 0 && !entry_has_defect(entry, class)) {
        entry_add_check(entry, other_defect_items[class], class, false);
    }
    if (!entry_has_grave_defect(entry)) {
        pass_checks_without_cell(import, row, entry);
    }
    return true;
}

static const char *cell_for(const struct import *import, const struct sheet_row *row,
                            enum role role)
{
    for (size_t i = 0; i < import->columns->len && row->cells[i]; i++) {
        if (g_array_index(import->columns, struct column, i).role == role && *row->cells[i]) {
            return row->cells[i];
        }
    }
    return NULL;
}

static bool check_serial(struct import *import, const struct sheet_row *row, const char *serial,
                         GError **error)
{
    if (!name_check("the serial number", serial, error)) {
        return false;
    }
    if (g_regex_match_simple("^[0-9]([.,][0-9]+)?E\\+[0-9]+$", serial, G_REGEX_CASELESS, 0)) {
        return input_error(
            error, "the spreadsheet has rounded the serial number to %s; format its column as text",
            serial);
    }
    if (g_regex_match_simple("^(=\\?|n/a|#N/A|#[A-Z/0]+[!?])$", serial, G_REGEX_CASELESS, 0)) {
        return input_error(
            error,
            "'%s' is no serial number; give the unit one, and save the file from a spreadsheet",
            serial);
    }
    g_autofree char *key = name_key(serial);
    if (g_regex_match_simple("^((sub|grand)?totals?|sum|average|mean):?$", key, 0, 0)) {
        return input_error(error, "'%s' looks like a row of totals, not a unit; remove the row",
                           serial);
    }
    const struct sheet_row *earlier = g_hash_table_lookup(import->rows_of_serials, key);
    g_hash_table_replace(import->rows_of_serials, g_steal_pointer(&key), (void *)row);
    return !earlier ||
           input_error(error, "%s is in line %zu too, and a serial number counts once; remove one",
                       serial, earlier->line);
}

static bool take_row(struct import *import, const struct sheet_row *row,
                     struct import_counts *counts, GError **error)
{
    const char *serial = cell_for(import, row, ROLE_SERIAL);
    const char *result = cell_for(import, row, ROLE_RESULT);
    const char *note = cell_for(import, row, ROLE_NOTE);
    if (!check_serial(import, row, serial, error)) {
        return false;
    }
    g_autoptr(entry_t) entry = entry_new(serial, import->origin, import->order->inspector);
    entry->note = note ? printable_text(note) : NULL;
    entry->retest_reason = g_strdup(import->order->retest_reason);
    for (size_t i = 0; row->cells[i]; i++) {
        if (i >= import->columns->len && *row->cells[i]) {
            return input_error(error,
                               "it has more cells than there are headings; head the column, or "
                               "quote any cell that holds a '%c'",
                               import->sheet->delimiter ? import->sheet->delimiter : ',');
        }
        const struct inspection_item *item =
            *row->cells[i] && !is_word_for_nothing(row->cells[i])
                ? g_array_index(import->columns, struct column, i).item
                : NULL;
        if (item && !take_item(import, entry, item, row->cells[i], error)) {
            return false;
        }
    }
    if (result && !is_word_for_nothing(result) && !take_result(import, row, entry, result, error)) {
        return false;
    }
    *(entry->observations->len ? &counts->inspected : &counts->listed) += 1;
    return entry_write(import->lot, entry, error);
}

static bool take_rows(struct import *import, struct import_counts *counts, GError **error)
{
    for (size_t i = 0; i < import->sheet->rows->len && !import->lot->store->error; i++) {
        const struct sheet_row *row = sheet_row_at(import->sheet, i);
        bool gives_units = i == 1 && is_row_of_units(import->columns, row);
        if (!(i == 0        ? columns_read(import->lot, row, import->columns, error)
              : gives_units ? columns_check_units(import->columns, row, error)
                            : take_row(import, row, counts, error))) {
            g_prefix_error(error, "%s:%zu: ", import->order->path, row->line);
            return false;
        }
    }
    return counts->inspected + counts->listed > 0 || import->lot->store->error ||
           input_error(error, "%s: there are no rows under the headings", import->order->path);
}

bool lot_import(const struct lot *lot, const struct import_order *order,
                struct import_counts *counts, GError **error)
{
    struct sheet_request request = {order->path, order->sheet, is_serial_heading, "serial"};
    g_autoptr(sheet_t) sheet = lot_check_open(lot, error) ? sheet_load(&request, error) : NULL;
    if (!sheet) {
        return false;
    }
    if (sheet->code_page_assumed) {
        say("%s is not UTF-8, and is read as Windows-1252; check any accented letters",
            order->path);
    }
    g_autofree char *origin = g_path_get_basename(order->path);
    g_autoptr(GArray) columns = g_array_new(false, false, sizeof(struct column));
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    struct import import = {lot, order, sheet, origin, columns, seen};
    *counts = (struct import_counts){0};
    sql_begin(lot->store);
    return take_rows(&import, counts, error) ? sql_commit(lot->store, error)
                                             : lot_roll_back(lot->store);
}
