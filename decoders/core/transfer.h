/* What a bus decoder makes of edges. */
#pragma once

#include "decoders/core/basics.h"

/* The length of an answer that goes on for as long as the host clocks. */
#define ENDLESS_ANSWER INT32_MAX

enum transfer_op {
    TRANSFER_WRITE,
    TRANSFER_READ,
    TRANSFER_START, /* this and the next two occur on I2C only */
    TRANSFER_ADDRESS,
    TRANSFER_STOP
};

struct transfer {
    int64_t start_ps; /* its first edge */
    int64_t at_ps;    /* the edge that latches it */
    enum transfer_op op;
    uint8_t byte;
    bool dc;  /* the level of the pin */
    bool ack; /* I2C only */
};

/* Clocks of a serial bus that make no whole byte. */
struct fragment {
    int64_t at_ps; /* the edge that cuts it off */
    int bit_count;
    uint8_t bits;
    uint64_t bytes_before; /* on SPI: under the same chip select */
};

static inline const char *transfer_op_name(enum transfer_op op)
{
    static const char *const names[] = {"write", "read", "start", "address", "stop"};
    return names[op];
}
