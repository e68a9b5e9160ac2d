/* For testing a rule from both sides. */
#pragma once

#include "tests/support/wave.h"

/* The wave gives this finding if `due`, and else none at all. */
static inline void assert_finding_if(const struct wave *wave, bool due, const char *rule_id,
                                     enum severity severity)
{
    if (due) {
        assert_finding(wave_judge(wave), rule_id, severity);
    } else {
        assert_no_findings(wave_judge(wave));
    }
}

#define assert_trusted(result) cr_assert(!(result)->picture_doubt, "%s", (result)->picture_doubt)
