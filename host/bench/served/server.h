/* The emulated bench behind a serial port and an analyzer's socket, for the live bench's code. */
#pragma once

#include "host/bench/live/bench_file.h"

struct server_request {
    const struct bench_file *like; /* the bench to stand in for, or else the next two */
    const struct profile *profile;
    const struct profile_bus *bus;
    const char *firmware; /* may be NULL */
    char *const *faults;  /* may be NULL */
    const char *bench_path;
    char *const *meters; /* READING=BEHAVIOUR; these two may be NULL */
    char *const *supplies;
};

typedef struct server server_t;

/* Boots the Pico, and writes the bench file. The port is a link beside that file. */
struct server *server_start(const struct server_request *request, GError **error);
void server_free(struct server *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(server_t, server_free)

/* Waits a moment for work, and does it. */
bool server_step(struct server *server, GError **error);
