/* The suppliers' records over their closed lots. */
#pragma once

#include "host/base/json.h"
#include "host/store/store.h"

/* The other suppliers in the store whose names are nearly this one: an array of texts. */
json_object *supplier_twins(struct store *store, const char *supplier);

/* Of all of them, or of the one that is named. Rehearsals and real lots are never mixed. */
json_object *suppliers_document(struct store *store, const char *supplier, bool rehearsals,
                                GError **error);
