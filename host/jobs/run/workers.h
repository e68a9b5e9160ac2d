/* Shares a list of jobs among benches that work side by side. */
#pragma once

#include "host/jobs/run/case_run.h"

struct workers {
    size_t job_count;
    void (*do_job)(struct workers *workers, size_t job, struct case_setting setting);
    void *context;
    struct store *store;
    const struct bench_choice *more_benches; /* NULL if there is only the one */

    /* The lock covers these, the store and the terminal. An error ends the work. */
    GMutex lock;
    size_t jobs_taken;
    size_t cases_done;
    GError *error;
};

/* The setting that a job gets has its process, bench and store. Ctrl-C leaves jobs undone. */
bool workers_run(struct workers *workers, struct bench *bench, GError **error);
