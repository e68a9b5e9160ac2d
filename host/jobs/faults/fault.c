#include "host/jobs/faults/fault.h"

struct fault *fault_new(const char *name, enum bus bus)
{
    struct fault *fault = g_new0(struct fault, 1);
    fault->name = g_strdup(name);
    fault->bus = bus;
    for (int hook = 0; hook < HOOK_COUNT; hook++) {
        fault->edit.scripts[hook] = g_byte_array_new();
    }
    return fault;
}

void fault_free(struct fault *fault)
{
    if (!fault) {
        return;
    }
    for (int hook = 0; hook < HOOK_COUNT; hook++) {
        g_byte_array_unref(fault->edit.scripts[hook]);
    }
    g_free(fault->name);
    g_free(fault->about);
    g_free(fault->edit.defect);
    g_free(fault->case_name);
    g_strfreev(fault->settings);
    g_free(fault->caught_by);
    g_free(fault->says);
    g_free(fault);
}
