/* What a seal covers, and how its rows are hashed. */
#pragma once

#include "host/store/sql.h"

#define SEAL_FORMAT 1

/* In SQL, for the lot ?1. */
#define ITS_RUNS                                                                              \
    "(SELECT run_id FROM lot_known_good WHERE lot_id = ?1 UNION SELECT run_id FROM lot_units" \
    " JOIN lot_results ON unit_id = lot_units.id WHERE lot_id = ?1 UNION SELECT run_id"       \
    " FROM lot_units JOIN lot_looks ON unit_id = lot_units.id WHERE lot_id = ?1)"
#define ITS_CASES " FROM runs JOIN cases ON cases.run_id = runs.id AND runs.id IN " ITS_RUNS " "

/* A title, and for each table a line with the digest of the lot's rows in it and the table's name.
 */
char *seal_manifest(struct store *store, int64_t lot, const char *made_on);
