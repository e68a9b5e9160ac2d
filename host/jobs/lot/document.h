/* All that the store knows of a lot, as JSON: for `lot status`, and for the certificate. */
#pragma once

#include "host/base/json.h"
#include "host/jobs/lot/lot.h"

/* This many units in a row that fail the same test point at the bench. */
#define SAME_FAULT_UNITS 3

#define BY_CONCESSION "accepted by concession"

enum document_depth {
    DOCUMENT_OF_RECORDS,
    DOCUMENT_WITH_EVIDENCE /* it holds the photographs, and the seal is checked on the captures */
};

json_object *lot_document(const struct lot *lot, enum document_depth depth, GError **error);

/* One element of the document's "units", or NULL if the unit has no result. */
json_object *lot_unit_document(const struct lot *lot, const char *serial);

/* The document's "known_good", oldest first. */
json_object *lot_known_good_document(const struct lot *lot);

/* Why the known-good unit should be tested again now, or NULL. */
char *lot_bench_suspicion(const struct lot *lot);

/* Of the listed serial numbers, those to test next: a random draw that stays the same. */
json_object *lot_drawn_serials(const struct lot *lot, int most);

json_object *lots_list(struct store *store, GError **error);
