/* What `panelrig trace` prints beside the result of the check. */
#pragma once

#include "host/jobs/trace/survey.h"
#include "host/jobs/trace/trace.h"

void trace_print(const struct trace *trace, const struct result *result);
void survey_print(const struct trace *trace, const struct survey *survey);
