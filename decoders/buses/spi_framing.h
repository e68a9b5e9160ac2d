/*
 * Finds where SPI bytes begin when a capture starts with the chip selected. The rise of CS
 * settles it. Without one, changes of D/C and pauses of the clock vote for their place in the byte.
 */
#pragma once

#include "decoders/buses/bus_decoder.h"

#define MOST_CLOCKS_A_BYTE 9

struct spi_framing_search {
    enum bus bus;
    signal_set probed;
    bool started;
    bool done;
    bool deselected;
    signal_set levels;
    int64_t first_ps;
    int64_t lead_in_ps;
    int64_t clock_rose_ps;
    int64_t period_ps;
    uint64_t clocks;
    uint64_t dc_votes[MOST_CLOCKS_A_BYTE];
    uint64_t pause_votes[MOST_CLOCKS_A_BYTE];
};

/* Start from a zeroed search with `bus` and `probed` set. Returns false once it needs no more
 * edges. */
bool spi_framing_feed(struct spi_framing_search *search, const struct edge *edges, size_t count);
struct byte_framing spi_framing_result(const struct spi_framing_search *search);
