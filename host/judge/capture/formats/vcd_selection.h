/* Picks from the dump of a whole design those variables that may be a display's pins. */
#pragma once

#include "host/judge/capture/capture.h"

/* The best names so far. Start from zeros. */
struct vcd_selection {
    int best_score[BUS_COUNT][SIGNAL_COUNT];
    int equals[BUS_COUNT][SIGNAL_COUNT];
};

/* `path` is that of a variable with its scopes, and for a vector without the range. */
bool vcd_user_wants(const struct capture *capture, const char *path);

/* Whether its name suits a signal about as well as any before it. */
bool vcd_name_competes(struct vcd_selection *selection, const char *path, bool is_vector);
