#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>

#include "host/base/files.h"
#include "host/base/process.h"
#include "host/bench/served/server.h"
#include "host/cli/cli.h"

#define PTY_LIBRARY "libpanelrig-pty.so"

static char **with_first(char **environment, const char *name, const char *value)
{
    g_autofree char *list = g_strjoin(":", value, g_environ_getenv(environment, name), NULL);
    return g_environ_setenv(environment, name, list, true);
}

/* LD_PRELOAD cannot hold a path with a space, so the folder goes into the search path. */
static char **client_environment(void)
{
    g_autofree char *folder = helper_program_path("");
    return with_first(with_first(g_get_environ(), "LD_LIBRARY_PATH", folder), "LD_PRELOAD",
                      PTY_LIBRARY);
}

static int serve_until_interrupted(struct server *server, const char *bench_path, GError **error)
{
    g_autofree char *folder = helper_program_path("");
    g_autofree char *quoted_folder = g_shell_quote(folder);
    g_autofree char *quoted_bench = g_shell_quote(bench_path);
    printf("Serving an emulated bench until Ctrl-C. In another terminal:\n\n"
           "  export LD_LIBRARY_PATH=%s LD_PRELOAD=" PTY_LIBRARY "\n  panelrig run --bench %s\n",
           quoted_folder, quoted_bench);
    fflush(stdout);
    while (!interrupt_requested() && server_step(server, error)) {
    }
    return EXIT_PASS;
}

static int serve_for_command(struct server *server, char **words, GError **error)
{
    g_auto(GStrv) environment = client_environment();
    GPid pid = 0;
    GSpawnFlags flags =
        G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_CHILD_INHERITS_STDIN;
    if (!g_spawn_async(NULL, words, environment, flags, NULL, NULL, &pid, error)) {
        return EXIT_BAD_INPUT;
    }
    while (!process_has_ended(pid) && !interrupt_requested() && server_step(server, error)) {
    }
    int status = 0;
    kill(pid, SIGTERM);
    waitpid(pid, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_BENCH_ERROR;
}

static int serve(const struct options *options, struct server_request request, GError **error)
{
    interrupt_watch();
    g_autoptr(server_t) server = server_start(&request, error);
    if (!server) {
        return EXIT_BENCH_ERROR;
    }
    return options->operand_count ? serve_for_command(server, options->operands, error)
                                  : serve_until_interrupted(server, request.bench_path, error);
}

static int serve_module(const struct options *options, struct server_request request,
                        GError **error)
{
    g_autoptr(profile_t) profile = profile_load(options->module, error);
    if (!profile || !profiles_apply_settings(&profile, 1, options->settings, error)) {
        return EXIT_BAD_INPUT;
    }
    request.profile = profile;
    request.bus = profile_choose_bus(profile, options->bus, error);
    return request.bus ? serve(options, request, error) : EXIT_BAD_INPUT;
}

static int serve_like(const char *path, const struct options *options,
                      struct server_request request, GError **error)
{
    if (options->module || options->bus) {
        error_set(error, EXIT_BAD_INPUT, "--like takes modules and buses from %s; leave out %s",
                  path, options->module ? "--module" : "--bus");
        return EXIT_BAD_INPUT;
    }
    g_autoptr(bench_file_t) file = bench_file_load(path, error);
    if (!file || !profiles_apply_settings((struct profile **)file->profiles->pdata,
                                          file->profiles->len, options->settings, error)) {
        return EXIT_BAD_INPUT;
    }
    request.like = file;
    return serve(options, request, error);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *bench_path = NULL;
    g_autofree char *like = NULL;
    g_autofree char *firmware = NULL;
    g_auto(GStrv) faults = NULL;
    g_auto(GStrv) meters = NULL;
    g_auto(GStrv) supplies = NULL;
    const GOptionEntry own[] = {
        TEXT_OPTION("bench", &bench_path, "The bench file to write (default: emulated.yaml)",
                    "FILE"),
        TEXT_OPTION("like", &like, "Stand in for this bench, wired as its file says", "FILE"),
        TEXT_OPTION("firmware", &firmware, "Another image to run", "FILE.uf2"),
        {"fault", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &faults,
         "A fault of the bench, such as swapped-probes=cs,dc; may be repeated", "NAME"},
        {"meter", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &meters,
         "A multimeter for a lot's reading, such as idd=0.4; may be repeated", "NAME=VALUE"},
        {"supply", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &supplies, "Likewise, a supply",
         "NAME=VALUE"},
        {0}};
    struct usage usage = {OPTION_MODULE | OPTION_BUS | OPTION_SET, own, 0, SIZE_MAX};
    g_auto(options_t) options = {0};
    if (!options_parse(command, usage, arguments, &options, error) ||
        !(options.module || like ||
          input_error(error, "--module is missing; 'panelrig modules' lists them"))) {
        return EXIT_BAD_INPUT;
    }
    struct server_request request = {.firmware = firmware,
                                     .faults = faults,
                                     .meters = meters,
                                     .supplies = supplies,
                                     .bench_path = bench_path ? bench_path : "emulated.yaml"};
    return like ? serve_like(like, &options, request, error)
                : serve_module(&options, request, error);
}

const struct cli_command emulate_command = {
    "emulate",
    74,
    "--module M | --like FILE [-- COMMAND...]",
    "Serve the emulated bench as a serial port and an analyzer",
    "It writes a bench file for them, so that all that a live bench needs can be tried without "
    "one.\n"
    "Given a command, it serves while that runs, and ends with that command's status.\n\n"
    "Example:\n  panelrig emulate --module pcog12864p -- panelrig doctor --bench emulated.yaml\n",
    run};
