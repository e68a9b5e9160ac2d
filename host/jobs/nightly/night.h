/* The unattended part of a night: rebuild, flash and run, each in a process of its own. */
#pragma once

#include "host/store/store.h"

struct night {
    const char *build_folder;    /* NULL: the one that this program was built in */
    const char *drivers_folder;  /* NULL: as the build folder has it */
    const char *firmware_folder; /* if given, only the firmware is built, and here */
    bool skips_build;
    bool asks_doctor;
    const char *driver;
    const char *revision;   /* NULL: as git gives it */
    const char *bench_name; /* NULL: the bench's own */
    const char *taken_out;  /* with either of these two reasons, nothing is run */
    const char *not_run;
    const char *bench_file; /* NULL: the emulated bench, which needs no flashing */
    const char *label;
    const char *results_folder;
    char *const *run_words; /* further arguments of `panelrig run` */
};

struct night_outcome {
    int64_t run;
    enum exit_status status;
    const char *failed_step; /* or NULL */
};

/*
 * A step that fails is stored as a run with a bench error, so that the morning's report says why.
 * The call itself fails only if the store does.
 */
bool night_run(const struct night *night, struct store *store, struct night_outcome *outcome,
               GError **error);
