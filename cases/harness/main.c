/* Lists the cases, or has Criterion run one of them, and tells the runner. */
#include <criterion/hooks.h>
#include <criterion/internal/ordered-set.h>
#include <criterion/options.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cases/harness/context.h"
#include "cases/harness/rig.h"
#include "host/jobs/run/case_channel.h"
#include "host/jobs/run/case_evidence.h"

static bool applies(const struct criterion_test *test, const struct case_needs *needs)
{
    const struct controller *owner = controller_find(test->category);
    return (!owner || owner == case_context.module->controller) &&
           (!needs->applies || needs->applies(case_context.module));
}

static char *skip_reason(const struct case_needs *needs)
{
    static const struct {
        uint32_t operation;
        const char *name;
    } operations[] = {{CAN_DRAW_AREA, "draw_area"},
                      {CAN_SLEEP, "sleep and wake"},
                      {CAN_POWER_DOWN, "power_down"},
                      {CAN_READ_STATUS, "read_status"},
                      {CAN_READ_AREA, "read_area"}};
    if (needs->reference_driver && !case_context.reference_driver) {
        return g_strdup(
            "it tests the module past the driver, so only the reference driver runs it");
    }
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        if (needs->operations & ~case_context.operations & operations[i].operation) {
            return g_strconcat("the driver has no ", operations[i].name, NULL);
        }
    }
    signal_set unprobed = needs->probes & ~case_context.probed;
    return unprobed ? g_strconcat("no probe is on ", signal_set_text(unprobed).text, NULL) : NULL;
}

/* A test without RIG_CASE is listed too, so that it shows up as an error and is not overlooked. */
static void list_suite(json_object *cases, const struct criterion_suite_set *suite)
{
    static const struct case_needs none = {.about = ""};
    FOREACH_SET(struct criterion_test * test, suite->tests)
    {
        const struct case_needs *needs = test->data->data ? test->data->data : &none;
        if (applies(test, needs)) {
            g_autofree char *skip =
                test->data->disabled ? g_strdup("disabled") : skip_reason(needs);
            json_object *entry = json_append_object(cases);
            json_set_text(entry, "name", test->data->identifier_);
            json_set_text(entry, "about", needs->about);
            json_set_text(entry, "skip", skip);
            json_set_integer(entry, "rank", needs->rank);
            json_set_flag(entry, "pattern", needs->pattern);
        }
    }
}

static void list_cases(const struct criterion_test_set *tests)
{
    json_object *message = json_object_new_object();
    json_object *cases = json_add_array(message, "cases");
    FOREACH_SET(struct criterion_suite_set * suite, tests->suites)
    {
        if (suite->tests) {
            list_suite(cases, suite);
        }
    }
    json_object_put(case_channel_call("listing", message));
}

/* Criterion keeps the newest assertion first, and the oldest failure says the most. */
static char *failure_text(const struct criterion_test_stats *stats)
{
    const struct criterion_assert_stats *first = NULL;
    for (const struct criterion_assert_stats *each = stats->asserts; each; each = each->next) {
        first = each->passed ? first : each;
    }
    if (!first) {
        return g_strdup(stats->message);
    }
    if (is_unit_case(case_context.case_name) && first->message && *first->message) {
        return g_strdup(first->message); /* for an inspector, who has no use for the line */
    }
    g_autofree char *file = g_path_get_basename(first->file);
    return g_strdup_printf(
        "%s (%s:%u)", first->message && *first->message ? first->message : "an assertion failed",
        file, first->line);
}

static void report(const struct criterion_test_stats *stats, enum criterion_says status)
{
    g_autofree char *text = failure_text(stats);
    json_object *message = json_object_new_object();
    json_set_integer(message, "status", status);
    json_set_integer(message, "assertions", stats->passed_asserts);
    json_set_text(message, "message", text);
    json_object_put(case_channel_call("outcome", message));
}

ReportHook(POST_TEST)(struct criterion_test_stats *stats)
{
    static const enum criterion_says says[] = {[CR_STATUS_PASSED] = CRITERION_PASSED,
                                               [CR_STATUS_FAILED] = CRITERION_FAILED,
                                               [CR_STATUS_SKIPPED] = CRITERION_SKIPPED};
    report(stats, stats->timed_out ? CRITERION_CRASHED : says[stats->test_status]);
}

ReportHook(TEST_CRASH)(struct criterion_test_stats *stats)
{
    report(stats, CRITERION_CRASHED);
}

static int do_as_asked(struct criterion_test_set *tests)
{
    static struct criterion_logger silent;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    case_context_load();
    bool passed = true;
    if (case_context.case_name) {
        criterion_options.pattern = case_context.case_name;
        criterion_options.logger = &silent;
        criterion_options.jobs = 1;
        criterion_options.full_stats = true;
        passed = criterion_run_all_tests(tests);
    } else {
        list_cases(tests);
    }
    criterion_finalize(tests);
    case_context_clear();
    return passed ? EXIT_PASS : EXIT_FAIL;
}

/* Criterion takes longer to start than most cases take to run, so each gets a copy of this process.
 */
int main(void)
{
    struct criterion_test_set *tests = criterion_initialize();
    for (pid_t copy = fork(); copy >= 0; copy = fork()) {
        if (copy == 0) {
            return do_as_asked(tests);
        }
        int status = 0;
        waitpid(copy, &status, 0);
        json_object *message = json_object_new_object();
        json_set_integer(message, "wait_status", status);
        g_autoptr(json_object) reply = case_channel_call("ended", message);
        if (!reply) {
            break;
        }
    }
    criterion_finalize(tests);
    return EXIT_BAD_INPUT;
}
