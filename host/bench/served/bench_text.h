/* The bench file that `panelrig emulate` writes for its devices. */
#pragma once

#include "host/bench/served/bench_faults.h"
#include "host/bench/served/server.h"

struct served_devices {
    const char *port_path;
    int analyzer_port;
    const struct bench_faults *faults;
    const GPtrArray *meters;
};

/* Refuses a file that is there, unless an earlier server wrote it. */
bool served_bench_file_may_replace(const char *path, GError **error);
bool served_bench_file_write(const struct server_request *request, struct served_devices devices,
                             GError **error);
