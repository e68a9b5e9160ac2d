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
    const char *wants;   /* what the datasheet asks for, as a clause */
    const char *source;  /* where it says so; NULL for the datasheet of the controller at hand */
    bool outlasts_reset; /* it may do harm, so it counts also where a reset follows */
};

struct waiver;

struct finding {
    const struct rule *rule;
    uint64_t count;
    int64_t at_ps;
    char message[480];
    const char *symbol;          /* of the limit that it restates, or NULL */
    const struct waiver *waiver; /* or NULL */
};

struct findings {
    const char *default_source;
    struct finding *items; /* in the order of their first instance */
    size_t count;
};

/* The format says what was seen; the rule adds what is wanted, and where. */
struct finding *findings_add(struct findings *findings, const struct rule *rule, int64_t at_ps,
                             const char *seen_format, ...) PRINTF_LIKE(4);

/* Of a rule that was found with both ranks, the error. */
const struct finding *findings_find(const struct findings *findings, const char *rule_id);
const struct finding *findings_first_error(const struct findings *findings); /* not waived */
void findings_move(struct findings *to, struct findings *from, size_t index);
void findings_clear(struct findings *findings);

const char *severity_name(enum severity severity);
