/* Copies rows from the store that is attached as `other`. Ids are given anew, in the same order. */
#pragma once

#include "host/store/sql.h"

/* In SQL: our id for the other store's run or lot ?1. Names may be reused, but not in one instant.
 */
#define SAME_LOT "USING (name_key, opened_at, opened_by)"
#define OUR_LOT "(SELECT m.id FROM main.lots m JOIN other.lots o " SAME_LOT " WHERE o.id = ?1)"
#define OUR_RUN "(SELECT m.id FROM main.runs m JOIN other.runs o USING (uuid) WHERE o.id = ?1)"

/* The other store's runs that lot ?1 names. */
#define RUNS_OF_THEIR_LOT                                                                  \
    "(SELECT run_id FROM other.lot_known_good WHERE lot_id = ?1"                           \
    " UNION SELECT run_id FROM other.lot_units u JOIN other.lot_results ON unit_id = u.id" \
    " WHERE lot_id = ?1 UNION SELECT run_id FROM other.lot_units u"                        \
    " JOIN other.lot_looks ON unit_id = u.id WHERE lot_id = ?1)"

/* Both work within the caller's transaction, and add only what is not here yet. */
void merge_run_rows(struct store *store, int64_t their_run);

/* Its runs must be here. It stays open, since a closed lot takes no rows. */
void merge_lot_rows(struct store *store, int64_t their_lot);

/* Copies the files that our store lacks. Those that are missing or damaged are added to `lost`. */
bool merge_captures(struct store *store, const struct store *source, int64_t their_run,
                    json_object *lost, GError **error);
