/* One check as an HTML page, which needs no store. */
#pragma once

#include "host/judge/capture/capture.h"
#include "host/judge/profile/profile.h"

/* Reads the capture once more, for the glass at each frame and finding. */
bool check_page_write(const char *path, struct capture *capture, const struct channel_map *map,
                      const struct profile *profile, const struct result *result,
                      const struct picture *expected, GError **error);
