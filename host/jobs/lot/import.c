#include "host/jobs/lot/import.h"

#include <string.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/lot/entry.h"
#include "host/jobs/lot/names.h"
#include "host/jobs/lot/sheet.h"

enum role {
    ROLE_IGNORED,
    ROLE_SERIAL,
    ROLE_RESULT,
    ROLE_NOTE,
    ROLE_ITEM
};

struct column {
    enum role role;
    const struct inspection_item *item;
};

struct import {
    const struct lot *lot;
    const struct import_order *order;
    const struct sheet *sheet;
    char *origin;
    GArray *columns;
    GHashTable *rows_of_serials;
};

/* Its letters and digits, up to any unit in brackets: "IDD (mA)" is "idd". */
static char *heading_key(const char *heading)
{
    GString *key = g_string_new(NULL);
    g_autofree char *folded = name_key(heading);
    for (const char *c = folded; *c && !strchr("([", *c); c++) {
        if (!g_ascii_ispunct(*c)) {
            g_string_append_c(key, *c);
        }
    }
    return g_string_free(key, false);
}

static enum role fixed_role(const char *heading)
{
    const struct {
        enum role role;
        const char *const *keys;
    } roles[] = {
        {ROLE_SERIAL,
         YAML_KEYS("serial", "serials", "serialnumber", "serialnumbers", "serialno", "sn")},
        {ROLE_RESULT, YAML_KEYS("result", "verdict")},
        {ROLE_NOTE, YAML_KEYS("note", "notes", "comment", "comments", "remark", "remarks")}};
    g_autofree char *key = heading_key(heading);
    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        if (g_strv_contains(roles[i].keys, key)) {
            return roles[i].role;
        }
    }
    return ROLE_IGNORED;
}

static bool is_serial_heading(const char *cell)
{
    return fixed_role(cell) == ROLE_SERIAL;
}

/* A misspelt check would be passed by its row's result, so a heading that is nearly one is refused.
 */
static bool read_heading(const struct lot *lot, const char *heading, struct column *column,
                         GError **error)
{
    g_autofree char *key = heading_key(heading);
    g_autoptr(GPtrArray) keys = g_ptr_array_new_with_free_func(g_free);
    *column = (struct column){fixed_role(heading)};
    for (size_t i = 0; i < lot->items->len; i++) {
        g_ptr_array_add(keys, heading_key(lot_item_at(lot, i)->id));
        if (column->role == ROLE_IGNORED && strcmp(key, keys->pdata[i]) == 0) {
            *column = (struct column){ROLE_ITEM, lot_item_at(lot, i)};
        }
    }
    g_ptr_array_add(keys, g_strdup("result"));
    g_ptr_array_add(keys, NULL);
    g_autofree char *shown = printable_text(heading);
    g_autofree char *mend = suggest_name(key, (const char *const *)keys->pdata);
    if (column->role == ROLE_IGNORED && g_str_has_suffix(mend, "?")) {
        return input_error(error, "the heading '%s' is unknown; %s", shown, mend);
    }
    if (column->role == ROLE_IGNORED && *heading) {
        say("the column '%s' is no check or reading of this lot, and is ignored", shown);
    }
    const char *bracket = strpbrk(heading, "([");
    g_autofree char *unit =
        bracket ? g_strstrip(g_strndup(bracket + 1, strcspn(bracket + 1, ")]"))) : NULL;
    return !unit || !column->item || !*column->item->unit ||
           g_ascii_strcasecmp(unit, column->item->unit) == 0 ||
           input_error(error, "the column '%s' must be in %s", shown, column->item->unit);
}

static bool read_headings(struct import *import, const struct sheet_row *row, GError **error)
{
    for (size_t i = 0; row->cells[i]; i++) {
        struct column column;
        if (!read_heading(import->lot, row->cells[i], &column, error)) {
            return false;
        }
        for (size_t k = 0; k < i && column.role != ROLE_IGNORED; k++) {
            const struct column *other = &g_array_index(import->columns, struct column, k);
            if (other->role == column.role && other->item == column.item &&
                column.role != ROLE_NOTE) {
                return input_error(error, "columns %zu and %zu are for the same thing; remove one",
                                   k + 1, i + 1);
            }
        }
        g_array_append_val(import->columns, column);
    }
    return true;
}

/* Yes and no are left out: under "cracks" they could mean either. */
static bool is_word_for(bool passed, const char *cell)
{
    g_autofree char *word = g_ascii_strdown(cell, -1);
    return g_strv_contains(passed ? YAML_KEYS("pass", "passed", "ok", "good")
                                  : YAML_KEYS("fail", "failed", "ng", "nok", "bad"),
                           word);
}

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

/* The result stands for the checks that have no cell of their own. */
static bool take_result(const struct lot *lot, struct entry *entry, const char *cell,
                        GError **error)
{
    int class = sampling_name_index(class_names, cell);
    bool defective = entry_has_defect(entry, CLASS_MAJOR) || entry_has_defect(entry, CLASS_MINOR);
    g_autofree char *shown = printable_text(cell);
    if (class < 0 && !is_word_for(!defective, cell)) {
        return defective
                   ? input_error(error,
                                 "the result '%s' does not fit the row's failed check or reading",
                                 shown)
                   : input_error(error, "result: write pass, major or minor, not '%s'", shown);
    }
    if (class >= 0 && !entry_has_defect(entry, class)) {
        entry_add_check(entry, class == CLASS_MAJOR ? OTHER_MAJOR_ITEM : OTHER_MINOR_ITEM, class,
                        false);
    }
    if (!entry_has_defect(entry, CLASS_MAJOR)) {
        entry_pass_other_checks(entry, lot);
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
            return input_error(
                error,
                "it has more cells than there are headings; quote any cell that holds a '%c'",
                import->sheet->delimiter);
        }
        const struct inspection_item *item =
            *row->cells[i] ? g_array_index(import->columns, struct column, i).item : NULL;
        if (item && !take_item(import, entry, item, row->cells[i], error)) {
            return false;
        }
    }
    if (result && !take_result(import->lot, entry, result, error)) {
        return false;
    }
    *(entry->observations->len ? &counts->inspected : &counts->listed) += 1;
    return entry_write(import->lot, entry, error);
}

static bool take_rows(struct import *import, struct import_counts *counts, GError **error)
{
    for (size_t i = 0; i < import->sheet->rows->len && !import->lot->store->error; i++) {
        const struct sheet_row *row = sheet_row_at(import->sheet, i);
        if (!(i == 0 ? read_headings(import, row, error) : take_row(import, row, counts, error))) {
            g_prefix_error(error, "%s:%zu: ", import->order->path, row->line);
            return false;
        }
    }
    return import->sheet->rows->len > 1 ||
           input_error(error, "%s: there are no rows under the headings", import->order->path);
}

bool lot_import(const struct lot *lot, const struct import_order *order,
                struct import_counts *counts, GError **error)
{
    g_autoptr(sheet_t) sheet = lot_check_open(lot, error)
                                   ? sheet_load(order->path, is_serial_heading, "serial", error)
                                   : NULL;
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
