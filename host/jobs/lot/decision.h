/* How a lot stands, and its closing. */
#pragma once

#include "host/jobs/lot/lot.h"

enum outcome {
    OUTCOME_UNDECIDED,
    OUTCOME_ACCEPTED,
    OUTCOME_REJECTED
};

extern const char *const outcome_names[];

struct class_standing {
    int sample_size; /* at most the lot's */
    int inspected;   /* settled units, up to that many */
    int defectives;
    int conceded; /* further units that would be defective, but for a concession */
    enum outcome outcome;
};

struct standing {
    struct class_standing classes[CLASS_COUNT];
    int units; /* that have a result */
    int unsettled;
    int trials_failed; /* reliability tests */
    int trials_conceded;
    int trials_unfinished;
    enum outcome outcome;
};

/* Of a unit's state. One that is not settled keeps the lot from being accepted. */
bool is_settled(const char *state);

struct standing lot_standing(const struct lot *lot);

/* With the decision that the results give; or, given a reason, withdrawn without one. Seals it. */
bool lot_close(struct lot *lot, const char *inspector, const char *withdrawal, const char *note,
               GError **error);

/* By the decision of a closed lot, and the standing of an open one. */
enum exit_status lot_exit_status(const struct lot *lot);
