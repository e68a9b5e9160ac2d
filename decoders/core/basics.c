#include "decoders/core/basics.h"

#include <stdio.h>
#include <stdlib.h>

static void *or_abort(void *memory)
{
    if (!memory) {
        abort();
    }
    return memory;
}

void *allocate_zeroed(size_t size)
{
    return or_abort(calloc(1, size ? size : 1));
}

void *reallocate(void *memory, size_t size)
{
    return or_abort(realloc(memory, size ? size : 1));
}

static struct short_text scaled_text(double value, const char *const units[4])
{
    int unit = 0;
    while (unit < 3 && (value >= 1000 || value <= -1000)) {
        value /= 1000;
        unit++;
    }
    struct short_text result;
    snprintf(result.text, sizeof result.text, "%.5g %s", value, units[unit]);
    return result;
}

struct short_text duration_text(int64_t duration_ps)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    return scaled_text((double)duration_ps / PS_PER_NS, units);
}

struct short_text rate_text(double samples_per_s)
{
    static const char *const units[] = {"S/s", "kS/s", "MS/s", "GS/s"};
    return scaled_text(samples_per_s, units);
}
