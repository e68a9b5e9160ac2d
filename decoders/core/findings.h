/* Broken protocol rules. Each rule is kept once, with its first instance and a count. */
#pragma once

#include "decoders/core/basics.h"

enum severity {
    SEVERITY_WARNING, /* advice, inferred, or known only from a related chip */
    SEVERITY_ERROR    /* forbidden, or the chip would plainly do something else than was meant */
};

struct rule {
    const char *id; /* stable: users' scripts match on it */
    enum severity severity;
    const char *wants;  /* what the datasheet asks for, as a clause */
    const char *source; /* where it says so; NULL for the datasheet of the controller at hand */
};

struct finding {
    const struct rule *rule;
    uint64_t count;
    int64_t at_ps;
    char message[480];
};

struct findings {
    const char *default_source;
    struct finding *items; /* in the order of their first instance */
    size_t count;
};

/* The format says what was seen; the rule adds what is wanted, and where. */
void findings_add(struct findings *findings, const struct rule *rule, int64_t at_ps,
                  const char *seen_format, ...) PRINTF_LIKE(4);
const struct finding *findings_find(const struct findings *findings, const char *rule_id);
const struct finding *findings_first_error(const struct findings *findings);
void findings_clear(struct findings *findings);

const char *severity_name(enum severity severity);
