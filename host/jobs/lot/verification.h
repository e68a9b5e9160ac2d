/* Holds closed lots against their seals, and against the digest on a printed certificate. */
#pragma once

#include "host/base/json.h"
#include "host/store/store.h"

/* {verdict, lots: [{lot, verdict, wording, seal}]}. `name` and `digest` may be NULL. */
json_object *lots_verify(struct store *store, const char *name, const char *digest, GError **error);

void print_verification(json_object *document);
