/* `lot test` on a terminal: one unit after another, until the lot is decided or the user stops. */
#pragma once

#include "host/jobs/lot/checklist.h"

struct session {
    const struct lot *lot;
    struct bench_choice bench;
    const char *inspector;
    const struct bench_file *bench_file; /* for its meters; NULL on the emulated bench */
};

enum telling {
    TELL_NOTHING,
    TELL_FAILURES,
    TELL_ALL
};

/* What the unit lacks of its bus tests, its patterns and its meters' readings. Stores the entry. */
bool session_use_bench(const struct session *session, struct checklist *checklist,
                       enum telling telling, GError **error);

/* Every answer is stored as it is given, so a later session goes on from there. */
bool session_run(const struct session *session, GError **error);

/* Only the known-good unit. `passed` is false unless it passed every test. */
bool session_known_good(const struct session *session, bool *passed, GError **error);
