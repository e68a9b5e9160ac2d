#include "host/jobs/farm/daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/base/files.h"

#define LOCK_FILE "running.lock"
#define LOG_FILE "twistd.log"
#define MAX_LOG_BYTES (4 * 1024 * 1024)
#define LINES_SHOWN 8
#define GRACE_MS 60000
#define POLL_MS 20

bool daemon_is_installed(const char *program, GError **error)
{
    g_autofree char *path = g_find_program_in_path(program);
    return path || input_error(error,
                               "the farm runs on Buildbot, and %s is not installed; get it with "
                               "'sudo apt install buildbot buildbot-worker git'",
                               program);
}

/* A lock of this kind lasts through exec, and does not pass to the daemon's own children. */
static void detach_and_lock(void *unused)
{
    (void)unused;
    setsid();
    struct flock whole = {.l_type = F_WRLCK};
    int fd = open(LOCK_FILE, O_WRONLY | O_CREAT, 0600);
    if (fd < 0 || fcntl(fd, F_SETLK, &whole) != 0) {
        _exit(EXIT_BENCH_ERROR);
    }
}

char *daemon_log_path(const char *folder)
{
    return g_build_filename(folder, LOG_FILE, NULL);
}

bool daemon_start(const char *program, const char *folder, GError **error)
{
    g_autofree char *log = daemon_log_path(folder);
    g_autofree char *last_log = g_strconcat(log, ".last", NULL);
    rename(log, last_log);
    int log_fd = open(log, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    if (log_fd < 0) {
        return input_error(error, "%s: cannot be written: %s", log, g_strerror(errno));
    }
    const char *const argv[] = {program, "start", "--nodaemon", folder, NULL};
    g_autoptr(GError) cause = NULL;
    bool started = g_spawn_async_with_pipes_and_fds(
        folder, argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, detach_and_lock, NULL,
        -1, log_fd, log_fd, NULL, NULL, 0, NULL, NULL, NULL, NULL, &cause);
    close(log_fd);
    return started || bench_error(error, "cannot start %s: %s", program, cause->message);
}

GPid daemon_pid(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, LOCK_FILE, NULL);
    struct flock whole = {.l_type = F_WRLCK};
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    bool is_held = fd >= 0 && fcntl(fd, F_GETLK, &whole) == 0 && whole.l_type != F_UNLCK;
    if (fd >= 0) {
        close(fd);
    }
    return is_held ? MAX(whole.l_pid, 0) : 0;
}

/* Whether any was running. Signal 0 only looks. */
static bool signal_all(char *const *folders, int signal_number)
{
    bool found = false;
    for (; *folders; folders++) {
        GPid pid = daemon_pid(*folders);
        found |= pid && kill(pid, signal_number) == 0;
    }
    return found;
}

void daemons_stop(char *const *folders)
{
    signal_all(folders, SIGTERM);
    for (int waited_ms = 0; signal_all(folders, waited_ms < GRACE_MS ? 0 : SIGKILL);
         waited_ms += POLL_MS) {
        g_usleep(POLL_MS * 1000);
    }
}

static char *read_log(const char *folder)
{
    g_autofree char *path = daemon_log_path(folder);
    g_autoptr(GBytes) log = file_read(path, MAX_LOG_BYTES, NULL);
    return log && g_bytes_get_size(log)
               ? g_strndup(g_bytes_get_data(log, NULL), g_bytes_get_size(log))
               : g_strdup("");
}

bool daemon_has_said(const char *folder, const char *words)
{
    g_autofree char *log = read_log(folder);
    return strstr(log, words);
}

/* Of a traceback, the last line names the cause; Twisted's own farewells come after it. */
char *daemon_last_words(const char *folder)
{
    g_autofree char *log = read_log(folder);
    g_autoptr(GRegex) error =
        g_regex_new("^\\s*[\\w.]+(Error|Exception): .*", G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (g_regex_match(error, log, 0, &match)) {
        return g_strstrip(g_match_info_fetch(match, 0));
    }
    g_auto(GStrv) lines = g_strsplit(g_strchomp(log), "\n", -1);
    return g_strjoinv("\n", lines + MAX((int)g_strv_length(lines) - LINES_SHOWN, 0));
}
