#include "host/jobs/nightly/notify.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/base/text.h"

#define PATIENCE_S 60
#define POLL_US 5000

static const char *const occasions[] = {"alarm", "new", "always", NULL};

/* Only where they stand bare, as a shell would take them: quoted, they are plain text. */
static const char *shell_operator_in(const char *command)
{
    static const char *const operators[] = {"|", "||", "&&", "&", ";", ">", ">>", "<", NULL};
    g_autoptr(GRegex) quoted =
        g_regex_new("'[^']*'|\"(\\\\.|[^\"\\\\])*\"|\\\\.", G_REGEX_RAW, 0, NULL);
    g_autofree char *bare = g_regex_replace_literal(quoted, command, -1, 0, "_", 0, NULL);
    g_auto(GStrv) words = g_strsplit(bare, " ", -1);
    for (const char *const *sign = operators; *sign; sign++) {
        if (g_strv_contains((const char *const *)words, *sign)) {
            return *sign;
        }
    }
    return NULL;
}

bool notifier_prepare(struct notifier *notifier, GError **error)
{
    if (!notifier->command) {
        return !notifier->occasion || input_error(error, "--notify-on needs --notify COMMAND");
    }
    if (notifier->occasion && !g_strv_contains(occasions, notifier->occasion)) {
        g_autofree char *mend = suggest_name(notifier->occasion, occasions);
        return input_error(error, "--notify-on %s: %s", notifier->occasion, mend);
    }
    g_auto(GStrv) words = NULL;
    if (!g_shell_parse_argv(notifier->command, NULL, &words, NULL)) {
        return input_error(error,
                           "--notify: give a program and its arguments, with every quote closed");
    }
    const char *sign = shell_operator_in(notifier->command);
    if (sign) {
        return input_error(
            error,
            "--notify: no shell runs it, so '%s' would do nothing; put the command in a script",
            sign);
    }
    g_autofree char *program = g_find_program_in_path(words[0]);
    if (!program) {
        return input_error(error, "--notify: there is no program '%s'; give its whole path",
                           words[0]);
    }
    notifier->words = g_steal_pointer(&words);
    return true;
}

void notifier_clear(struct notifier *notifier)
{
    g_free(notifier->command);
    g_free(notifier->occasion);
    g_strfreev(notifier->words);
}

/* Only whole words, so that the text can never become part of a script. */
static GStrv filled_in(char *const *words, const char *text)
{
    g_autofree char *subject = g_strndup(text, strcspn(text, "\n"));
    g_autoptr(GStrvBuilder) filled = g_strv_builder_new();
    for (; *words; words++) {
        const char *word = g_str_equal(*words, "{summary}") ? text : *words;
        g_strv_builder_add(filled, g_str_equal(*words, "{subject}") ? subject : word);
    }
    return g_strv_builder_end(filled);
}

/* What it leaves running is left so: mail programs deliver in the background. */
static bool await_end(GPid pid, GError **error)
{
    int64_t deadline_us = g_get_monotonic_time() + (int64_t)PATIENCE_S * G_USEC_PER_SEC;
    while (!process_has_ended(pid) && g_get_monotonic_time() < deadline_us) {
        g_usleep(POLL_US);
    }
    bool is_late = !process_has_ended(pid);
    if (is_late) {
        kill(pid, SIGKILL);
    }
    int status = 0;
    waitpid(pid, &status, 0);
    return is_late ? bench_error(error, "it took more than %d s", PATIENCE_S)
                   : g_spawn_check_wait_status(status, error);
}

/* The text is in a file and not a pipe, so a command that does not read it does no harm. */
static bool run_command(char *const *words, const char *text, int status, GError **error)
{
    g_auto(GStrv) argv = filled_in(words, text);
    g_autofree char *number = g_strdup_printf("%d", status);
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "PANELRIG_STATUS", number, true);
    int input_fd = memfd_create("summary", MFD_CLOEXEC);
    GPid pid = 0;
    bool started = (pwrite(input_fd, text, strlen(text), 0) == (ssize_t)strlen(text) ||
                    bench_error(error, "%s", g_strerror(errno))) &&
                   g_spawn_async_with_pipes_and_fds(
                       NULL, (const char *const *)argv, (const char *const *)environment,
                       G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, process_output_to_stderr,
                       NULL, input_fd, -1, -1, NULL, NULL, 0, &pid, NULL, NULL, NULL, error);
    if (input_fd >= 0) {
        close(input_fd);
    }
    return started && await_end(pid, error);
}

static bool is_due(const struct notifier *notifier, struct summary summary, int status)
{
    if (g_strcmp0(notifier->occasion, "new") == 0) {
        return summary.has_news;
    }
    return status != EXIT_PASS || g_strcmp0(notifier->occasion, "always") == 0;
}

int notifier_send(const struct notifier *notifier, struct summary summary, int status)
{
    g_autoptr(GError) error = NULL;
    fflush(stdout);
    if (!notifier->words || !is_due(notifier, summary, status) ||
        run_command(notifier->words, summary.text, status, &error)) {
        return status;
    }
    say("--notify: %s failed: %s", notifier->words[0], error->message);
    return status == EXIT_PASS ? EXIT_BENCH_ERROR : status;
}

void notifier_send_error(const struct notifier *notifier, const char *command, const GError *error)
{
    struct summary summary = summary_of_error(command, error->message);
    notifier_send(notifier, summary, (int)exit_status_of_error(error));
    g_free(summary.text);
}
