/*
 * The intervals that the decoders measure, named by their edges. A profile ties each symbol of
 * its datasheet to one of them, so no decoder knows any datasheet.
 */
#pragma once

#include "decoders/core/signals.h"

enum measure {
    MEASURE_NONE, /* beyond a logic analyzer: rise times, the release of a bus */

    /* On the serial buses a "strobe" is a clock's low phase, and its rise latches. */
    MEASURE_CYCLE,               /* strobe start to the next one */
    MEASURE_WRITE_STROBE,        /* strobe start to strobe end */
    MEASURE_WRITE_GAP,           /* strobe end to the next start */
    MEASURE_DATA_SETUP,          /* data settled to latching edge */
    MEASURE_DATA_HOLD,           /* latching edge to data change */
    MEASURE_LATCH_ADDRESS_SETUP, /* D/C settled to the edge that latches the byte */
    MEASURE_LATCH_ADDRESS_HOLD,  /* that edge to D/C change */
    MEASURE_SELECT_SETUP,        /* CS falls to first strobe start (SPI: first rise) */
    MEASURE_SELECT_HOLD,         /* end of a read strobe (SPI: last rise) to CS rising */

    MEASURE_READ_STROBE, /* on SPI, these three are of the clocks after a read command */
    MEASURE_READ_GAP,
    MEASURE_READ_CYCLE, /* the start of a read strobe to the next strobe's */
    MEASURE_DESELECT,   /* SPI only: CS rises to CS falls */

    /* Parallel buses only. */
    MEASURE_WRITE_SELECT_HOLD, /* end of a write strobe to CS rising */
    MEASURE_ADDRESS_SETUP,     /* D/C and R/W settled to strobe start; negative inside it */
    MEASURE_ADDRESS_HOLD,      /* strobe end to D/C or R/W change; negative inside it */
    MEASURE_SELECT_PULSE,      /* CS falls to CS rises, round at least one strobe */
    MEASURE_DESELECT_TO_WRITE, /* CS rises after a write to the next fall of WR */
    MEASURE_ACCESS,            /* read strobe start to the last data bit that changes */

    /* SPI only, and for no datasheet: a pulse of the data line with no edge of the clock in it. */
    MEASURE_UNCLOCKED_DATA,

    /* I2C only. */
    MEASURE_CLOCK_TO_DATA, /* SCL falls to the first change of SDA */
    MEASURE_DATA_VALID,    /* SCL falls to the host's bit settled, on a clock at full speed */
    MEASURE_ACK_VALID,     /* the same for the module's acknowledge */
    MEASURE_START_SETUP,   /* SCL rises to a repeated START */
    MEASURE_START_HOLD,    /* START to SCL falling */
    MEASURE_STOP_SETUP,    /* SCL rises to STOP */
    MEASURE_BUS_FREE,      /* STOP to the next START */

    /* Reset and power. */
    MEASURE_RESET_LOW,
    MEASURE_RESET_RECOVERY, /* reset released to the first transfer */

    /* Recorded by controller models, which know when they apply. */
    MEASURE_RESET_TO_VCC,
    MEASURE_VCC_TO_VDD_OFF,  /* the panel supply goes off to the logic supply going off */
    MEASURE_BYTE_PACE,       /* one byte that the controller must digest to the next */
    MEASURE_COMMAND_WAIT,    /* a slow command to the next access */
    MEASURE_RAM_READ_STROBE, /* for a chip whose RAM is slower than its registers */
    MEASURE_RAM_READ_CYCLE,
    MEASURE_BUSY, /* BUSY rises to BUSY falls */

    MEASURE_COUNT
};

struct measure_kind {
    const char *name;
    unsigned buses;      /* bit n stands for enum bus n */
    bool set_by_module;  /* the driver has no say in it */
    bool zero_passes;    /* a real breach would show in another way than as a short interval */
    bool outlasts_reset; /* it counts also where a reset follows */
};

const struct measure_kind *measure_kind(enum measure measure);

/* Some names mean the same measure, in the words of different buses. */
bool measure_from_name(const char *name, enum bus bus, enum measure *measure);

/* Puts the names that a bus knows at the start of the array. */
#define MAX_MEASURE_NAMES (2 * MEASURE_COUNT)
void measure_names(enum bus bus, const char *names[MAX_MEASURE_NAMES]);

struct interval {
    int64_t length_ps; /* signed */
    int64_t at_ps;     /* the edge that it is measured from */
};

struct measure_extremes {
    uint64_t count;
    struct interval shortest;
    struct interval longest;
};

struct measures {
    struct measure_extremes of[MEASURE_COUNT];
};

/* Adds what `from` holds to `to`, and empties it. */
void measure_move(struct measure_extremes *to, struct measure_extremes *from);
void measures_move(struct measures *to, struct measures *from);

/* Does nothing when the capture does not hold the first edge. */
static inline void measures_record(struct measures *measures, enum measure measure, int64_t from_ps,
                                   int64_t to_ps)
{
    if (from_ps == NO_TIME) {
        return;
    }
    struct measure_extremes *extremes = &measures->of[measure];
    struct interval interval = {to_ps - from_ps, from_ps};
    bool first = extremes->count++ == 0;
    if (interval.length_ps < extremes->shortest.length_ps || first) {
        extremes->shortest = interval;
    }
    if (interval.length_ps > extremes->longest.length_ps || first) {
        extremes->longest = interval;
    }
}

/* Records an interval that only the first following edge ends, such as a hold time. */
static inline void measures_close(struct measures *measures, enum measure measure, int64_t *from_ps,
                                  int64_t to_ps)
{
    measures_record(measures, measure, *from_ps, to_ps);
    *from_ps = NO_TIME;
}
