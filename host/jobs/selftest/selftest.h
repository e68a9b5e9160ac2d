/* Plants each fault of the catalogue on the emulated bench, and looks whether it is caught. */
#pragma once

#include "host/jobs/faults/fault.h"
#include "host/jobs/run/case_run.h"
#include "host/jobs/selftest/mutation.h"
#include "host/jobs/selftest/sweep.h"

struct selftest_request {
    char *const *patterns; /* globs on names of faults and families, NULL-ended; none for all */
    const char *module;
    const char *bus;
    const char *results_folder; /* NULL to store nothing */
    int mutant_count;           /* for each module; 0 for no mutation run */
    uint32_t seed;
};

/* One run of one case: with a fault, or without one as the control for others. */
struct trial {
    struct profile *profile; /* its own, with the fault's settings */
    const struct profile_bus *bus;
    const char *case_name;
    const struct fault *fault;
    struct trial *control;
    struct case_outcome outcome;

    bool as_due;      /* the fault was caught, or the control passed */
    bool only_warned; /* its rule is a warning, though another may have failed the case */
    char *why;

    bool is_mutated;
    struct mutation_tally mutants;
    unsigned families; /* to be made from its capture: bit n stands for enum family n */
    GArray *swept;     /* of struct swept_fault, once they are judged */
};

typedef struct selftest {
    struct selftest_request request;
    GPtrArray *catalogues; /* the faults of each module */
    GPtrArray *controls;   /* of struct trial, like the next */
    GPtrArray *faulty;
    enum verdict verdict;
    double duration_s;
} selftest_t;

struct selftest *selftest_plan(const struct selftest_request *request, GError **error);
bool selftest_execute(struct selftest *selftest, GError **error);
void selftest_free(struct selftest *selftest);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(selftest_t, selftest_free)

/* Fills in as_due, only_warned and why, from the outcomes of the trial and its control. */
void trial_judge(struct trial *trial);

struct totals {
    int planted[FATE_COUNT]; /* the faults of the catalogue that were caught, by their verdict */
    int escaped;
    int sound_controls;
    int swept[FAMILY_COUNT][FATE_COUNT];
    int swept_count[FAMILY_COUNT];
    int replayed; /* of all families, like the next */
    int dark_passes;
};

struct totals selftest_totals(const struct selftest *selftest);

/* With `ran` false these show the plan alone. */
json_object *selftest_to_json(const struct selftest *selftest, bool ran);
void selftest_print(const struct selftest *selftest, bool ran);
