#include "rig-fw/board/marker.h"

#include <hardware/gpio.h>
#include <hardware/sync.h>
#include <hardware/timer.h>
#include <panelrig/board.h>

static uint32_t changed_us[2];
static bool is_high;

/* No interrupt may come between the edge and its time. */
void marker_set(bool level)
{
    if (level != is_high) {
        uint32_t interrupts = save_and_disable_interrupts();
        gpio_put(PANELRIG_PIN_MARK, level);
        changed_us[level] = time_us_32();
        restore_interrupts(interrupts);
        is_high = level;
    }
}

uint32_t marker_last_pulse_us(void)
{
    return changed_us[false] - changed_us[true];
}
