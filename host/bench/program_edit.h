/* Steps to be put among those of a case, and what else the bench is to do for their sake. */
#pragma once

#include <glib.h>

#include "rig-fw/link/protocol.h"

enum edit_hook {
    BEFORE_POWER,
    BEFORE_INIT,
    INSTEAD_OF_INIT,
    AFTER_INIT,
    AT_END,
    HOOK_COUNT
};

struct program_edit {
    GByteArray *scripts[HOOK_COUNT]; /* in a STEP_TIMING, 0 stands for the planned length */
    char *defect;                    /* of the virtual module, or NULL */
    uint64_t rate_hz;                /* that it takes to see the edit, or 0 for the usual one */
};

void program_add_edited(const struct program_edit *edit, const GByteArray *steps,
                        const struct link_timing *planned, GByteArray *program);

/* The steps, with what the reset circuit of a board does after each power-up. */
GByteArray *program_with_board_resets(const GByteArray *steps);
