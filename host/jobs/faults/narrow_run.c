#include "host/jobs/faults/narrow_run.h"

#include <string.h>

#include "host/bench/program.h"
#include "host/jobs/faults/fault.h"

bool run_keep_faulty_groups(struct run *run, GError **error)
{
    const char *name = bench_fault(run->bench);
    if (name && strcmp(run->request.driver, REFERENCE_DRIVER) != 0) {
        return input_error(error, "--fault %s is made for the reference driver; leave out --driver",
                           name);
    }
    /* A unit keeps all of its panels. */
    for (guint i = run->groups->len; name && !run->request.unit && i-- > 0;) {
        const struct run_group *group = run_group_at(run, i);
        bool is_last = run->groups->len == 1;
        g_autoptr(fault_t) fault =
            fault_load(group->profile, group->bus, name, is_last ? error : NULL);
        if (!fault && is_last) {
            return false;
        }
        if (!fault) {
            g_array_remove_index(run->groups, i);
        }
    }
    return true;
}
