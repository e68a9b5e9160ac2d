/* Drops, doubles or corrupts one written byte of a good capture at a time, and judges the rest. */
#pragma once

#include "host/jobs/selftest/replay.h"

/* What a mutant does to the controller, by its model. */
enum mutant_effect {
    EFFECT_NONE,
    EFFECT_ON_SETTINGS, /* the glass is as before, but some command last had another value */
    EFFECT_ON_PICTURE,  /* the glass differs, or is no longer certain */
    EFFECT_COUNT
};

const char *effect_name(enum mutant_effect effect);

struct mutant_counts {
    int failed;
    int inconclusive;
    int passed;
    int warned;   /* of those that passed */
    int by_rules; /* of those that failed: with an error, which needs no expected picture */
};

struct mutation_tally {
    struct mutant_counts of[EFFECT_COUNT];
};

struct mutation_order {
    const struct recording *recording;
    const struct picture *expected;
    int count;
    uint32_t seed;
};

void mutation_run(const struct mutation_order *order, struct mutation_tally *tally);

static inline int mutant_count(struct mutant_counts counts)
{
    return counts.failed + counts.inconclusive + counts.passed;
}
