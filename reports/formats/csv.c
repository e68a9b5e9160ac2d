/* RFC 4180, as one long table: a row for the run, and each waiver, case, timing, finding and frame.
 */
#include <string.h>

#include "reports/formats/formats.h"

/* A row's own columns are its keys in the JSON. */
static const char *const own_columns[] = {
    "verdict",  "symbol", "min_ns",     "max_ns",         "worst_ns",    "margin_ns",
    "count",    "at_s",   "duration_s", "bytes",          "efficiency",  "rule",
    "severity", "source", "message",    "capture_sha256", "glass_state", "glass_cause",
    "small",    "strict", "waiver",     "reason",         "until",       "state"};

enum owner {
    OF_RUN,
    OF_CASE
};

static const struct {
    const char *heading;
    enum owner owner;
    const char *key;
} shared_columns[] = {
    {"run", OF_RUN, "run"},
    {"started_at", OF_RUN, "started_at"},
    {"run_verdict", OF_RUN, "verdict"},
    {"label", OF_RUN, "label"},
    {"bench", OF_RUN, "bench"},
    {"emulated", OF_RUN, "emulated"},
    {"driver", OF_RUN, "driver"},
    {"module", OF_CASE, "module"},
    {"bus", OF_CASE, "bus"},
    {"case", OF_CASE, "case"},
    {"uncertainty_ns", OF_CASE, "uncertainty_ns"},
};

/* A spreadsheet runs a cell that begins like a formula, quoted or not, unless a ' leads it. */
void csv_add_cell(GString *csv, json_object *value)
{
    const char *text = value ? json_object_get_string(value) : "";
    char first = text[strspn(text, " \t\r\n")];
    bool like_formula =
        json_object_is_type(value, json_type_string) && first && strchr("=+-@", first);
    const char *quote = like_formula || strpbrk(text, "\",;\t\r\n") ? "\"" : "";
    g_autoptr(GString) doubled = g_string_new(text);
    g_string_replace(doubled, "\"", "\"\"", 0);
    g_string_append_printf(csv, ",%s%s%s%s", quote, like_formula ? "'" : "", doubled->str, quote);
}

static void add_row(GString *csv, const char *record, json_object *const *owners, json_object *row)
{
    g_string_append(csv, record);
    for (size_t i = 0; i < COUNT_OF(shared_columns); i++) {
        csv_add_cell(csv, field(owners[shared_columns[i].owner], shared_columns[i].key));
    }
    for (size_t i = 0; i < COUNT_OF(own_columns); i++) {
        csv_add_cell(csv, field(row, own_columns[i]));
    }
    g_string_append(csv, "\r\n");
}

char *report_csv(json_object *report)
{
    static const struct {
        const char *record;
        const char *key;
    } parts[] = {{"timing", "timing"}, {"finding", "findings"}, {"frame", "frames"}};
    GString *csv = g_string_new("record");
    for (size_t i = 0; i < COUNT_OF(shared_columns); i++) {
        g_string_append_printf(csv, ",%s", shared_columns[i].heading);
    }
    for (size_t i = 0; i < COUNT_OF(own_columns); i++) {
        g_string_append_printf(csv, ",%s", own_columns[i]);
    }
    g_string_append(csv, "\r\n");
    add_row(csv, "run", (json_object *[]){report, NULL}, report);
    FOR_EACH_ITEM (waiver, field(report, "waivers")) {
        add_row(csv, "waiver", (json_object *[]){report, waiver}, waiver);
    }
    FOR_EACH_ITEM (item, field(report, "cases")) {
        json_object *owners[] = {report, item};
        add_row(csv, "case", owners, item);
        for (size_t i = 0; i < COUNT_OF(parts); i++) {
            FOR_EACH_ITEM (row, field(item, parts[i].key)) {
                add_row(csv, parts[i].record, owners, row);
            }
        }
    }
    return g_string_free(csv, false);
}
