/* Writes runs and their cases to the store. Each call is one transaction. */
#pragma once

#include "decoders/analysis/result.h"
#include "host/profile/profile.h"
#include "host/store/store.h"

#define RUN_OF_CASES "run"
#define RUN_OF_CHECK "check"

struct run_record {
    const char *kind;
    const char *label;
    const char *bench;
    bool emulated;
    const char *analyzer;
    const char *board_id;
    const char *firmware_build;
    const char *driver;
    const char *fault;
    enum decision decision;
    size_t planned_cases;
};

/* All after the verdict is optional. */
struct case_record {
    const struct profile *profile;
    enum bus bus;
    const char *name;
    enum verdict verdict;
    const char *message;
    const struct result *result;
    const struct picture *expected;
    const char *capture_path; /* as the store gave it */
    const struct notes *bench_notes;
};

bool store_begin_run(struct store *store, const struct run_record *record, int64_t *run,
                     GError **error);
bool store_add_case(struct store *store, int64_t run, const struct case_record *record,
                    GError **error);

/* Until this call the run counts as interrupted. */
bool store_finish_run(struct store *store, int64_t run, enum verdict verdict, GError **error);
