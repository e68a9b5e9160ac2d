/* The rig as a board for the reference drivers, for their adapters. */
#pragma once

#include "port.h"

#include <panelrig/driver.h>

struct display_port rig_port(void);

static inline struct display_area rig_area(struct panelrig_area area)
{
    return (struct display_area){area.x, area.y, area.width, area.height};
}

/*
 * The reference drivers name their functions alike, so an adapter gets most of its operations from
 * these. `chip` is the prefix of those functions, and `display` the driver's state.
 */
#define FORWARD_DRAWING(chip, display)                                     \
    static int draw_area(struct panelrig_area area, const uint8_t *pixels) \
    {                                                                      \
        return chip##_draw(&(display), rig_area(area), pixels);            \
    }                                                                      \
    static int draw_frame(const uint8_t *pixels)                           \
    {                                                                      \
        return draw_area(panelrig_glass(), pixels);                        \
    }

#define FORWARD_POWER(chip, display)          \
    static int go_to_sleep(void)              \
    {                                         \
        return chip##_sleep(&(display));      \
    }                                         \
    static int wake(void)                     \
    {                                         \
        return chip##_wake(&(display));       \
    }                                         \
    static int power_down(void)               \
    {                                         \
        return chip##_power_down(&(display)); \
    }

#define FORWARD_READS(chip, display, status_type)                    \
    static int read_status(uint16_t *status)                         \
    {                                                                \
        status_type value = 0;                                       \
        int error = chip##_read_status(&(display), &value);          \
        *status = value;                                             \
        return error;                                                \
    }                                                                \
    static int read_area(struct panelrig_area area, uint8_t *pixels) \
    {                                                                \
        return chip##_read(&(display), rig_area(area), pixels);      \
    }

#define POWER_OPERATIONS .sleep = go_to_sleep, .wake = wake, .power_down = power_down
#define READ_OPERATIONS .read_status = read_status, .read_area = read_area

#define REFERENCE_DRIVER(chip, ...)                                         \
    static const struct panelrig_driver driver = {.name = "reference",      \
                                                  .controller = #chip,      \
                                                  .init = init,             \
                                                  .draw_frame = draw_frame, \
                                                  .draw_area = draw_area,   \
                                                  __VA_ARGS__};             \
    PANELRIG_DRIVER(driver)

/* For the configuration of a page-addressed chip. */
#define WIRING_OF_GLASS                                                                   \
    .width = (uint8_t)panelrig_glass().width, .height = (uint8_t)panelrig_glass().height, \
    .first_segment = (uint8_t)panelrig_setting("first_column", 0),                        \
    .mirror_columns = panelrig_setting("upright_mirrored", false),                        \
    .reverse_rows = panelrig_setting("upright_reversed", false)
