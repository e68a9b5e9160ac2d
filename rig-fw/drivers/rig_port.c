#include "rig_port.h"

#include <panelrig/bus.h>

#define BURSTS_AT_ONCE 16

static int write_bytes(void *context, bool dc, const uint8_t *bytes, size_t count)
{
    (void)context;
    return panelrig_write(dc, bytes, count);
}

static int write_all(void *context, const struct display_burst *bursts, size_t count)
{
    (void)context;
    struct panelrig_burst own[BURSTS_AT_ONCE];
    int error = PANELRIG_OK;
    for (size_t done = 0, size = 0; done < count && !error; done += size) {
        for (size = 0; size < BURSTS_AT_ONCE && done + size < count; size++) {
            const struct display_burst *next = &bursts[done + size];
            own[size] = (struct panelrig_burst){next->dc, next->bytes, next->count};
        }
        error = panelrig_write_all(own, size);
    }
    return error;
}

static int read_bytes(void *context, bool dc, uint8_t *bytes, size_t count)
{
    (void)context;
    return panelrig_read(dc, bytes, count);
}

static void set_reset(void *context, bool level)
{
    (void)context;
    panelrig_set_reset(level);
}

static void set_panel_supply(void *context, bool on)
{
    (void)context;
    panelrig_set_panel_supply(on);
}

static bool is_busy(void *context)
{
    (void)context;
    return panelrig_is_busy();
}

static void delay_us(void *context, uint32_t time_us)
{
    (void)context;
    panelrig_delay_us(time_us);
}

struct display_port rig_port(void)
{
    bool can_read = panelrig_bus() == PANELRIG_BUS_8080 || panelrig_bus() == PANELRIG_BUS_6800;
    return (struct display_port){.write = write_bytes,
                                 .read = can_read ? read_bytes : NULL,
                                 .set_reset = set_reset,
                                 .set_panel_supply = set_panel_supply,
                                 .is_busy = is_busy,
                                 .delay_us = delay_us,
                                 .write_all = write_all};
}
