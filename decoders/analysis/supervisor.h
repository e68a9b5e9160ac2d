/* Follows reset and the logic supply: tells the model, and judges what happens round them. */
#pragma once

#include "decoders/analysis/prelude.h"

#define SUPERVISED_PINS (LINE(RES) | LINE(BUSY) | LINE(VDD_EN) | LINE(VCC_EN))

struct supervisor {
    struct model *model;
    bool reset_owed;
    bool addressed_elsewhere; /* I2C: the last address was another device's */
    int64_t reset_from_ps;
    bool reset_began_earlier; /* than the capture, so its width is only a lower bound */
    bool reset_began_clean;   /* on a quiet bus, so the host meant what it then sent */
    int64_t quiet_from_ps;    /* during it */
    struct prelude prelude;
    int64_t released_ps;
    int64_t driven_from_ps;
    signal_set driven;
    signal_set decaying; /* I2C lines that have been high since the supply went off */
    int64_t decayed_ps;
};

static inline bool chip_is_listening(signal_set levels)
{
    return (levels & (LINE(RES) | LINE(VDD_EN))) == (LINE(RES) | LINE(VDD_EN));
}

void supervisor_start(struct supervisor *supervisor, struct model *model, struct edge first);

/* Needs every edge that changes a supervised pin, and every edge while the supply is off. */
void supervisor_follow(struct supervisor *supervisor, struct edge edge);
void supervisor_finish(struct supervisor *supervisor, int64_t end_ps);

/* Whether the chip takes this transfer in. */
bool supervisor_admits(struct supervisor *supervisor, const struct transfer *transfer);
