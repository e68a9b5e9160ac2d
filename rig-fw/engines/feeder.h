/* Runs the engines' state machine through one transfer, with DMA on its FIFOs. */
#pragma once

#include <hardware/pio.h>

/* The other PIO block, and all but two DMA channels, are left to users' drivers. */
#define ENGINE_PIO pio1
#define ENGINE_SM 0

/* A program raises this IRQ flag when its transfer is over. */
#define ENGINE_DONE_FLAG 0

struct feed {
    const uint8_t *from; /* either may be NULL */
    uint8_t *to;
    size_t count;
    uint32_t expected_us; /* no more than it will take */
};

/* Both leave the machine stopped and empty. */
void feeder_start(void);
void feeder_stop(void);

/* Gives up when the transfer has taken twice as long as expected, and a millisecond more. */
int feeder_run(const struct feed *feed);

/* The same for a write, with nothing to work out and no sleep. Returns false at the deadline. */
bool feeder_send(const uint8_t *bytes, size_t count, uint32_t deadline_us);
uint32_t feeder_deadline_us(uint32_t expected_us);
