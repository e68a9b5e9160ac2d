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

/* What the model made of the traffic. */
struct evidence {
    bool does_something;
    bool reaches_ram;
    bool lit;
    bool shown; /* a picture, on the lit glass */
    bool full_frame;
    int kinds;           /* of the commands that it knows */
    int strange_opcodes; /* different ones, that are unknown or forbidden */
    int errors;          /* rules that are broken, however often */
    int warnings;
};

struct outcome {
    bool right; /* the traffic is decoded, does something, and breaks no rule */
    struct evidence evidence;
    bool data_moves_with_clock;
    int merit; /* only differences mean anything */
    enum verdict verdict;
};

enum patience {
    TRIAL_UNTIL_ERROR,
    TRIAL_UNTIL_NONSENSE,
    TRIAL_TO_THE_END
};

/* A reading that cannot be tried, or is given up, is not right and has no evidence. */
struct outcome trial_on_start(const struct trial_ground *ground, const struct reading *reading,
                              enum patience patience);
struct outcome trial_on_whole(const struct trial_ground *ground, const struct reading *reading);

#define TRIAL_EDGES ((size_t)1 << 18)
