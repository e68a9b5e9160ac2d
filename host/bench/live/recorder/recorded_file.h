/* Reads the capture file that an analyzer's own software has written. */
#pragma once

#include "host/bench/live/analyzer.h"

struct recorded_probe {
    const char *channel; /* as the bench file calls it */
    enum signal signal;
};

/*
 * Probe n becomes channel n of the samples, if the acquisition has that. The verdicts will rest on
 * the acquisition's rate, so a file that shows another one is refused.
 */
bool recorded_file_read(const char *path, const struct recorded_probe *probes,
                        struct acquisition acquisition, struct samples *samples, GError **error);
