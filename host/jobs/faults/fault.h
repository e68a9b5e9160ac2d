/*
 * A planted fault: an edit of a case's program, and what should catch them. The
 * catalogue is in share/panelrig/faults, and each profile's limits add to it. See docs/selftest.md.
 */
#pragma once

#include "host/bench/program_edit.h"
#include "host/judge/profile/profile.h"

#define USUAL_FAULT_CASE "reset/init"

typedef struct fault {
    char *name;
    char *about;
    enum bus bus;
    struct program_edit edit;

    /* For the selftest. */
    char *case_name;
    GStrv settings;
    char *caught_by; /* a rule, a symbol or FAULT_BY_PICTURE */
    char *says;      /* a part of the reason, or NULL */
} fault_t;

#define FAULT_BY_PICTURE "picture"

struct fault *fault_new(const char *name, enum bus bus);
void fault_free(struct fault *fault);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(fault_t, fault_free)

/* All the faults of a module, on all of its buses. */
GPtrArray *faults_load(const struct profile *profile, GError **error);
struct fault *fault_load(const struct profile *profile, const struct profile_bus *bus,
                         const char *name, GError **error);

/* Whether the text of --fault begins with a defect of the virtual module. */
bool fault_names_defects(const char *text);

/* Refuses a name that no installed module has a fault of. */
bool fault_check_name(const char *name, GError **error);
