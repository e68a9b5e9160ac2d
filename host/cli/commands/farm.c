#include "host/jobs/farm/farm.h"

#include <stdio.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/subcommands.h"
#include "reports/data/fields.h"

#define USUAL_LAB "lab.yaml"
#define LAB_OPERAND "[LAB.yaml]"

typedef struct invocation {
    struct options options;
    struct farm farm;
} invocation_t;

static void invocation_clear(struct invocation *call)
{
    options_clear(&call->options);
    farm_clear(&call->farm);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(invocation_t, invocation_clear)

static bool parse(const struct cli_command *command, const GOptionEntry *own, char ***arguments,
                  struct invocation *call, GError **error)
{
    if (!options_parse(command, (struct usage){OPTION_JSON, own, 0, 1}, arguments, &call->options,
                       error)) {
        return false;
    }
    call->farm = farm_of_lab(call->options.operand_count ? call->options.operands[0] : USUAL_LAB);
    return true;
}

/* A file that was named and is not there is a slip, and must not become an emulated lab. */
static bool have_a_lab(const struct invocation *call, GError **error)
{
    if (call->options.operand_count || g_file_test(USUAL_LAB, G_FILE_TEST_EXISTS) ||
        g_file_test(call->farm.folder, G_FILE_TEST_EXISTS)) {
        return true;
    }
    if (!farm_write_first_lab(USUAL_LAB, error)) {
        return false;
    }
    say("there was no " USUAL_LAB ", so there is one now, with two emulated benches");
    return true;
}

static void print_lines(const char *indent, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text ? text : "", "\n", -1);
    for (char **line = lines; *line; line++) {
        print_line("%s%s", indent, *line);
    }
}

static void print_status(json_object *status)
{
    if (field_flag(status, "running")) {
        print_line("The master listens on %s, port %s.", json_text(status, "address"),
                   json_text(status, "port"));
    } else {
        puts("The master is not running.");
    }
    FOR_EACH_ITEM (bench, field(status, "benches")) {
        const char *job = json_text(bench, "job");
        print_line("%-16s %s%s%s", json_text(bench, "bench"), json_text(bench, "state"),
                   job ? " with " : "", job ? job : "");
        print_lines("  ", json_text(bench, "reason"));
    }
    FOR_EACH_ITEM (job, field(status, "waiting")) {
        print_line("Waiting: %s", json_object_get_string(job));
    }
    print_lines("", json_text(status, "store_fault"));
    if (field(status, "lab")) {
        puts("\nAfter the last round:");
        print_lines("  ", json_text(field(status, "lab"), "summary"));
    }
}

static void print_folders(json_object *status)
{
    print_line("The farm is in %s, and its results go to %s.", json_text(status, "folder"),
               json_text(status, "results"));
    FOR_EACH_ITEM (bench, field(status, "benches")) {
        if (field_flag(bench, "remote")) {
            print_line("Copy %s to that bench's machine, and 'buildbot-worker start' it there.",
                       json_text(bench, "folder"));
        }
    }
}

static json_object *show(const struct invocation *call, void (*print)(json_object *),
                         GError **error)
{
    json_object *status = farm_status(&call->farm, error);
    if (status) {
        (call->options.json ? json_print : print)(status);
    }
    return status;
}

static int init(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(invocation_t) call = {0};
    if (parse(command, NULL, arguments, &call, error) && have_a_lab(&call, error) &&
        farm_init(&call.farm, error)) {
        json_object_put(show(&call, print_folders, error));
    }
    return EXIT_PASS;
}

static int start(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(invocation_t) call = {0};
    if (!parse(command, NULL, arguments, &call, error) || !have_a_lab(&call, error) ||
        !farm_start(&call.farm, error)) {
        return EXIT_BENCH_ERROR;
    }
    g_autoptr(json_object) status = show(&call, print_status, error);
    FOR_EACH_ITEM (bench, field(status, "benches")) {
        if (!field_flag(bench, "remote") && !field_flag(bench, "connected")) {
            error_set(error, EXIT_BENCH_ERROR, "the worker of %s is not in; see %s/twistd.log",
                      json_text(bench, "bench"), json_text(bench, "folder"));
            return EXIT_BENCH_ERROR;
        }
    }
    return EXIT_PASS;
}

static int status(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(invocation_t) call = {0};
    g_autoptr(json_object) shown =
        parse(command, NULL, arguments, &call, error) ? show(&call, print_status, error) : NULL;
    return field_flag(shown, "healthy") ? EXIT_PASS : EXIT_BENCH_ERROR;
}

static void print_stopped(json_object *status)
{
    print_line("The farm in %s is stopped.", json_text(status, "folder"));
}

static int stop(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(invocation_t) call = {0};
    if (parse(command, NULL, arguments, &call, error)) {
        farm_stop(&call.farm);
        json_object_put(show(&call, print_stopped, error));
    }
    return EXIT_PASS;
}

static void print_round(json_object *round)
{
    if (!field(round, "jobs")) {
        print_line("Round %s has begun; 'panelrig farm status' follows it.",
                   json_text(round, "round"));
    }
    FOR_EACH_ITEM (job, field(round, "jobs")) {
        const char *bench = json_text(job, "bench");
        bool is_elsewhere = bench && g_str_has_prefix(json_text(job, "job"), "module");
        print_line("%s%s%s: %s", json_text(job, "job"), is_elsewhere ? " on " : "",
                   is_elsewhere ? bench : "", json_text(job, "verdict"));
        print_lines("  ", json_text(job, "message"));
    }
    print_lines("", json_text(round, "store_fault"));
    print_lines("", json_text(field(round, "lab"), "summary"));
}

static int run_now(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(GStrv) benches = NULL;
    g_auto(GStrv) modules = NULL;
    gboolean wait = false;
    const GOptionEntry own[] = {
        {"bench", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &benches,
         "Only this bench, with all of its modules; may be repeated", "NAME"},
        {"module", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &modules,
         "Only this module, on any free bench that has it; may be repeated", "ID"},
        FLAG_OPTION("wait", &wait, "Wait for the results, and exit with their status"),
        {0}};
    g_auto(invocation_t) call = {0};
    g_autoptr(json_object) round =
        parse(command, own, arguments, &call, error)
            ? farm_run(&call.farm, &(struct farm_order){benches, modules, wait}, error)
            : NULL;
    if (round) {
        (call.options.json ? json_print : print_round)(round);
    }
    return (int)json_integer(round, "status");
}

static const struct cli_command *const members[] = {
    &(const struct cli_command){
        "farm init", 0, LAB_OPERAND,
        "Check the lab file, and write the master's and the workers' folders",
        "With no lab file, it writes one with two emulated benches. Passwords that exist are "
        "kept.\n",
        init},
    &(const struct cli_command){
        "farm start", 0, LAB_OPERAND, "Start the master, and the workers of this machine",
        "It starts only what is not running, and so also brings back a worker that died.\n", start},
    &(const struct cli_command){
        "farm status", 0, LAB_OPERAND, "Show what each bench is doing",
        "It exits with 4 unless the master runs and every bench can take a job.\n", status},
    &(const struct cli_command){
        "farm run", 0, LAB_OPERAND, "Run every bench now, as at night",
        "A bench that was taken out comes back in if doctor finds no fault.\n\n"
        "Example:\n  panelrig farm run --module pcog12864p --wait\n",
        run_now},
    &(const struct cli_command){
        "farm stop", 0, LAB_OPERAND, "Stop the master, and the workers of this machine",
        "Jobs that are cut short are run again after the next start.\n", stop},
    NULL};

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    return subcommand_run(command, members, *arguments, error);
}

const struct cli_command farm_command = {
    "farm",
    46,
    "COMMAND",
    "Run a lab's benches nightly, on each commit and on demand, on Buildbot",
    "LAB.yaml is lab.yaml unless named. It needs the packages buildbot and buildbot-worker.\n\n"
    "Example:\n"
    "  panelrig farm init\n"
    "  panelrig farm start\n"
    "  panelrig farm run --wait\n",
    run};
