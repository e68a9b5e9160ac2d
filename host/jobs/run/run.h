/* A run: the chosen cases on the chosen modules and buses, each stored as it ends. */
#pragma once

#include "host/jobs/run/case_run.h"
#include "host/judge/waivers.h"

struct run_group;
struct run_case;
struct run_record;

/* Makes the run a test of one unit: its unit cases, on one bus for each panel, one after another.
 */
struct unit_hooks {
    bool shows_patterns;

    /* Why the case is to be left out, or NULL. */
    const char *(*skip)(void *context, const struct run_group *group, const struct run_case *item);

    /* Called while the pattern is on the glass. It may change the outcome. */
    void (*look)(void *context, struct bench *bench, const struct run_group *group,
                 struct run_case *item);
    void *context;
};

/* What the user asked for. Texts may be NULL, and numbers 0, for the defaults. */
struct run_request {
    char *const *modules; /* ids or paths, NULL-ended; none for all */
    char *const *settings;
    const char *bus;
    const char *case_glob;
    const char *driver;
    const char *label;
    const char *bench_name; /* in place of the bench's own */
    const char *revision;
    const char *results_folder;
    const char *case_program;
    int case_timeout_ms;
    enum decision decision;
    bool strict;
    struct waiver_list *waivers; /* the run notes in it which were used */
    struct bench_choice bench;
    const struct unit_hooks *unit;
};

struct run_case {
    char *name;
    char *about;
    char *skip_reason;
    int rank;
    bool is_pattern;
    bool done;
    struct case_outcome outcome;
};

/* A module on one bus. Its cases run one after another on one bench. */
struct run_group {
    const struct profile *profile;
    const struct profile_bus *bus;
    GArray *cases; /* of struct run_case */
};

typedef struct run {
    struct run_request request; /* with the defaults filled in */
    char *case_program;
    GPtrArray *profiles;
    const char *fault;                /* of the catalogue, or NULL */
    struct bench_choice bench_choice; /* without that fault */
    struct bench *bench;
    GArray *groups; /* of struct run_group */
    size_t case_count;

    int64_t id;
    enum verdict verdict;
    double duration_s;
} run_t;

/* Checks the request, opens the bench, and lists the cases. Stores nothing. */
struct run *run_plan(const struct run_request *request, GError **error);

/* Fails only if the store does, or on Ctrl-C; the stored run then stays interrupted. */
bool run_execute(struct run *run, GError **error);

void run_free(struct run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(run_t, run_free)

void run_record_set_bench(struct run_record *record, const struct bench_facts *facts);

/* Fills in all but the process, the bench and the store. */
void run_complete_setting(const struct run *run, const struct run_group *group,
                          struct case_setting *setting);

static inline const char *run_bench_name(const struct run *run)
{
    return run->request.bench_name ? run->request.bench_name : bench_facts(run->bench)->name;
}

static inline struct run_group *run_group_at(const struct run *run, size_t index)
{
    return &g_array_index(run->groups, struct run_group, index);
}

static inline struct run_case *run_case_at(const struct run_group *group, size_t index)
{
    return &g_array_index(group->cases, struct run_case, index);
}
