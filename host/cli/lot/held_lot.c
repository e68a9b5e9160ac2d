#include <string.h>

#include "host/cli/lot/lot_commands.h"
#include "host/jobs/lot/criteria.h"
#include "host/jobs/lot/document.h"
#include "host/jobs/lot/lot_text.h"
#include "host/jobs/lot/names.h"

const char *inspector_name(const char *given, GError **error)
{
    return !given ? g_get_user_name() : name_check("--inspector", given, error) ? given : NULL;
}

bool hold_lot(const struct options *options, const char *name, struct held_lot *held,
              GError **error)
{
    held->store = store_open(options_results_folder(options), STORE_EXISTING, error);
    held->lot = held->store ? lot_find(held->store, name, error) : NULL;
    return held->lot;
}

void held_lot_clear(struct held_lot *held)
{
    lot_free(held->lot);
    store_close(held->store);
}

bool add_flagged_results(const struct lot *lot, char *const *failed, char *const *readings,
                         struct entry *entry, GError **error)
{
    for (; failed && *failed; failed++) {
        const struct inspection_item *item = criteria_find(lot->items, *failed, ITEM_CHECK, error);
        if (!item) {
            return false;
        }
        entry_add_check(entry, item->id, item->class, false);
    }
    for (; readings && *readings; readings++) {
        const char *value = strchr(*readings, '=');
        g_autofree char *id = g_strndup(*readings, strcspn(*readings, "="));
        const struct inspection_item *item = criteria_find(lot->items, id, ITEM_READING, error);
        if (!item || !entry_add_reading(entry, item, value ? value + 1 : "", error)) {
            return false;
        }
    }
    return true;
}

void print_lot_as_changed(const struct lot *lot, bool json, GError **error)
{
    g_autoptr(json_object) document = lot_document(lot, DOCUMENT_OF_RECORDS, error);
    if (document) {
        (json ? json_print : print_lot_progress)(document);
    }
}
