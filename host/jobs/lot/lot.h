/* A lot in the store: its plan and its checklist. */
#pragma once

#include "host/jobs/lot/sampling/plans.h"
#include "host/store/sql.h"

/* A closed lot stays under the rules that decided it. */
enum rules {
    RULES_FIRST_UNITS = 1, /* of format 1: a class counts its first units, and the latest results */
    RULES_EVERY_DEFECT
};

#define WITHDRAWN "withdrawn"

typedef struct lot {
    struct store *store;
    GStringChunk *texts;
    int64_t id;
    const char *name;
    const char *module;
    const char *bus; /* NULL: the one that tells most */
    GStrv settings;
    int size;
    bool uses_bench;
    const char *decision; /* NULL while it is open */
    enum rules rules;
    struct plan plans[CLASS_COUNT];
    GArray *items; /* of struct inspection_item */
} lot_t;

/* With no name, the one lot that is open. The store must outlive it.
 * Its SQL has the function name_key from then on. */
struct lot *lot_find(struct store *store, const char *name, GError **error);
void lot_free(struct lot *lot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(lot_t, lot_free)

/* Asks the store, so within a transaction the answer holds. */
bool lot_check_open(const struct lot *lot, GError **error);

const struct inspection_item *lot_item(const struct lot *lot, const char *id); /* or NULL */

static inline const struct inspection_item *lot_item_at(const struct lot *lot, size_t index)
{
    return &g_array_index(lot->items, struct inspection_item, index);
}

/* The units that the larger sample needs. */
int lot_sample_size(const struct lot *lot);

/* 0 if the lot does not have it. */
int64_t lot_unit_id(const struct lot *lot, const char *serial);

/* Ends a transaction with nothing changed. False, for `return lot_roll_back(store)`. */
bool lot_roll_back(struct store *store);
