/* Single sampling plans by attributes: MIL-STD-105E, ISO 2859-1:1999, and zero acceptance. */
#pragma once

#include "host/judge/profile/inspection.h"

enum standard {
    STANDARD_MIL,
    STANDARD_ISO,
    STANDARD_C0
};

/* From the most lenient to the strictest. */
enum scrutiny {
    SCRUTINY_REDUCED,
    SCRUTINY_NORMAL,
    SCRUTINY_TIGHTENED
};

/* All NULL-ended. */
extern const char *const standard_names[];
extern const char *const standard_titles[];
extern const char *const scrutiny_names[]; /* the standards' "severities" of inspection */

#define SMALLEST_LOT 2
#define LARGEST_LOT 100000000

struct plan {
    int sample_size; /* of the table, and so perhaps more than the lot has */
    int accept;
    int reject;
};

char sampling_code_letter(int lot_size, int level);

/* With any arrow of the table followed. */
struct plan sampling_plan(enum standard standard, enum scrutiny scrutiny, char code_letter,
                          int aql);

/* Squeglia's table has no severities. Tightened takes the next smaller AQL, and none is reduced. */
struct plan sampling_zero_plan(enum scrutiny scrutiny, int lot_size, int aql);

/* What a sample of the same size may hold at the next tighter AQL, on normal inspection. */
int sampling_next_tighter_accept(int accept);
