/* Lets one process at a time use a Pico. The lock ends with its process, however that ends. */
#pragma once

#include "host/base/error.h"

/* Returns a descriptor to close when done, or -1. */
int bench_lock_take(const char *port_path, GError **error);
