/* What the lines of a capture did, with no controller to make sense of it. */
#pragma once

#include "host/judge/capture/capture.h"

#define FIRST_BYTES_KEPT 16

struct line_activity {
    signal_set probed;
    signal_set last_levels;
    unsigned changes[SIGNAL_COUNT];
    uint8_t written[FIRST_BYTES_KEPT]; /* on the bus, even with the chip in reset */
    size_t written_count;
    size_t address_count;
    size_t acknowledged_count; /* of the addresses */
};

/* For a file that a bench saved. */
bool line_activity_read(const char *path, enum bus bus, struct line_activity *activity,
                        GError **error);
