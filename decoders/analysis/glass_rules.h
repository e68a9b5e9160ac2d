/* "Pass" means that the glass shows what was sent. docs/verdicts.md has the table. */
#pragma once

#include "decoders/analysis/analysis.h"

/* Draws the glass, compares it if asked to, and reports a picture that never got onto it. */
void judge_glass(struct result *result, const struct analysis_setup *setup,
                 const struct model *model, struct notes *doubts);
