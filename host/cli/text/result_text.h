/* A result as `panelrig check` prints it. */
#pragma once

#include "host/judge/capture/capture.h"
#include "host/judge/profile/profile.h"

void result_print_headline(const struct result *result);

/* All that follows the headline. */
void result_print(const struct result *result, const struct profile *profile,
                  const struct capture *capture, const struct channel_map *map);
