/* A child that is kept beside its parent shares one processor with it, and only until they part. */
#include <sched.h>

#include "host/base/process.h"
#include "tests/support/scratch.h"

static cpu_set_t processors_of(GPid pid)
{
    cpu_set_t processors;
    cr_assert_eq(sched_getaffinity(pid, sizeof processors, &processors), 0);
    return processors;
}

static void expect_both_on(GPid child, cpu_set_t wanted)
{
    cpu_set_t ours = processors_of(0);
    cpu_set_t theirs = processors_of(child);
    cr_expect(CPU_EQUAL(&ours, &wanted) && CPU_EQUAL(&theirs, &wanted));
}

Test(processes, share_one_processor_until_they_part)
{
    GPid child = 0;
    cr_assert(process_start((const char *const[]){"sleep", "600", NULL}, NULL, -1, &child, NULL));
    cpu_set_t all = processors_of(0);

    process_part(child);
    expect_both_on(child, all);

    process_keep_beside(child);
    cpu_set_t one = processors_of(0);
    cr_expect_eq(CPU_COUNT(&one), 1);
    expect_both_on(child, one);

    process_part(child);
    expect_both_on(child, all);
    process_stop(child, 0);
}
