/* All that one capture showed, and the verdict on it. */
#pragma once

#include "decoders/analysis/policy.h"
#include "decoders/core/picture_cause.h"
#include "decoders/model/model.h"

enum picture_state {
    PICTURE_NOT_COMPARED,
    PICTURE_MATCHES,
    PICTURE_WRONG,
    PICTURE_UNVERIFIED
};

struct note {
    char text[800];
};

struct notes {
    struct note *items;
    size_t count;
};

struct result {
    const struct module_spec *module;
    enum verdict verdict;
    struct notes reasons;  /* why it is no pass, gravest first */
    struct notes unjudged; /* what the capture could not show */
    struct notes remarks;  /* what was ignored, and what else the user should know */
    struct notes causes;   /* what a diagnosis found behind the reasons, the likeliest first */
    bool mixed_up;         /* the first cause, once undone, makes the capture come right */
    struct notes waived;   /* reasons that a waiver has set aside */

    bool decoded;            /* false when a missing probe or coarse sampling hides the traffic */
    size_t undecoded_reason; /* then: which of the reasons says so */
    signal_set probed;
    struct resolution resolution;
    enum decision decision;
    int64_t end_ps;
    uint64_t writes;
    uint64_t reads;

    struct timing *timings; /* one for each of the module's limits, in their order */
    struct findings findings;
    struct frames frames;
    int64_t frame_budget_ps; /* 0 for none */

    struct glass glass; /* at the end */
    struct picture *picture;
    const char *picture_doubt; /* why it cannot be relied on, or NULL */
    enum picture_state picture_state;
    struct picture_difference picture_difference;
    struct picture_cause picture_cause;
};

void notes_add(struct notes *notes, const char *format, ...) PRINTF_LIKE(2);
void notes_prepend(struct notes *notes, const char *text);

/* One more reason, which turns a pass into inconclusive. */
void result_add_doubt(struct result *result, const char *doubt);

const struct timing *result_timing(const struct result *result, const char *symbol);
const char *picture_state_name(enum picture_state state);
void result_free(struct result *result);
