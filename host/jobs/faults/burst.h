/* A few bus cycles in which any one edge can be put out of place, for the firmware to play. */
#pragma once

#include "host/judge/profile/profile.h"

#define BURST_MAX_BYTES 4
#define NEVER_NS INT32_MIN

/*
 * On a serial bus a strobe is the clock's low phase. On I2C, START and STOP stand for the two
 * edges of CS. Times are rounded down to the firmware's ticks.
 */
struct burst {
    uint8_t bytes[BURST_MAX_BYTES];
    int byte_count;
    int extra_clocks; /* before the first byte of a serial bus */
    bool dc;
    bool reading;
    bool push_pull; /* on I2C, which is otherwise open drain */
    int strobe_ns;
    int gap_ns;
    int data_setup_ns;  /* before the end of each strobe */
    int select_lead_ns; /* before the start of the first strobe */
    int select_lag_ns;  /* after the end of the last */

    /* Each of these may be NEVER_NS. */
    int dc_flip_ns;    /* after the end of the last strobe */
    int reset_end_ns;  /* reset is low until this long before the first strobe starts */
    int restart_ns;    /* after a STOP or the rise of CS, the transfer is made again */
    int restart_in_ns; /* I2C: the same with a repeated START, this long after SCL has risen */
};

/* Two bytes, with every interval ample. */
struct burst burst_relaxed(enum bus bus);

void burst_add_step(GByteArray *script, const struct profile_bus *bus, const struct burst *burst);

/* Reset falls, and `length_ns` later this signal rises: reset itself, or the panel supply. */
void reset_add_step(GByteArray *script, enum signal rising, int length_ns);
