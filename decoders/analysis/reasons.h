/* Puts what was judged into words, gravest first, and takes the verdict from them. */
#pragma once

#include "decoders/analysis/result.h"

/* Adds the failures to the reasons, or to the waived ones. */
void reasons_add_failures(struct result *result, struct policy policy);
void reasons_add_timing_doubts(struct result *result, struct policy policy);
void reasons_add_unjudged(struct result *result, bool start_seen);
