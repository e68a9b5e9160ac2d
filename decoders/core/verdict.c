#include "decoders/core/verdict.h"

#include <string.h>

static const char *const names[VERDICT_COUNT] = {
    [VERDICT_SKIPPED] = "skipped",           [VERDICT_NOT_MEASURED] = "not-measured",
    [VERDICT_NO_LIMIT] = "no-limit",         [VERDICT_PASS] = "pass",
    [VERDICT_INCONCLUSIVE] = "inconclusive", [VERDICT_FAIL] = "fail",
    [VERDICT_BENCH_ERROR] = "bench-error",
};

const char *verdict_name(enum verdict verdict)
{
    return names[verdict];
}

bool verdict_from_name(const char *name, enum verdict *verdict)
{
    for (int i = 0; i < VERDICT_COUNT; i++) {
        if (strcmp(name, names[i]) == 0) {
            *verdict = (enum verdict)i;
            return true;
        }
    }
    return false;
}
