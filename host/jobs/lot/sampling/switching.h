/* The switching rules: what a supplier's past lots ask of the next, for one part and one class. */
#pragma once

#include "host/jobs/lot/sampling/plans.h"

/* In place of the defectives, for a lot that came again or whose class was left undecided. */
#define NOT_COUNTED (-1)

struct past_lot {
    enum scrutiny scrutiny;
    bool ordered; /* a person chose that, not the rules */
    struct plan plan;
    int defectives;
};

struct switching {
    enum scrutiny scrutiny;
    bool discontinued; /* no lot is to be inspected before the supplier has acted */
    const char *why;

    /* Since this spell of inspection began. */
    int accepted_in_a_row;
    int rejected;
    int score; /* of ISO 2859-1 */
};

struct switching switching_start(void);
void switching_follow(struct switching *state, const struct past_lot *lot);

/* Reduced inspection is never automatic: it also needs steady production, and approval. */
bool switching_allows_reduced(const struct switching *state, enum standard standard);

/* Whether a person may choose this for the next lot. */
bool switching_allows(const struct switching *state, enum standard standard,
                      enum scrutiny scrutiny);
