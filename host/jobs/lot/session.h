/* `lot test` on a terminal: one unit after another, until the lot is decided or the user stops. */
#pragma once

#include "host/jobs/lot/unit_run.h"

struct session {
    const struct lot *lot;
    struct bench_choice bench;
    const char *inspector;
};

/* Every answer is stored as its unit ends or is interrupted, so a later session goes on from there.
 */
bool session_run(const struct session *session, GError **error);

/* Only the known-good unit. `passed` is false unless it passed every test. */
bool session_known_good(const struct session *session, bool *passed, GError **error);
