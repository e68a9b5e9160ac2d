/* Takes a unit through its visual checks and readings. Each answer is stored as it is given. */
#pragma once

#include "host/bench/live/bench_file.h"
#include "host/jobs/lot/unit_run.h"

struct checklist {
    const struct lot *lot;
    struct entry *entry; /* NULL for the known-good unit, of which only the patterns are asked */
    const struct bench_file *bench_file; /* for its meters; may be NULL */
    bool unattended;                     /* nobody is asked, and only the meters look */
    const struct unit_run *run;          /* that is showing the patterns */
    bool stopped;
    GError *error; /* of the store. It stops the checklist, and is the caller's to free */
};

/* Asks and measures, during each pattern, what belongs to it. */
struct onlooker checklist_onlooker(struct checklist *checklist);

/* Whether the unit still needs a look at its patterns, or a reading during one. */
bool checklist_needs_patterns(const struct checklist *checklist);

/* After the run: passes the checks that held for all of its patterns. */
void checklist_end_patterns(struct checklist *checklist, const struct run *run);

/* Asks what is left: the checks with the power off, or all of them on a lot without a bench. */
void checklist_ask_rest(struct checklist *checklist);
