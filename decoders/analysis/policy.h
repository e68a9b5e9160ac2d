/* The user's own policy: warnings that fail, and known failures that do not. */
#pragma once

#include "decoders/core/basics.h"

struct waiver {
    const char *symbol; /* one of these two is NULL */
    const char *rule;
    const char *reason;

    /* Each of these narrows it, unless it is NULL. */
    const char *module;
    const char *bus;
    const char *case_glob;
    const char *until; /* its last day */

    bool expired;
    size_t position; /* in the policy's list */
    size_t line;     /* in the user's file */
};

struct policy {
    bool strict;
    const struct waiver *waivers;
    size_t waiver_count;

    /* What is being judged. */
    const char *module;
    const char *case_name;
    const char *provoked_rule; /* a warning that the case is there to cause, or NULL */
};
