/* Chooses the plan for a delivery, by the profile and the supplier's history, and opens its lot. */
#pragma once

#include "host/base/json.h"
#include "host/jobs/lot/lot.h"
#include "host/jobs/lot/part.h"

/* As the user gave them. Most may be NULL. */
typedef struct delivery {
    char *supplier;
    char *size;
    char *standard;
    char *level;
    char *aqls[SAMPLED_CLASS_COUNT];
    char *severity;
    char *reason; /* for that severity */
    char *resubmits;
    char **required; /* readings, or "all"; each may be a list with commas */
    char **critical; /* checks and readings, likewise */
    gboolean rehearsal;
    gboolean without_bench;
} delivery_t;

void delivery_clear(struct delivery *delivery);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(delivery_t, delivery_clear)

struct class_plan {
    int aql;
    enum scrutiny scrutiny;
    bool ordered;
    const char *why;
    bool may_reduce;
    struct plan plan;
};

struct lot_plan {
    int size;
    enum standard standard;
    int level;
    char code_letter; /* '-' where the standard has neither that nor levels */
    const char *source;
    struct class_plan classes[SAMPLED_CLASS_COUNT];
    int past_lots;
    int rehearsals_left_out;
};

/* Without a store there is no history, and any severity may be asked for. */
bool lot_plan_choose(struct store *store, const struct part *part, const struct delivery *delivery,
                     struct lot_plan *plan, GError **error);

json_object *lot_plan_to_json(const struct lot_plan *plan, const struct part *part);

struct lot_opening {
    const char *name;
    const char *inspector;
    const char *bus;
    char **settings;
};

/* All that can be checked without the store. */
bool lot_check_opening(const struct lot_opening *opening, const struct part *part,
                       const struct delivery *delivery, GError **error);

bool lot_open(struct store *store, const struct lot_opening *opening, const struct part *part,
              const struct delivery *delivery, struct lot_plan *plan, GError **error);
