/* Writes runs and their cases to the store. Each call is one transaction. */
#pragma once

#include "decoders/analysis/result.h"
#include "host/judge/capture/capture.h"
#include "host/judge/profile/profile.h"
#include "host/judge/waivers.h"
#include "host/store/store.h"

#define RUN_OF_CASES "run"
#define RUN_OF_CHECK "check"
#define RUN_OF_UNIT "unit"

struct run_record {
    const char *kind;
    const char *label;
    const char *bench;
    bool emulated;
    const char *analyzer;
    const char *board_id;
    const char *firmware_build;
    const char *driver;
    const char *driver_revision;
    const char *fault;
    enum decision decision;
    size_t planned_cases;
    bool strict;
    const struct waiver_list *waivers; /* or NULL */

    /* As the user gave them, if at all: for the command that repeats a case. */
    const char *bench_file;
    const char *case_program;
    uint64_t samplerate_hz;
    char *const *map; /* each --map, NULL-ended */
    const char *expected_file;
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

    /* Evidence is cut from these two. Without them, from capture_path as a bench saves it. */
    struct capture *capture;
    const struct channel_map *map;
};

bool store_begin_run(struct store *store, const struct run_record *record, int64_t *run,
                     GError **error);
bool store_add_case(struct store *store, int64_t run, const struct case_record *record,
                    GError **error);

/* Until this call the run counts as interrupted. */
bool store_finish_run(struct store *store, int64_t run, enum verdict verdict, GError **error);
