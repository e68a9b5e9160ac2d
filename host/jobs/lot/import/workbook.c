#include "host/jobs/lot/import/workbook.h"

#include "host/base/files.h"
#include "host/base/text.h"
#include "reports/data/fields.h"

static json_object *read_sheets(const char *path, GError **error)
{
    g_autofree char *program = helper_program_path("panelrig-read-workbook");
    g_autofree char *max_rows = g_strdup_printf("%d", SHEET_MAX_ROWS + SHEET_MAX_TITLE_LINES);
    char *words[] = {program, (char *)path, max_rows, G_STRINGIFY(SHEET_MAX_COLUMNS), NULL};
    g_autofree char *output = NULL;
    g_spawn_sync(NULL, words, NULL, G_SPAWN_DEFAULT, NULL, NULL, &output, NULL, NULL, NULL);
    g_autoptr(json_object) reply = output ? json_tokener_parse(output) : NULL;
    const char *cause =
        reply ? json_text(reply, "error")
              : "a workbook, and /usr/bin/python3 did not read it; save its sheet as CSV";
    if (cause) {
        error_set(error, EXIT_BAD_INPUT, "%s: %s", path, cause);
        return NULL;
    }
    return json_object_get(field(reply, "sheets"));
}

static bool has_key(const struct sheet_request *request, json_object *sheet)
{
    for (size_t i = 0; i < SHEET_MAX_TITLE_LINES; i++) {
        FOR_EACH_ITEM (cell, field(item_at(field(sheet, "rows"), i), "cells")) {
            if (request->is_key(json_object_get_string(cell))) {
                return true;
            }
        }
    }
    return false;
}

/* Of several sheets with results, none is left out unless the user says so. */
json_object *workbook_rows(const struct sheet_request *request, GError **error)
{
    g_autoptr(json_object) sheets = read_sheets(request->path, error);
    if (!sheets) {
        return NULL;
    }
    g_autoptr(GString) names = g_string_new(NULL);
    json_object *chosen = NULL;
    int count = 0;
    FOR_EACH_ITEM (sheet, sheets) {
        if (has_key(request, sheet)) {
            g_string_append_printf(names, "%s'%s'", count++ ? ", " : "", json_text(sheet, "name"));
            chosen = !request->name || field_is(sheet, "name", request->name) ? sheet : chosen;
        }
    }
    if (count > 0 && (request->name ? !chosen : count > 1)) {
        g_autofree char *shown = printable_text(names->str);
        error_set(error, EXIT_BAD_INPUT, "%s: choose one of its sheets of units with --sheet: %s",
                  request->path, shown);
        return NULL;
    }
    return chosen ? json_object_get(field(chosen, "rows")) : json_object_new_array();
}
