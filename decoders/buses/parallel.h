/* What the levels of an 8080 or 6800 bus mean. */
#pragma once

#include "decoders/core/signals.h"

enum strobe {
    STROBE_NONE,
    STROBE_WRITE,
    STROBE_READ,
    STROBE_BOTH /* 8080 with WR and RD low at once */
};

/* A strobe is the overlap of CS low with WR low, RD low or E high. */
static inline enum strobe parallel_strobe(enum bus bus, signal_set levels)
{
    if (levels & LINE(CS)) {
        return STROBE_NONE;
    }
    if (bus == BUS_6800) {
        if (!(levels & LINE(E))) {
            return STROBE_NONE;
        }
        return levels & LINE(RW) ? STROBE_READ : STROBE_WRITE;
    }
    return (enum strobe)((levels & LINE(WR) ? 0 : STROBE_WRITE) |
                         (levels & LINE(RD) ? 0 : STROBE_READ));
}
