/*
 * What a display driver offers the rig. An adapter fills in one of these for the driver's own
 * functions, and registers it with PANELRIG_DRIVER.
 */
#pragma once

#include <panelrig/bus.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Dots from the top left of the upright glass. */
struct panelrig_area {
    uint16_t x, y, width, height;
};

/*
 * Pixels cover just the area, in the format that `panelrig modules MODULE` names:
 *
 *   pages   a byte is 8 rows of a column, bit 0 on top; a page of `width` bytes follows another.
 *           y is a multiple of 8.
 *   rows    a byte is 8 columns of a row, bit 7 on the left. x and width are multiples of 24,
 *           which is whole bytes at either font width.
 *   RGB565  two bytes a dot, the high one first, row by row.
 *
 * Every operation returns 0, or an error code of the driver's own. Only `init` and `draw_frame`
 * are needed; the cases that use another are skipped for a driver that leaves it NULL.
 */
struct panelrig_driver {
    const char *name;
    const char *controller; /* as in the profile */
    unsigned buses;         /* PANELRIG_ON each bus that it can drive, or 0 for any */

    /* Called with the logic supply on, and reset still low after power-up. Leaves the display on.
     */
    int (*init)(void);
    int (*draw_frame)(const uint8_t *pixels);
    int (*draw_area)(struct panelrig_area area, const uint8_t *pixels);
    int (*sleep)(void);
    int (*wake)(void);

    /* Makes the module ready for the rig to switch its logic supply off. */
    int (*power_down)(void);

    int (*read_status)(uint16_t *status);
    int (*read_area)(struct panelrig_area area, uint8_t *pixels);

    /*
     * Only for a driver that uses the Pico SDK in place of <panelrig/bus.h>: sets up the pins of
     * <panelrig/board.h> and its hardware blocks. Called once each time the supply has come up,
     * with DIR high: see panelrig_turn_data_lines.
     * As the supply goes off, the rig takes back the pins, DMA channels 0 to 9, and PIO 0.
     */
    void (*set_up_pins)(void);
};

#define PANELRIG_ON(bus) (1U << (bus))

void panelrig_register_driver(const struct panelrig_driver *driver);

#define PANELRIG_DRIVER(variable)                                      \
    static void __attribute__((constructor)) register_##variable(void) \
    {                                                                  \
        panelrig_register_driver(&(variable));                         \
    }

/* The module that the host has chosen: its whole glass, and its profile's settings, rounded down.
 */
struct panelrig_area panelrig_glass(void);
int32_t panelrig_setting(const char *name, int32_t fallback);

#ifdef __cplusplus
}
#endif
