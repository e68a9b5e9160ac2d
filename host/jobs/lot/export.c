#include "host/jobs/lot/export.h"

#include <string.h>
#include <xlsxwriter.h>

#include "host/base/files.h"
#include "host/judge/profile/inspection.h"
#include "reports/formats/formats.h"

#define WORKBOOK_MAX_BYTES (1024 * 1024 * 1024)
#define COLUMN_WIDTH 16

/* A table is an array of rows, each an array of values. The first row holds the headings. */
static json_object *add_row(json_object *table, const char *const *texts)
{
    json_object *row = json_object_new_array();
    json_object_array_add(table, row);
    for (; texts && *texts; texts++) {
        json_append_text(row, *texts);
    }
    return row;
}

static void add_fields(json_object *row, json_object *object, const char *const *keys)
{
    for (; *keys; keys++) {
        json_object_array_add(row, json_object_get(field(object, *keys)));
    }
}

/* The result that decides an item: a defect that counts, or else the latest. */
static json_object *deciding_result(json_object *unit, const char *item)
{
    json_object *deciding = NULL;
    FOR_EACH_ITEM (result, field(unit, "results")) {
        if (field_is(result, "item", item) && !field_flag(deciding, "counts")) {
            deciding = result;
        }
    }
    return deciding;
}

static void add_item_cell(json_object *row, json_object *result)
{
    if (field_flag(result, "conceded") && !field(result, "value")) {
        json_append_text(row, "conceded");
    } else {
        add_fields(row, result, YAML_KEYS(field(result, "value") ? "value" : "verdict"));
    }
}

static void add_notes_cell(json_object *row, json_object *unit)
{
    g_autoptr(GString) notes = g_string_new(NULL);
    FOR_EACH_ITEM (result, field(unit, "results")) {
        const char *note = json_text(result, "note");
        if (note && !strstr(notes->str, note)) {
            g_string_append_printf(notes, "%s%s", notes->len ? "; " : "", note);
        }
    }
    json_object_array_add(row, notes->len ? json_object_new_string(notes->str) : NULL);
}

/* With the columns that `lot import` reads. Each row names its lot, so that files can be joined. */
static json_object *unit_table(json_object *lot)
{
    const char *const *of_lot = YAML_KEYS("lot", "supplier", "part", "rehearsal");
    json_object *table = json_object_new_array();
    json_object *headings = add_row(table, YAML_KEYS("serial", "result", BUS_ITEM));
    FOR_EACH_ITEM (item, field(lot, "checklist")) {
        g_autofree char *with_unit =
            g_strdup_printf("%s (%s)", json_text(item, "item"), json_text(item, "unit"));
        json_append_text(headings, *json_text(item, "unit") ? with_unit : json_text(item, "item"));
    }
    for (const char *const *key =
             YAML_KEYS("note", "lot", "supplier", "part", "rehearsal", "decision");
         *key; key++) {
        json_append_text(headings, *key);
    }
    FOR_EACH_ITEM (unit, field(lot, "units")) {
        const char *result = field_is(unit, "state", "good") ? "pass" : json_text(unit, "state");
        json_object *row = add_row(table, YAML_KEYS(json_text(unit, "serial"), result));
        add_item_cell(row, deciding_result(unit, BUS_ITEM));
        FOR_EACH_ITEM (item, field(lot, "checklist")) {
            add_item_cell(row, deciding_result(unit, json_text(item, "item")));
        }
        add_notes_cell(row, unit);
        add_fields(row, lot, of_lot);
        json_append_text(row, field(lot, "decision") ? json_text(lot, "wording") : "open");
    }
    return table;
}

/* A row for each object in a list of each owner. "unit" heads the serial number, not to be
 * imported. */
static json_object *long_table(json_object *owners, const char *const *owner_keys,
                               const char *const *keys)
{
    json_object *table = json_object_new_array();
    json_object *headings = add_row(table, YAML_KEYS("unit"));
    for (const char *const *key = owner_keys; *key; key++) {
        json_append_text(headings, *key);
    }
    for (const char *const *key = keys; *key; key++) {
        json_append_text(headings, *key);
    }
    FOR_EACH_ITEM (owner, owners) {
        json_object *results = field(owner, "results");
        for (size_t i = 0; i < MAX(1, item_count(results)); i++) {
            json_object *row = add_row(table, YAML_KEYS(json_text(owner, "serial")));
            add_fields(row, owner, owner_keys);
            add_fields(row, item_at(results, i), keys);
        }
    }
    return table;
}

static void add_facts(json_object *table, const char *prefix, json_object *object,
                      const char *const *keys)
{
    for (; object && *keys; keys++) {
        g_autofree char *name = g_strconcat(prefix, *prefix ? " " : "", *keys, NULL);
        add_fields(add_row(table, YAML_KEYS(name)), object, YAML_KEYS(*keys));
    }
}

static json_object *summary_table(json_object *lot)
{
    json_object *table = json_object_new_array();
    add_row(table, YAML_KEYS("name", "value"));
    add_row(table,
            YAML_KEYS("decision", field(lot, "decision") ? json_text(lot, "wording") : "open"));
    add_facts(table, "", lot,
              YAML_KEYS("lot", "supplier", "part", "size", "rehearsal", "silent_units", "standard",
                        "level", "code_letter", "opened_at", "opened_by", "closed_at", "closed_by",
                        "closing_note"));
    for (const char *const *class = class_names; *class; class ++) {
        add_facts(table, *class, field(field(lot, "classes"), *class),
                  YAML_KEYS("aql", "severity", "sample_size", "accept", "reject", "defectives",
                            "conceded", "outcome"));
    }
    add_facts(table, "seal", field(lot, "seal"), YAML_KEYS("sha256", "made_on", "intact"));
    return table;
}

/* With a byte order mark, by which spreadsheets know UTF-8. */
static bool write_csv(json_object *table, const char *path, GError **error)
{
    g_autoptr(GString) csv = g_string_new("\xEF\xBB\xBF");
    FOR_EACH_ITEM (row, table) {
        size_t start = csv->len;
        for (size_t i = 0; i < item_count(row); i++) {
            csv_add_cell(csv, item_at(row, i));
        }
        g_string_append(g_string_erase(csv, (gssize)start, 1), "\r\n");
    }
    return file_write(path, csv->str, csv->len, error);
}

/* A text is written as one, so that it is never a formula, and 007 keeps its zeros. */
static lxw_error write_cell(lxw_worksheet *sheet, lxw_row_t row, lxw_col_t column,
                            json_object *value, lxw_format *format)
{
    switch (json_object_get_type(value)) {
    case json_type_null:
        return LXW_NO_ERROR;
    case json_type_boolean:
        return worksheet_write_boolean(sheet, row, column, json_object_get_boolean(value), format);
    case json_type_string:
        return worksheet_write_string(sheet, row, column, json_object_get_string(value), format);
    default:
        return worksheet_write_number(sheet, row, column, json_object_get_double(value), format);
    }
}

/* Frees the table. */
static bool add_sheet(lxw_workbook *book, const char *name, json_object *table)
{
    lxw_worksheet *sheet = workbook_add_worksheet(book, name);
    lxw_format *bold = workbook_add_format(book);
    bool written = sheet;
    format_set_bold(bold);
    if (sheet) {
        worksheet_freeze_panes(sheet, 1, 1);
        worksheet_set_column(sheet, 0, (lxw_col_t)(item_count(item_at(table, 0)) - 1), COLUMN_WIDTH,
                             NULL);
    }
    FOR_EACH_ITEM (row, table) {
        for (size_t i = 0; written && i < item_count(row); i++) {
            written = write_cell(sheet, (lxw_row_t)row_index, (lxw_col_t)i, item_at(row, i),
                                 row_index ? NULL : bold) == LXW_NO_ERROR;
        }
    }
    json_object_put(table);
    return written;
}

static bool add_sheets(lxw_workbook *book, json_object *lot)
{
    const char *const no_keys[] = {NULL};
    return add_sheet(book, "Units", unit_table(lot)) &&
           add_sheet(book, "Lot", summary_table(lot)) &&
           add_sheet(book, "Results",
                     long_table(field(lot, "units"), no_keys,
                                YAML_KEYS("item", "class", "verdict", "value", "counts", "conceded",
                                          "finding", "note", "retest_reason", "origin", "inspector",
                                          "recorded_at", "evidence_sha256"))) &&
           add_sheet(book, "Concessions",
                     long_table(field(lot, "concessions"),
                                YAML_KEYS("item", "reason", "conceded_by", "conceded_at"),
                                no_keys)) &&
           add_sheet(book, "Reliability",
                     long_table(field(lot, "trials"), YAML_KEYS("test", "state"),
                                YAML_KEYS("item", "before", "after", "verdict", "inspector",
                                          "recorded_at")));
}

/* The library writes only to a file, and not as a whole or not at all. */
static bool write_workbook(json_object *lot, const char *path, GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("panelrig-XXXXXX", NULL);
    g_autofree char *draft = g_build_filename(folder, "lot.xlsx", NULL);
    lxw_workbook *book =
        folder ? workbook_new_opt(draft, &(lxw_workbook_options){.tmpdir = folder}) : NULL;
    bool made = book && add_sheets(book, lot);
    made = book && workbook_close(book) == LXW_NO_ERROR && made;
    g_autoptr(GBytes) contents = made ? file_read(draft, WORKBOOK_MAX_BYTES, NULL) : NULL;
    if (folder) {
        folder_remove(folder);
    }
    return contents
               ? file_write(path, g_bytes_get_data(contents, NULL), g_bytes_get_size(contents),
                            error)
               : bench_error(
                     error,
                     "%s: no workbook could be made; check that TMPDIR has room, or export to CSV",
                     path);
}

bool lot_export(json_object *lot, const char *path, GError **error)
{
    g_autofree char *folded = g_ascii_strdown(path, -1);
    if (g_str_has_suffix(folded, ".xlsx")) {
        return write_workbook(lot, path, error);
    }
    if (g_regex_match_simple("\\.(xls|ods|pdf|html|json|db)$", folded, 0, 0)) {
        return input_error(error, "%s: a lot is exported to .csv or .xlsx; name such a file", path);
    }
    g_autoptr(json_object) table = unit_table(lot);
    return write_csv(table, path, error);
}
