#include "rig-fw/board/reclaim.h"

#include <hardware/dma.h>
#include <hardware/pio.h>

#define DRIVERS_DMA_CHANNELS 10 /* the engines have the rest, and PIO 1 */

void reclaim_drivers_hardware(void)
{
    for (uint channel = 0; channel < DRIVERS_DMA_CHANNELS; channel++) {
        if (dma_channel_is_claimed(channel)) {
            dma_channel_cleanup(channel);
            dma_channel_unclaim(channel);
        }
    }
    for (uint machine = 0; machine < NUM_PIO_STATE_MACHINES; machine++) {
        pio_sm_set_enabled(pio0, machine, false);
        if (pio_sm_is_claimed(pio0, machine)) {
            pio_sm_unclaim(pio0, machine);
        }
    }
    pio_clear_instruction_memory(pio0);
}
