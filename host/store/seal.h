/* One digest over all that a closed lot consists of. See docs/seal.md. */
#pragma once

#include "host/base/json.h"
#include "host/store/store.h"

/* For the schema's steps, which seal the lots that an older release closed. */
void seal_add_functions(struct store *store);

/* Within the transaction that closes the lot. */
void seal_lot(struct store *store, int64_t lot);

enum seal_depth {
    SEAL_RECORDS,
    SEAL_RECORDS_AND_FILES /* and the views */
};

/*
 * {sha256, made_on, provisional, intact, files_checked, problems: [sentences]}, or NULL for a lot
 * that is open and has no seal. `sha256` is that of the records as they are now. A provisional seal
 * was made just now, in the passing copy of an older store.
 */
json_object *seal_check(struct store *store, int64_t lot, enum seal_depth depth);
