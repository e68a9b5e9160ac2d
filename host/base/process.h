/* Child processes that cannot outlive us, and Ctrl-C. */
#pragma once

#include "host/base/error.h"

/* The descriptor on which a child finds the socket that process_start was given. */
#define PROCESS_SOCKET_FD 3

/*
 * Starts a program in a process group of its own, which is killed if the calling thread ends.
 * `environment` may be NULL, and `socket_fd` -1. Its output goes to our standard error.
 */
bool process_start(const char *const *argv, char **environment, int socket_fd, GPid *pid,
                   GError **error);

/* The same with a new socket, whose other end it returns; or -1. */
int process_start_with_socket(const char *const *argv, char **environment, GPid *pid,
                              GError **error);

/* A set-up function for g_spawn. Given descriptor 2 as the child's output, GLib would close it. */
void process_output_to_stderr(void *unused);

/* Waits this long for it to end, then kills its whole group. Returns the status of waitpid. */
int process_stop(GPid pid, int grace_ms);

/*
 * Keeps this thread and a child on the processor that we are on, until process_part. Two that take
 * short turns lose nothing by it, and waking an idle processor takes ten times as long as a turn.
 */
void process_keep_beside(GPid pid);
void process_part(GPid pid);

/* Whether it has ended. It must still be passed to process_stop. */
bool process_has_ended(GPid pid);

/* From now on SIGINT, SIGTERM and SIGHUP only set a flag, which every wait looks at. */
void interrupt_watch(void);
bool interrupt_requested(void);

enum wait_outcome {
    WAIT_READY,
    WAIT_TIMED_OUT,
    WAIT_INTERRUPTED
};

enum wait_outcome wait_readable(int fd, int timeout_ms);

/* Both go on until all is moved. They fail at the end of the stream, or if it stalls. */
bool socket_send(int fd, const void *data, size_t size);
bool socket_receive(int fd, void *data, size_t size, int timeout_ms);
