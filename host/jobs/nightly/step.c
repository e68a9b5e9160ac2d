#include "host/jobs/nightly/step.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/base/process.h"

#define LINES_KEPT 25
#define POLL_MS 1000

static void end_with_parent(void *unused)
{
    (void)unused;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static bool read_more(int fd, GString *text)
{
    char piece[4096];
    ssize_t size = read(fd, piece, sizeof piece);
    g_string_append_len(text, piece, MAX(size, 0));
    return size > 0;
}

/* A request to stop is handed on, and the program then ends in its own good order. */
static void follow(GPid pid, int said_fd, struct step *step)
{
    bool stopping = false;
    for (bool more = true; more;) {
        enum wait_outcome wait = stopping ? WAIT_READY : wait_readable(said_fd, POLL_MS);
        size_t shown = step->said->len;
        if (wait == WAIT_INTERRUPTED) {
            kill(pid, SIGTERM);
            stopping = true;
        } else if (wait == WAIT_READY) {
            more = read_more(said_fd, step->said);
            fputs(step->said->str + shown, stderr);
        }
    }
    int status = 0;
    if (waitpid(pid, &status, 0) == pid) {
        step->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
}

/* With `output_fd` -1, standard output counts as said. */
static struct step run_to_end(const char *const *argv, int output_fd)
{
    struct step step = {EXIT_BENCH_ERROR, g_string_new(NULL), g_string_new(NULL)};
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        g_string_assign(step.said, "no pipe could be made");
        return step;
    }
    GPid pid = 0;
    g_autoptr(GError) error = NULL;
    bool started = g_spawn_async_with_pipes_and_fds(
        NULL, argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, end_with_parent, NULL,
        -1, output_fd < 0 ? ends[1] : output_fd, ends[1], NULL, NULL, 0, &pid, NULL, NULL, NULL,
        &error);
    close(ends[1]);
    if (started) {
        follow(pid, ends[0], &step);
    } else {
        g_string_assign(step.said, error->message);
    }
    close(ends[0]);
    return step;
}

bool step_run(const char *what, const char *const *argv, GError **error)
{
    g_auto(step_t) step = run_to_end(argv, -1);
    if (step.status != 0) {
        step_blame(&step, what, EXIT_BENCH_ERROR, error);
    }
    return step.status == 0;
}

struct step step_with_output(const char *const *argv)
{
    int output_fd = memfd_create("output", MFD_CLOEXEC);
    struct step step = run_to_end(argv, output_fd);
    if (output_fd >= 0) {
        lseek(output_fd, 0, SEEK_SET);
        while (read_more(output_fd, step.output)) {
        }
        close(output_fd);
    }
    return step;
}

void step_blame(const struct step *step, const char *what, enum exit_status status, GError **error)
{
    size_t start = step->said->len;
    for (int lines = 0; start > 0; start--) {
        if (step->said->str[start - 1] == '\n' && ++lines > LINES_KEPT) {
            break;
        }
    }
    error_set(error, status, "%s failed, with exit status %d\n%s", what, step->status,
              step->said->str + start);
}

void step_clear(struct step *step)
{
    g_string_free(step->output, true);
    g_string_free(step->said, true);
}

char *step_quietly(const char *const *argv)
{
    g_autofree char *output = NULL;
    int status = 0;
    bool ran =
        g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL,
                     NULL, NULL, &output, NULL, &status, NULL);
    return ran && status == 0 ? g_steal_pointer(&output) : NULL;
}
