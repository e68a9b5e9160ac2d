#include "host/base/process.h"

#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define INTERRUPT_POLL_MS 50

static atomic_bool interrupted;
static _Thread_local cpu_set_t allowed_processors; /* while a child is kept beside this thread */

void process_output_to_stderr(void *unused)
{
    (void)unused;
    dup2(STDERR_FILENO, STDOUT_FILENO);
}

static void tie_to_parent(void *unused)
{
    process_output_to_stderr(unused);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGTTOU, SIG_IGN); /* its group is in the background, yet may write to the terminal */
}

bool process_start(const char *const *argv, char **environment, int socket_fd, GPid *pid,
                   GError **error)
{
    const int target_fd = PROCESS_SOCKET_FD;
    GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD;
    g_autoptr(GError) cause = NULL;
    return g_spawn_async_with_pipes_and_fds(NULL, argv, (const char *const *)environment, flags,
                                            tie_to_parent, NULL, -1, -1, -1, &socket_fd, &target_fd,
                                            socket_fd < 0 ? 0 : 1, pid, NULL, NULL, NULL, &cause) ||
           bench_error(error, "cannot start %s: %s", argv[0], cause->message);
}

int process_start_with_socket(const char *const *argv, char **environment, GPid *pid,
                              GError **error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        error_set(error, EXIT_BENCH_ERROR, "no socket for %s: %s", argv[0], g_strerror(errno));
        return -1;
    }
    bool started = process_start(argv, environment, ends[1], pid, error);
    close(ends[1]);
    if (!started) {
        close(ends[0]);
    }
    return started ? ends[0] : -1;
}

void process_keep_beside(GPid pid)
{
    int processor = sched_getcpu();
    if (processor >= 0 &&
        sched_getaffinity(0, sizeof allowed_processors, &allowed_processors) == 0) {
        cpu_set_t one;
        CPU_ZERO(&one);
        CPU_SET(processor, &one);
        sched_setaffinity(0, sizeof one, &one);
        sched_setaffinity(pid, sizeof one, &one);
    }
}

void process_part(GPid pid)
{
    if (CPU_COUNT(&allowed_processors) > 0) {
        sched_setaffinity(0, sizeof allowed_processors, &allowed_processors);
        sched_setaffinity(pid, sizeof allowed_processors, &allowed_processors);
        CPU_ZERO(&allowed_processors);
    }
}

bool process_has_ended(GPid pid)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

int process_stop(GPid pid, int grace_ms)
{
    for (int waited_ms = 0; waited_ms < grace_ms && !process_has_ended(pid); waited_ms++) {
        g_usleep(1000);
    }
    kill(-pid, SIGKILL);
    int status = 0;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
}

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = true;
}

void interrupt_watch(void)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], &action, NULL);
    }
}

bool interrupt_requested(void)
{
    return interrupted;
}

enum wait_outcome wait_readable(int fd, int timeout_ms)
{
    int64_t deadline_us = g_get_monotonic_time() + (int64_t)timeout_ms * 1000;
    struct pollfd watched = {.fd = fd, .events = POLLIN};
    do {
        if (interrupted) {
            return WAIT_INTERRUPTED;
        }
        if (poll(&watched, 1, MIN(timeout_ms, INTERRUPT_POLL_MS)) > 0) {
            return WAIT_READY;
        }
    } while (g_get_monotonic_time() < deadline_us);
    return WAIT_TIMED_OUT;
}

bool socket_send(int fd, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t sent = send(fd, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) {
            return false;
        }
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

bool socket_receive(int fd, void *data, size_t size, int timeout_ms)
{
    for (size_t done = 0; done < size;) {
        ssize_t received = recv(fd, (char *)data + done, size - done, MSG_DONTWAIT);
        if (received > 0) {
            done += (size_t)received;
        } else if (received == 0 || errno != EAGAIN ||
                   wait_readable(fd, timeout_ms) != WAIT_READY) {
            return false;
        }
    }
    return true;
}
