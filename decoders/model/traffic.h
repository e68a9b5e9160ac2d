/* What a capture's traffic amounts to, and what to suspect when that is nothing. */
#pragma once

#include "decoders/core/transfer.h"

struct command;
struct model;

struct traffic {
    uint64_t writes;
    uint64_t reads;
    uint64_t writes_at[2]; /* by the level of D/C */
    uint64_t ram_reads;
    uint64_t ram_accesses; /* reads too */
    uint64_t values[4];    /* bit n: a byte of the value n was written */

    uint64_t called;         /* bit n: the command in row n of the table has been sent */
    int settings;            /* how many of those are settings */
    uint64_t addressed;      /* the same bits, for addresses since RAM was last accessed */
    uint64_t addressed_at;   /* the count of accesses then */
    uint64_t idle_addresses; /* set again, with no access in between */
};

static inline void traffic_count(struct traffic *traffic, const struct transfer *transfer)
{
    traffic->reads += transfer->op == TRANSFER_READ;
    if (transfer->op == TRANSFER_WRITE) {
        traffic->writes++;
        traffic->writes_at[transfer->dc]++;
        traffic->values[transfer->byte / 64] |= UINT64_C(1) << transfer->byte % 64;
    }
}

void traffic_count_call(struct model *model, const struct command *command);

struct diagnosis {
    bool no_pass;   /* else it is only a hint, for a capture that does not pass anyway */
    char text[240]; /* empty if nothing is amiss */
};

struct diagnosis traffic_diagnose(const struct model *model);
