/* The usual mix-ups of a display's bus, each as another way to read the same capture. */
#pragma once

#include "host/judge/capture/capture.h"
#include "host/judge/profile/profile.h"

struct reading {
    const struct module_spec *module; /* on the bus that is tried */
    struct channel_map map;
    bool lsb_first;
    bool nine_bits;
    char mix_up[160]; /* what is wrong if this reading is right; empty for the capture as given */
    const char *mend; /* on the board or in the driver */
};

/* Of struct reading, the commonest first. Only lines that are `moving` are tried inverted. */
GArray *mix_ups_list(struct capture *capture, const struct profile *profile,
                     const struct reading *given, signal_set moving);

/* The options that make `check` read a capture this way; empty if there are none. */
char *reading_options(const struct capture *capture, const struct reading *given,
                      const struct reading *reading);
