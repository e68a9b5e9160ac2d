/* What a lot is held to: the profile's checklist and requirements, fixed when the lot is opened. */
#pragma once

#include "host/jobs/lot/lot.h"

enum item_kind {
    ITEM_CHECK,
    ITEM_READING,
    ITEM_EITHER
};

/* NULL, with an error that suggests a name, if there is no such item of that kind. */
struct inspection_item *criteria_find(const GArray *items, const char *id, enum item_kind kind,
                                      GError **error);

/* The profile's items, with those marked that the user requires or calls critical. */
GArray *criteria_choose(const struct inspection *inspection, char *const *required,
                        char *const *critical, GError **error);

void criteria_store(struct store *store, int64_t lot, const GArray *items,
                    const GArray *requirements);
