/* The devices that a bench file names, held by this process. */
#pragma once

#include "host/bench/link.h"
#include "host/bench/live/analyzer_offer.h"
#include "host/bench/live/serial_port.h"

typedef struct live_bench {
    struct bench_file *file;
    int lock;
    char *port_path;
    struct serial_port *serial;
    struct link *link; /* the caller's, while the port is open */
    struct analyzer *analyzer;
    struct wiring wiring;
    char *analyzer_name;
    struct acquisition acquisition;
} live_bench_t;

/* Reads the file, and touches no device. `rate_hz` replaces the file's, unless it is 0. */
struct live_bench *live_bench_new(const char *path, uint64_t rate_hz, GError **error);
void live_bench_free(struct live_bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(live_bench_t, live_bench_free)

/* Finds the Pico, and takes the lock. After the first time it waits for a Pico that is resetting.
 */
bool live_bench_claim_pico(struct live_bench *bench, GError **error);
bool live_bench_connect(struct live_bench *bench, struct link *link, GError **error);
void live_bench_disconnect(struct live_bench *bench);

/* Does nothing if it is open. */
bool live_bench_open_analyzer(struct live_bench *bench, GError **error);
