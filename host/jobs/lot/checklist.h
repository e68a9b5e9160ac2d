/* Takes an inspector through a unit's visual checks and readings, one key for each check. */
#pragma once

#include "host/jobs/lot/unit_run.h"

struct checklist {
    const struct lot *lot;
    struct entry *entry; /* NULL for the known-good unit, of which only the patterns are asked */
    bool stopped;
};

/* Asks, during each pattern, what belongs to it. */
struct onlooker checklist_onlooker(struct checklist *checklist);

/* Whether the unit still needs a look at its patterns. */
bool checklist_needs_patterns(const struct checklist *checklist);

/* After the run: keeps only what holds for all of its patterns. */
void checklist_end_patterns(struct checklist *checklist, const struct run *run);

/* Asks what is left: the checks with the power off, or all of them on a lot without a bench. */
void checklist_ask_rest(struct checklist *checklist);
