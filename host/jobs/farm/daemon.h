/*
 * Buildbot's master or a worker, in its folder. It holds a lock there for as long as it runs, so a
 * process number that has gone to another program is never taken for it.
 */
#pragma once

#include "host/base/error.h"

#define MASTER_PROGRAM "buildbot"
#define WORKER_PROGRAM "buildbot-worker"

/* Says how to install it. */
bool daemon_is_installed(const char *program, GError **error);

/* It outlives us, and begins a new log. */
bool daemon_start(const char *program, const char *folder, GError **error);

/* 0 if none runs there. */
GPid daemon_pid(const char *folder);

/* Asks those that run in the folders to end, and kills those that have not after a while. */
void daemons_stop(char *const *folders);

char *daemon_log_path(const char *folder);
bool daemon_has_said(const char *folder, const char *words);
char *daemon_last_words(const char *folder);
