#include "rig-fw/engines/feeder.h"

#include <hardware/dma.h>
#include <panelrig/bus.h>
#include <pico/stdlib.h>

#define TX_CHANNEL 10
#define RX_CHANNEL 11
#define GRACE_US 1000

/* Longer transfers sleep through most of their time. Waking up takes less than this. */
#define WAKE_UP_US 100

static void configure_channel(uint channel, bool sending)
{
    dma_channel_config config = dma_channel_get_default_config(channel);
    channel_config_set_transfer_data_size(&config, DMA_SIZE_8);
    channel_config_set_read_increment(&config, sending);
    channel_config_set_write_increment(&config, !sending);
    channel_config_set_dreq(&config, pio_get_dreq(ENGINE_PIO, ENGINE_SM, sending));
    dma_channel_configure(channel, &config, &ENGINE_PIO->txf[ENGINE_SM],
                          &ENGINE_PIO->rxf[ENGINE_SM], 0, false);
}

void feeder_start(void)
{
    if (!dma_channel_is_claimed(TX_CHANNEL)) {
        dma_claim_mask(1U << TX_CHANNEL | 1U << RX_CHANNEL);
        pio_sm_claim(ENGINE_PIO, ENGINE_SM);
    }
    feeder_stop();
    configure_channel(TX_CHANNEL, true);
    configure_channel(RX_CHANNEL, false);
}

void feeder_stop(void)
{
    pio_sm_set_enabled(ENGINE_PIO, ENGINE_SM, false);
    dma_channel_abort(TX_CHANNEL);
    dma_channel_abort(RX_CHANNEL);
    pio_sm_clear_fifos(ENGINE_PIO, ENGINE_SM);
    pio_sm_restart(ENGINE_PIO, ENGINE_SM);
    pio_interrupt_clear(ENGINE_PIO, ENGINE_DONE_FLAG);
}

static bool is_done(void)
{
    return pio_interrupt_get(ENGINE_PIO, ENGINE_DONE_FLAG) && !dma_channel_is_busy(RX_CHANNEL);
}

uint32_t feeder_deadline_us(uint32_t expected_us)
{
    return time_us_32() + 2 * expected_us + GRACE_US;
}

static __force_inline bool await_end(uint32_t deadline_us)
{
    while (!is_done()) {
        if ((int32_t)(time_us_32() - deadline_us) > 0 && !is_done()) {
            feeder_stop();
            return false;
        }
    }
    pio_sm_set_enabled(ENGINE_PIO, ENGINE_SM, false);
    pio_interrupt_clear(ENGINE_PIO, ENGINE_DONE_FLAG);
    __compiler_memory_barrier();
    return true;
}

/* The machine starts after the DMA, so that its first cycle does not wait for data. */
int feeder_run(const struct feed *feed)
{
    if (feed->from) {
        dma_channel_transfer_from_buffer_now(TX_CHANNEL, feed->from, feed->count);
    }
    if (feed->to) {
        dma_channel_transfer_to_buffer_now(RX_CHANNEL, feed->to, feed->count);
    }
    pio_sm_set_enabled(ENGINE_PIO, ENGINE_SM, true);

    uint32_t deadline_us = feeder_deadline_us(feed->expected_us);
    if (feed->expected_us > 2 * WAKE_UP_US) {
        sleep_us(feed->expected_us - WAKE_UP_US);
    }
    return await_end(deadline_us) ? PANELRIG_OK : PANELRIG_ERROR_TIMEOUT;
}

bool feeder_send(const uint8_t *bytes, size_t count, uint32_t deadline_us)
{
    dma_channel_transfer_from_buffer_now(TX_CHANNEL, bytes, count);
    pio_sm_set_enabled(ENGINE_PIO, ENGINE_SM, true);
    return await_end(deadline_us);
}
