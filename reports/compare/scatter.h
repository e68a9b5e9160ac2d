/*
 * Whether a series of readings has fallen, or only scatters. Higher is better. The rules, and how
 * often they err, are in docs/reports.md.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define READINGS_JUDGED 31 /* tonight's, and 30 before it */

struct reading {
    double value;
    unsigned setup; /* equal where the code, the settings and the analyzer were the same */
    size_t age;     /* the caller's own */
};

struct readings {
    const struct reading *newest_first;
    size_t count;
    size_t since_base; /* how many of them are no older than the base */
    double base;
    double room;  /* the margin, of which a fall takes a share */
    double floor; /* what the measurement cannot tell apart */
};

/* False for a fall that no history could make count. It looks at the newest reading alone. */
bool fall_may_count(const struct readings *readings);

bool has_fallen(const struct readings *readings);

struct onset {
    size_t bad;   /* how many of the newest readings are worse: all, if none was good */
    bool gradual; /* no single night took half of the fall */
    bool is_new;  /* it began with the newest reading, or only that one shows it */
};

struct onset fall_onset(const struct readings *readings);
