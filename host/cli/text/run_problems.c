#include "host/cli/text/run_problems.h"

#include <stdio.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/run/case_channel.h"

struct problem {
    enum severity severity;
    const char *name;
    const struct waiver *waiver;
    const struct run_group *group; /* of its first case */
    const struct run_case *item;
    size_t case_count;
};

static void count_problem(GArray *problems, struct problem seen)
{
    for (size_t i = 0; i < problems->len; i++) {
        struct problem *known = &g_array_index(problems, struct problem, i);
        if (g_str_equal(known->name, seen.name) && known->severity == seen.severity &&
            known->waiver == seen.waiver) {
            known->case_count++;
            return;
        }
    }
    seen.case_count = 1;
    g_array_append_val(problems, seen);
}

static void count_case(GArray *problems, const struct run_group *group, const struct run_case *item)
{
    const struct result *result = item->outcome.result;
    for (size_t i = 0; i < result->module->limit_count; i++) {
        const struct timing *timing = &result->timings[i];
        if (timing->verdict == VERDICT_FAIL || timing->waiver) {
            count_problem(problems, (struct problem){SEVERITY_ERROR, timing->limit->symbol,
                                                     timing->waiver, group, item});
        }
    }
    for (size_t i = 0; i < result->findings.count; i++) {
        const struct finding *finding = &result->findings.items[i];
        count_problem(problems, (struct problem){finding->rule->severity, finding->rule->id,
                                                 finding->waiver, group, item});
    }
    if (result->picture_state == PICTURE_WRONG) {
        count_problem(problems,
                      (struct problem){SEVERITY_ERROR, "wrong picture", NULL, group, item});
    }
}

static void print_problem(const struct problem *problem)
{
    g_autofree char *reason = printable_text(problem->waiver ? problem->waiver->reason : "");
    enum severity severity = problem->severity;
    printf("%s %s: %zu case%s, first %s %s %s%s%s\n",
           coloured(severity_name(severity), severity == SEVERITY_ERROR ? RED : YELLOW, 0).text,
           problem->name, problem->case_count, problem->case_count == 1 ? "" : "s",
           problem->group->profile->id, bus_name(problem->group->bus->bus), problem->item->name,
           problem->waiver ? "; waived: " : "", reason);
}

static int gravest_first(const void *a, const void *b)
{
    return (int)((const struct problem *)b)->severity - (int)((const struct problem *)a)->severity;
}

void run_print_problems(const struct run *run)
{
    g_autoptr(GArray) problems = g_array_new(false, false, sizeof(struct problem));
    for (size_t i = 0; i < run->groups->len; i++) {
        const struct run_group *group = run_group_at(run, i);
        for (size_t k = 0; k < group->cases->len; k++) {
            const struct run_case *item = run_case_at(group, k);
            if (item->outcome.result && !is_unit_case(item->name)) {
                count_case(problems, group, item);
            }
        }
    }
    g_array_sort(problems, gravest_first);
    fputs(problems->len ? "\n" : "", stdout);
    for (size_t i = 0; i < problems->len; i++) {
        print_problem(&g_array_index(problems, struct problem, i));
    }
    waivers_print_idle(run->request.waivers);
}
