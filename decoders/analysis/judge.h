/* Turns what was measured and found into verdicts. */
#pragma once

#include "decoders/analysis/analysis.h"
#include "decoders/analysis/prelude.h"
#include "decoders/buses/spike_filter.h"

/* What the capture held that is not the module's business. */
struct set_aside {
    const struct prelude *prelude;
    const struct spike_filter *spikes;
    uint64_t foreign_transfers;
};

void judge(struct result *result, const struct analysis_setup *setup, const struct model *model,
           struct set_aside aside);
