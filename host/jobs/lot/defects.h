/* What a person may do about a defect that has been found: set it aside, or attach a photograph. */
#pragma once

#include "host/jobs/lot/lot.h"

#define PHOTOGRAPH_MAX_BYTES (8 * 1024 * 1024)
#define PHOTOGRAPHS_MAX_BYTES (64 * 1024 * 1024) /* of a lot, whose certificate holds them all */

struct defect_name {
    const char *serial;
    const char *item; /* NULL will do for a unit with only one kind of defect */
};

/* Sets aside the unit's failures of that item so far, or its reliability test of that name. */
bool lot_concede(const struct lot *lot, struct defect_name defect, const char *reason,
                 const char *person, GError **error);

/* Takes all of the files, which are JPEG or PNG, or none. */
bool lot_attach(const struct lot *lot, struct defect_name defect, char *const *paths,
                const char *person, GError **error);
