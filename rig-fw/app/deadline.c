#include "rig-fw/app/deadline.h"

#include <hardware/watchdog.h>
#include <pico/stdlib.h>

#define FEED_EVERY_MS 250
#define WATCHDOG_MS 600

static repeating_timer_t timer;
static volatile uint32_t feeds_left;

static bool feed_watchdog(repeating_timer_t *unused)
{
    (void)unused;
    if (feeds_left > 0) {
        feeds_left--;
        watchdog_update();
    }
    return true;
}

void deadline_init(void)
{
    watchdog_enable(WATCHDOG_MS, true);
    add_repeating_timer_ms(FEED_EVERY_MS, feed_watchdog, NULL, &timer);
}

void deadline_set_ms(uint32_t time_ms)
{
    feeds_left = time_ms / FEED_EVERY_MS + 1;
}

void deadline_restart_timer(void)
{
    cancel_repeating_timer(&timer);
    watchdog_update();
    add_repeating_timer_ms(FEED_EVERY_MS, feed_watchdog, NULL, &timer);
}
