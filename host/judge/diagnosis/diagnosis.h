/* Looks for the cause behind a result that is no pass. See docs/diagnosis.md. */
#pragma once

#include "host/judge/capture/capture.h"
#include "host/judge/profile/profile.h"

/*
 * Fills in the result's causes, and leaves its verdict alone. `setup` is the one that gave the
 * result. For a sound capture it returns at once, without reading the file.
 */
bool diagnose_capture(struct capture *capture, const struct channel_map *map,
                      const struct profile *profile, struct analysis_setup setup,
                      struct result *result, GError **error);
