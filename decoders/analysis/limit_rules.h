/* Holds the measures against the module's limits, and asks whether the sampling can be trusted. */
#pragma once

#include "decoders/analysis/result.h"

void judge_timings(struct result *result, const struct measures *measures, struct notes *doubts);

/* If clocks may have been lost, it takes back all that was judged, and gives the reason. */
bool discard_if_undersampled(struct result *result, const struct measures *measures,
                             struct notes *doubts);
