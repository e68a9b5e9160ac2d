#include "host/jobs/lot/import/columns.h"

#include <string.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/lot/names.h"

/* "cd/m2" is "cd/m²", and "°" is "deg". */
static bool is_unit_of(const struct inspection_item *item, const char *text)
{
    g_autofree char *given = name_key(text);
    g_autofree char *wanted = name_key(item->unit);
    return !*wanted || g_str_equal(given, wanted) ||
           (g_str_equal(wanted, "deg") &&
            g_strv_contains(YAML_KEYS("°", "deg.", "degrees"), given));
}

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

bool is_serial_heading(const char *cell)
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
    return !unit || !column->item || is_unit_of(column->item, unit) ||
           input_error(error, "the column '%s' must be in %s", shown, column->item->unit);
}

bool columns_read(const struct lot *lot, const struct sheet_row *headings, GArray *columns,
                  GError **error)
{
    for (size_t i = 0; headings->cells[i]; i++) {
        struct column column;
        if (!read_heading(lot, headings->cells[i], &column, error)) {
            return false;
        }
        for (size_t k = 0; k < i && column.role != ROLE_IGNORED; k++) {
            const struct column *other = &g_array_index(columns, struct column, k);
            if (other->role == column.role && other->item == column.item &&
                column.role != ROLE_NOTE) {
                return input_error(error, "columns %zu and %zu are for the same thing; remove one",
                                   k + 1, i + 1);
            }
        }
        g_array_append_val(columns, column);
    }
    return true;
}

/* Yes and no are left out: under "cracks" they could mean either. */
bool is_word_for(bool passed, const char *cell)
{
    g_autofree char *word = g_ascii_strdown(cell, -1);
    return g_strv_contains(passed ? YAML_KEYS("pass", "passed", "ok", "good")
                                  : YAML_KEYS("fail", "failed", "ng", "nok", "bad"),
                           word);
}

bool is_word_for_nothing(const char *cell)
{
    g_autofree char *word = name_key(cell);
    return g_strv_contains(
        YAML_KEYS("n/a", "na", "n.a.", "n.a", "-", "--", "–", "—", "nottested", "notmeasured"),
        word);
}

bool is_row_of_units(const GArray *columns, const struct sheet_row *row)
{
    for (size_t i = 0; i < columns->len && row->cells[i]; i++) {
        const char *cell = row->cells[i];
        enum role role = g_array_index(columns, struct column, i).role;
        bool is_label =
            g_regex_match_simple("^[[(]?(units?:?|-|)[])]?$", cell, G_REGEX_CASELESS, 0);
        bool is_result = g_regex_match_simple("^[-+]?[.,]?[0-9]", cell, 0, 0) ||
                         is_word_for(true, cell) || is_word_for(false, cell) ||
                         sampling_name_index(class_names, cell) >= 0;
        if (role == ROLE_SERIAL ? !is_label
                                : (role == ROLE_ITEM || role == ROLE_RESULT) && is_result) {
            return false;
        }
    }
    return true;
}

bool columns_check_units(const GArray *columns, const struct sheet_row *row, GError **error)
{
    for (size_t i = 0; i < columns->len && row->cells[i]; i++) {
        const struct inspection_item *item = g_array_index(columns, struct column, i).item;
        g_autofree char *unit =
            g_strstrip(g_strdelimit(printable_text(row->cells[i]), "[]()", ' '));
        if (item && *unit && !is_word_for_nothing(unit) && !is_unit_of(item, unit)) {
            return input_error(error, "the column of %s must be in %s, not in %s", item->id,
                               item->unit, unit);
        }
    }
    return true;
}
