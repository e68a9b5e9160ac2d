#include "host/jobs/lot/entry.h"

#include <math.h>
#include <string.h>

#include "host/base/text.h"
#include "host/jobs/lot/names.h"

struct entry *entry_new(const char *serial, const char *origin, const char *inspector)
{
    struct entry *entry = g_new(struct entry, 1);
    *entry =
        (struct entry){name_trimmed(serial), g_array_new(false, false, sizeof(struct observation)),
                       .origin = origin, .inspector = inspector};
    return entry;
}

void entry_free(struct entry *entry)
{
    if (entry) {
        g_array_unref(entry->observations);
        g_free(entry->serial);
        g_free(entry->note);
        g_free(entry->retest_reason);
        g_free(entry);
    }
}

struct observation *entry_find(const struct entry *entry, const char *item)
{
    for (size_t i = 0; i < entry->observations->len; i++) {
        if (strcmp(entry_at(entry, i)->item, item) == 0) {
            return entry_at(entry, i);
        }
    }
    return NULL;
}

bool entry_has_defect(const struct entry *entry, enum defect_class class)
{
    for (size_t i = 0; i < entry->observations->len; i++) {
        const struct observation *seen = entry_at(entry, i);
        if (seen->class == class && seen->verdict == VERDICT_FAIL) {
            return true;
        }
    }
    return false;
}

struct observation *entry_add_check(struct entry *entry, const char *item, enum defect_class class,
                                    bool passed)
{
    if (!entry_find(entry, item)) {
        struct observation fresh = {item, class, VERDICT_PASS, NAN};
        g_array_append_val(entry->observations, fresh);
    }
    struct observation *seen = entry_find(entry, item);
    if (!passed && seen->verdict != VERDICT_FAIL) {
        seen->verdict = VERDICT_FAIL;
        seen->stored = false;
    }
    return seen;
}

bool reading_parse(const struct inspection_item *item, const char *text, double *value,
                   GError **error)
{
    g_autofree char *number = name_trimmed(text);
    if (*item->unit && g_str_has_suffix(number, item->unit)) {
        number[strlen(number) - strlen(item->unit)] = '\0';
    }
    g_autofree char *bare = name_trimmed(number);
    if (g_regex_match_simple("^[1-9][0-9]{0,2},[0-9]{3}$", bare, 0, 0)) {
        return input_error(error,
                           "%s: the comma in '%s' may part thousands or decimals; write it"
                           " with fewer decimals, or with no comma",
                           item->id, bare);
    }
    if (strpbrk(bare, "xX") || !parse_number(g_strdelimit(bare, ",", '.'), value)) {
        g_autofree char *shown = printable_text(text);
        return input_error(error, "%s: '%s' is no number%s%s", item->id, shown,
                           *item->unit ? " of " : "", item->unit);
    }
    /* A meter that is the wrong way round must not get any current past a maximum. */
    if (*value < 0 && isnan(item->min) && item->max > 0) {
        return input_error(error, "%s: give the reading without its minus sign", item->id);
    }
    return true;
}

bool reading_is_within_limits(const struct inspection_item *item, double value)
{
    return !(value < item->min || value > item->max);
}

bool entry_add_reading(struct entry *entry, const struct inspection_item *item, const char *text,
                       GError **error)
{
    double value = 0;
    if (!reading_parse(item, text, &value, error)) {
        return false;
    }
    if (entry_find(entry, item->id)) {
        return input_error(error, "%s is given twice; give it once", item->id);
    }
    entry_add_check(entry, item->id, item->class, reading_is_within_limits(item, value))->value =
        value;
    return true;
}

void entry_pass_other_checks(struct entry *entry, const struct lot *lot)
{
    for (size_t i = 0; i < lot->items->len; i++) {
        const struct inspection_item *item = lot_item_at(lot, i);
        if (!item->is_reading) {
            entry_add_check(entry, item->id, item->class, true);
        }
    }
}
