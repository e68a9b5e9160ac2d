/* The code behind each finding and worst timing, and whether the emulator can vouch for it. */
#pragma once

#include "host/jobs/trace/traced_run.h"

struct blame {
    const char *name; /* a symbol or a rule; NULL for a timing that was not measured */
    int64_t at_ps;
    bool fails;
    bool overtakes;
    uint32_t stack;       /* of the edge that ends an interval, or that breaks a rule */
    uint32_t start_stack; /* of the edge that starts it, or of the byte that was overtaken */
    const char *unsure;   /* why, as a clause; NULL if it holds */
};

/* One for each limit of the module, and then one for each finding. */
GArray *blames_find(const struct traced_run *recording, const struct result *result, bool strict);

/* Marks the failures that are gone from the result of a run with the delays of a real chip. */
void blames_compare(GArray *blames, const struct result *slow);

/* The failure to name first: a sure one, and of those the cause before its consequences. */
const struct blame *blames_gravest(const GArray *blames);
