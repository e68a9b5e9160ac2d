/* Has the program of Criterion cases list them or run one, and serves its calls. */
#pragma once

#include "host/base/json.h"
#include "host/bench/bench.h"
#include "host/store/store.h"

/* The program's process, which starts when it is needed, and may stay for the next case. */
typedef struct case_process {
    GPid pid; /* 0 if there is none */
    int listener;
} case_process_t;

/* By the thread that ran its cases. Returns the wait status. */
int case_process_stop(struct case_process *process);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(case_process_t, case_process_stop)

struct case_setting {
    struct case_process *process;
    const char *program;
    int timeout_ms; /* for the case's own code; time on the bench does not count */
    const char *driver;
    const char *fault; /* of the catalogue, or NULL */
    enum decision decision;
    struct policy policy;
    const struct profile *profile;
    const struct profile_bus *bus;
    struct bench *bench;
    const struct store *store; /* keeps the captures; not needed for a listing */
    bool stay_on;              /* the caller then switches the module off */
};

typedef struct case_outcome {
    enum verdict verdict;
    char *message; /* why it is no pass */
    struct result *result;
    struct picture *expected;
    char *capture_path;
    struct notes bench_notes;
    json_object *figures; /* an array, or NULL: see cases/unit/unit.h */
} case_outcome_t;

/* The cases for this module and bus: an array of {"name", "about", "skip", "rank", "pattern"}. */
json_object *cases_list(const struct case_setting *setting, GError **error);

/* Whatever goes wrong is in the outcome. */
void case_run(const struct case_setting *setting, const char *name, struct case_outcome *outcome);

void case_outcome_clear(struct case_outcome *outcome);
