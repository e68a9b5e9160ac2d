/* The user's own policy: warnings that fail, and known failures that do not. */
#pragma once

#include "decoders/core/basics.h"

/* For one symbol or one rule. Those that have expired, or are for other cases, are left out. */
struct waiver {
    const char *symbol;
    const char *rule;
    const char *reason;
};

struct policy {
    bool strict;
    const char *provoked_rule; /* a warning that the case is there to cause, or NULL */
    const struct waiver *waivers;
    size_t waiver_count;
};
