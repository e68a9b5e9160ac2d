/* What the runner says that this process is to work on. */
#pragma once

#include "host/judge/profile/profile.h"
#include "rig-fw/link/protocol.h"

struct case_context {
    char *case_name; /* NULL: list the cases */
    struct profile *profile;
    const struct module_spec *module;
    bool reference_driver;
    uint32_t operations;
    signal_set probed;
    int64_t frame_budget_ps;
    struct link_timing timing; /* what the rig uses unless the case sets another */
    int64_t tick_ps;
    GPtrArray *kept;
};

extern struct case_context case_context;

/* Ends the process if there is no runner to ask. */
void case_context_load(void);
void case_context_clear(void);

/* Takes over memory from malloc, and frees it with the context. */
void *case_keep(void *memory);
