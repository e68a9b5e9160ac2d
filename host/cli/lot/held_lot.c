#include "host/cli/lot/lot_commands.h"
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
