#pragma once

#include "decoders/core/basics.h"

/* In rising order of gravity, so that the verdict of a whole is the greatest among its parts. */
enum verdict {
    VERDICT_SKIPPED,
    VERDICT_NOT_MEASURED,
    VERDICT_NO_LIMIT,
    VERDICT_PASS,
    VERDICT_INCONCLUSIVE,
    VERDICT_FAIL,
    VERDICT_BENCH_ERROR,
    VERDICT_COUNT
};

const char *verdict_name(enum verdict verdict);
bool verdict_from_name(const char *name, enum verdict *verdict);

static inline enum verdict verdict_graver(enum verdict a, enum verdict b)
{
    return a > b ? a : b;
}
