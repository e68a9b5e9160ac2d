/* Judges a capture under one reading, and scores how much sense its traffic then makes. */
#pragma once

#include "host/judge/diagnosis/mix_ups.h"

/* The start of a capture as it was given, held in memory. */
struct trial_ground {
    struct capture *capture;
    const struct channel_map *map;
    struct analysis_setup setup;
    GArray *edges;
    int64_t end_ps;
};

struct outcome {
    bool right; /* the traffic is decoded, does something, and breaks no rule */
    bool lit;
    bool data_moves_with_clock;
    int merit; /* only differences mean anything */
    enum verdict verdict;
};

/* A reading that cannot be tried is not right. With `quick`, one is given up at its first error. */
struct outcome trial_on_start(const struct trial_ground *ground, const struct reading *reading,
                              bool quick);
struct outcome trial_on_whole(const struct trial_ground *ground, const struct reading *reading);

#define TRIAL_EDGES ((size_t)1 << 18)
