/* A lot in the store: its plan and checklist, how it stands, and its closing. */
#pragma once

#include "host/jobs/lot/sampling/plans.h"
#include "host/store/sql.h"

enum outcome {
    OUTCOME_UNDECIDED,
    OUTCOME_ACCEPTED,
    OUTCOME_REJECTED
};

extern const char *const outcome_names[];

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
    struct plan plans[CLASS_COUNT];
    GArray *items; /* of struct inspection_item */
} lot_t;

/* With no name, the one lot that is open. The store must outlive it. */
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

struct class_standing {
    int sample_size; /* at most the lot's */
    int inspected;   /* settled units among the first that many */
    int defectives;
    enum outcome outcome;
};

struct standing {
    struct class_standing classes[CLASS_COUNT];
    int units; /* that have a result */
    int unsettled;
    enum outcome outcome;
};

/* Of a unit's state. One that is not settled counts neither way. */
bool is_settled(const char *state);

struct standing lot_standing(const struct lot *lot);

/* The units that the larger sample needs. */
int lot_sample_size(const struct lot *lot);

/* With the decision that the results give; or, given a reason, withdrawn without one. */
bool lot_close(struct lot *lot, const char *inspector, const char *withdrawal, const char *note,
               GError **error);

enum exit_status exit_status_of_outcome(enum outcome outcome);

/* Ends a transaction with nothing changed. False, for `return lot_roll_back(store)`. */
bool lot_roll_back(struct store *store);
