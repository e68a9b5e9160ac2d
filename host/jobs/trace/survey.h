/* For a trace with no pins given: a guess at the wiring, from what the GPIOs did. */
#pragma once

#include "host/jobs/trace/traced_run.h"

struct survey {
    enum bus bus;
    char *pins; /* for --pins; NULL if too few GPIOs moved */
};

/* The profile and the bus's name narrow the choice, and may be NULL. */
bool survey_guess(const struct traced_run *recording, const struct profile *profile,
                  const char *bus, struct survey *survey, GError **error);

/* Whether the program set it up at all. */
bool survey_lists(const struct traced_run *recording, int gpio);

void survey_add_json(const struct traced_run *recording, const struct survey *survey,
                     json_object *document);
