/*
 * A planted fault: steps that are put into a case's program, and what should catch them. The
 * catalogue is in share/panelrig/faults, and each profile's limits add to it. See docs/selftest.md.
 */
#pragma once

#include "host/judge/profile/profile.h"
#include "rig-fw/link/protocol.h"

#define USUAL_FAULT_CASE "reset/init"

enum fault_hook {
    BEFORE_POWER,
    BEFORE_INIT,
    INSTEAD_OF_INIT,
    AFTER_INIT,
    AT_END,
    HOOK_COUNT
};

typedef struct fault {
    char *name;
    char *about;
    enum bus bus;
    GByteArray *scripts[HOOK_COUNT]; /* in a STEP_TIMING, 0 stands for the planned length */
    char *defect;                    /* of the virtual module, or NULL */
    uint64_t rate_hz;                /* that it takes to prove it, or 0 for the usual one */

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

/* Adds a case's steps to the program, with the fault's among them. */
void fault_plant(const struct fault *fault, const GByteArray *steps,
                 const struct link_timing *planned, GByteArray *program);

/* All the faults of a module, on all of its buses. */
GPtrArray *faults_load(const struct profile *profile, GError **error);
struct fault *fault_load(const struct profile *profile, const struct profile_bus *bus,
                         const char *name, GError **error);

/* Whether the text of --fault begins with a defect of the virtual module. */
bool fault_names_defects(const char *text);

/* Refuses a name that no installed module has a fault of. */
bool fault_check_name(const char *name, GError **error);
