#include "host/bench/live/command_program/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define KEPT_BYTES 4096
#define QUOTED_LINES 3
#define QUOTED_BYTES 400
#define ENDING_MS 1000

/* A signal that is ignored stays so across exec, as SIGINT is in a shell's background jobs. */
static void prepare_child(void *unused)
{
    (void)unused;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    signal(SIGPIPE, SIG_DFL);
}

static int create_file(const char *path)
{
    unlink(path);
    return open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, S_IRUSR | S_IWUSR);
}

static bool spawn(struct child *child, char **words, const char *working_folder, int output,
                  int log, GError **error)
{
    g_autoptr(GError) cause = NULL;
    return g_spawn_async_with_pipes_and_fds(working_folder, (const char *const *)words, NULL,
                                            G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD,
                                            prepare_child, NULL, -1, output, log, NULL, NULL, 0,
                                            &child->pid, &child->input, NULL, NULL, &cause) ||
           bench_error(error, "cannot start the capture command: %s", cause->message);
}

bool child_start(struct child *child, char **words, const char *working_folder,
                 const char *log_path, const char *output_path, GError **error)
{
    signal(SIGINT, SIG_IGN); /* these go to the whole group */
    signal(SIGTERM, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    int log = create_file(log_path);
    int output = output_path ? create_file(output_path) : dup(log);
    *child = (struct child){
        .input = -1, .log = open(log_path, O_RDONLY | O_CLOEXEC), .printed = g_string_new(NULL)};
    bool started =
        log >= 0 && output >= 0 && child->log >= 0
            ? spawn(child, words, working_folder, output, log, error)
            : bench_error(error, "no file for the command's output: %s", g_strerror(errno));
    close(log);
    close(output);
    return started;
}

bool child_has_ended(struct child *child)
{
    if (child->pid && waitpid(child->pid, &child->status, WNOHANG) != 0) {
        child->pid = 0;
    }
    return !child->pid;
}

static bool read_piece(struct child *child)
{
    GString *printed = child->printed;
    char piece[KEPT_BYTES];
    ssize_t size = read(child->log, piece, sizeof piece);
    if (size > 0) {
        g_string_erase(printed, 0, MAX((gssize)printed->len - KEPT_BYTES, 0));
        g_string_append_len(printed, piece, size);
    }
    return size > 0;
}

/* Only as far as the log goes now, since the child may print faster than we read. */
bool child_has_printed(struct child *child, const char *text)
{
    struct stat facts = {0};
    fstat(child->log, &facts);
    while (lseek(child->log, 0, SEEK_CUR) < facts.st_size && read_piece(child)) {
        if (text && memmem(child->printed->str, child->printed->len, text, strlen(text))) {
            return true;
        }
    }
    return false;
}

char *child_last_words(struct child *child)
{
    child_has_printed(child, NULL);
    const GString *printed = child->printed;
    size_t size = MIN(printed->len, QUOTED_BYTES);
    g_autofree char *end = g_utf8_make_valid(printed->str + printed->len - size, (gssize)size);
    g_auto(GStrv) lines = g_regex_split_simple("\\s*[\r\n]\\s*", g_strstrip(end), 0, 0);
    size_t count = g_strv_length(lines);
    g_autofree char *last = g_strjoinv(" / ", lines + count - MIN(count, QUOTED_LINES));
    return g_strconcat(*last ? "; it last printed: " : "", last, NULL);
}

/* As Ctrl-C does, this reaches the program behind a script too. */
void child_signal(const struct child *child, int signal_number)
{
    if (child->pid) {
        kill(-getpid(), signal_number);
    }
}

void child_send_newline(const struct child *child)
{
    while (write(child->input, "\n", 1) < 0 && errno == EINTR) {
    }
}

void child_clear(struct child *child)
{
    if (!child->printed) {
        return;
    }
    child_signal(child, SIGTERM);
    for (int waited_ms = 0; waited_ms < ENDING_MS && !child_has_ended(child); waited_ms++) {
        g_usleep(1000);
    }
    close(child->input);
    close(child->log);
    g_string_free(child->printed, true);
    *child = (struct child){0};
}
