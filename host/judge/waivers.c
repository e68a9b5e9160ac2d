#include "host/judge/waivers.h"

#include <string.h>

#include "host/base/text.h"
#include "host/base/yaml_file.h"

static const char *optional_text(struct yaml_file *file, yaml_node_t *entry, const char *key)
{
    return yaml_text(file, yaml_optional(file, entry, key), NULL);
}

/* In this one form, dates can be compared as texts. */
static bool is_date(const char *text)
{
    g_autofree char *midnight = g_strconcat(text, "T00:00:00Z", NULL);
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(midnight, NULL);
    return time && g_regex_match_simple("^\\d{4}-\\d\\d-\\d\\d$", text, G_REGEX_RAW, 0);
}

static struct waiver read_waiver(struct yaml_file *file, yaml_node_t *entry, const char *today)
{
    yaml_allow_keys(file, entry,
                    YAML_KEYS("symbol", "rule", "reason", "module", "bus", "case", "until"));
    struct waiver waiver = {.symbol = optional_text(file, entry, "symbol"),
                            .rule = optional_text(file, entry, "rule"),
                            .reason = yaml_text(file, yaml_required(file, entry, "reason"), ""),
                            .module = optional_text(file, entry, "module"),
                            .bus = optional_text(file, entry, "bus"),
                            .case_glob = optional_text(file, entry, "case"),
                            .until = optional_text(file, entry, "until"),
                            .line = entry->start_mark.line + 1};
    enum bus bus = BUS_SPI;
    if (!waiver.symbol == !waiver.rule) {
        yaml_fail(file, entry, "a waiver names one 'symbol' or one 'rule'; give just one of them");
    } else if (!waiver.reason[strspn(waiver.reason, " \t\r\n")]) {
        yaml_fail(file, entry, "the reason is blank; say why this failure is accepted");
    } else if (waiver.bus && !bus_from_name(waiver.bus, &bus)) {
        yaml_fail(file, entry, "'%s' is no bus; see 'panelrig modules'", waiver.bus);
    } else if (waiver.until && !is_date(waiver.until)) {
        yaml_fail(file, entry, "until: '%s' is no date; write it like 2027-06-30", waiver.until);
    }
    waiver.bus = waiver.bus ? bus_name(bus) : NULL;
    waiver.expired = waiver.until && strcmp(waiver.until, today) < 0;
    return waiver;
}

struct waiver_list *waivers_load(const char *path, const char *today, GError **error)
{
    struct yaml_file *file = yaml_file_open_or_empty(path, error);
    if (!file) {
        return NULL;
    }
    size_t count = yaml_item_count(yaml_root(file));
    if (count > MAX_WAIVERS) {
        yaml_fail(file, yaml_root(file), "more than %d waivers; keep fewer", MAX_WAIVERS);
        count = 0;
    }
    struct waiver_list *list = g_new(struct waiver_list, 1);
    *list = (struct waiver_list){file, g_new0(struct waiver, count), g_new0(bool, count), count};
    for (size_t i = 0; i < count; i++) {
        list->items[i] = read_waiver(file, yaml_item(file, yaml_root(file), i), today);
        list->items[i].position = i;
    }
    if (!yaml_file_ok(file, error)) {
        g_clear_pointer(&list, waivers_free);
    }
    return list;
}

void waivers_free(struct waiver_list *list)
{
    if (list) {
        yaml_file_free(list->file);
        g_free(list->items);
        g_free(list->used);
        g_free(list);
    }
}

const char *waivers_path(const struct waiver_list *list)
{
    return list ? list->file->path : NULL;
}

struct policy waivers_policy(const struct waiver_list *list, bool strict)
{
    return (struct policy){strict, list ? list->items : NULL, list ? list->count : 0};
}

void waivers_note_use(struct waiver_list *list, const struct result *result)
{
    for (size_t i = 0; list && result && i < result->module->limit_count; i++) {
        if (result->timings[i].waiver) {
            list->used[result->timings[i].waiver->position] = true;
        }
    }
    for (size_t i = 0; list && result && i < result->findings.count; i++) {
        if (result->findings.items[i].waiver) {
            list->used[result->findings.items[i].waiver->position] = true;
        }
    }
}

void waivers_print_idle(const struct waiver_list *list)
{
    for (size_t i = 0; list && i < list->count; i++) {
        const struct waiver *waiver = &list->items[i];
        if (!list->used[i]) {
            print_line("Note: %s:%zu: the waiver of %s %s%s", list->file->path, waiver->line,
                       waiver->symbol ? waiver->symbol : waiver->rule,
                       waiver->expired ? "expired after " : "is unused: it matches nothing",
                       waiver->expired ? waiver->until : "");
        }
    }
}

void json_add_waivers(json_object *document, const struct waiver_list *list)
{
    json_object *array = json_add_array(document, "waivers");
    for (size_t i = 0; list && i < list->count; i++) {
        const struct waiver *waiver = &list->items[i];
        json_object *entry = json_append_object(array);
        json_set_text(entry, "symbol", waiver->symbol);
        json_set_text(entry, "rule", waiver->rule);
        json_set_text(entry, "module", waiver->module);
        json_set_text(entry, "bus", waiver->bus);
        json_set_text(entry, "case", waiver->case_glob);
        json_set_text(entry, "until", waiver->until);
        json_set_text(entry, "reason", waiver->reason);
        json_set_text(entry, "state",
                      waiver->expired ? "expired"
                      : list->used[i] ? "used"
                                      : "unused");
    }
}
