/* The interface that every bus decoder has: edges in; transfers, intervals and findings out. */
#pragma once

#include "decoders/core/findings.h"
#include "decoders/core/measures.h"
#include "decoders/core/transfer.h"

/* Where the first SPI byte begins, in a capture that starts with the chip already selected. */
struct byte_framing {
    bool unknown;
    int clocks_to_skip;
};

struct bus_port {
    enum bus bus;
    signal_set probed;
    int64_t full_speed_low_ps; /* I2C: a longer low phase is a stretched one; 0 if all are */
    struct measures *measures;
    struct findings *findings;
    void (*on_transfer)(void *context, const struct transfer *transfer);
    void (*on_fragment)(void *context, const struct fragment *fragment);
    bool (*is_for_module)(void *context, uint8_t address); /* I2C: the byte on the wire */
    void *context;
    uint64_t *foreign_transfers; /* counts other addresses, or else clocks with CS high */
    int *answer_bytes;           /* SPI: set during on_transfer if the chip now sends so many */
};

struct bus_decoder {
    size_t state_size;

    /*
     * Forgets all earlier edges. Called as the capture begins, with its framing, and whenever
     * reset or the supply changes, with the framing of a fresh byte.
     */
    void (*restart)(void *state, struct byte_framing framing);

    /* `before` holds the levels up to the first of the edges. */
    void (*feed)(void *state, const struct bus_port *port, signal_set before,
                 const struct edge *edges, size_t count);
};

extern const struct bus_decoder spi_decoder;
extern const struct bus_decoder parallel_decoder;
extern const struct bus_decoder i2c_decoder;

const struct bus_decoder *bus_decoder_for(enum bus bus);
