/* Writes levels as a VCD file, whose size goes by the edges and not by the seconds between them. */
#pragma once

#include <stdio.h>

#include "host/base/error.h"

#define VCD_RATE_HZ 1000000000

struct vcd_writer {
    FILE *file;
    uint32_t channels;
    uint32_t written;
    uint32_t levels;
    int64_t at_ns;
};

/* Channel n is bit n of the levels. One with no name is left out. All start low. */
bool vcd_writer_open(struct vcd_writer *writer, const char *path, const char *const names[32],
                     GError **error);

/* Times are rounded up, and must not go back. The last call for one nanosecond counts. */
void vcd_writer_set(struct vcd_writer *writer, int64_t at_ps, uint32_t levels);

bool vcd_writer_close(struct vcd_writer *writer, int64_t end_ps, GError **error);
