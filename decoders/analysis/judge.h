/* Turns what was measured and found into verdicts. */
#pragma once

#include "decoders/analysis/analysis.h"

void judge(struct result *result, const struct analysis_setup *setup, const struct model *model);
