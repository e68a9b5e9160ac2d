/* Runs a capture file through the decoders. Captures from a bench take this path too. */
#pragma once

#include "host/judge/capture/capture.h"

typedef struct result result_t;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(result_t, result_free)

/*
 * The caller sets the module (or only the bus), and any decision, expectation and observer. The
 * rest of the setup comes from the capture. Without a module there is no result, and `result`
 * may be NULL.
 */
bool check_capture(struct capture *capture, const struct channel_map *map,
                   struct analysis_setup setup, struct result **result, GError **error);

/* The same for a file that a bench saved, whose channels bear the signals' names. */
struct result *check_saved_capture(const char *path, struct analysis_setup setup, GError **error);

/* Only the part of the setup that comes from the capture, for a caller that runs the analysis. */
bool check_complete_setup(struct capture *capture, const struct channel_map *map,
                          struct analysis_setup *setup, GError **error);

/* The one sentence to put behind the verdict. */
const char *check_main_cause(const struct result *result);
