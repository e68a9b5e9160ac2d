/*
 * All that the reference drivers need from a board. To use one in a product, take its folder
 * without adapter.c, and this file, and fill in a display_port.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Drivers return 0, one of these, or whatever else than 0 the port returned. */
enum display_error {
    DISPLAY_OK = 0,
    DISPLAY_ERROR_ARGUMENT = -100,
    DISPLAY_ERROR_TIMEOUT = -101,
    DISPLAY_ERROR_NO_READ = -102,
};

struct display_burst {
    bool dc;
    const uint8_t *bytes;
    size_t count;
};

struct display_port {
    /* One burst under one chip select, with D/C at this level. On I2C the address comes first. */
    int (*write)(void *context, bool dc, const uint8_t *bytes, size_t count);
    int (*read)(void *context, bool dc, uint8_t *bytes, size_t count); /* NULL if not wired */
    void (*set_reset)(void *context, bool level);
    void (*set_panel_supply)(void *context, bool on);
    bool (*is_busy)(void *context);
    void (*delay_us)(void *context, uint32_t time_us); /* at least this long */
    void *context;

    /* Optional: as that many writes, for a board that can then keep the gaps short. */
    int (*write_all)(void *context, const struct display_burst *bursts, size_t count);
};

#define DISPLAY_BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

static inline int display_write(const struct display_port *port, bool dc, const uint8_t *bytes,
                                size_t count)
{
    return port->write(port->context, dc, bytes, count);
}

static inline int display_write_all(const struct display_port *port,
                                    const struct display_burst *bursts, size_t count)
{
    if (port->write_all) {
        return port->write_all(port->context, bursts, count);
    }
    int error = DISPLAY_OK;
    for (size_t i = 0; i < count && !error; i++) {
        error = display_write(port, bursts[i].dc, bursts[i].bytes, bursts[i].count);
    }
    return error;
}

static inline int display_read(const struct display_port *port, bool dc, uint8_t *bytes,
                               size_t count)
{
    return port->read ? port->read(port->context, dc, bytes, count) : DISPLAY_ERROR_NO_READ;
}

static inline void display_wait_us(const struct display_port *port, uint32_t time_us)
{
    port->delay_us(port->context, time_us);
}

static inline void display_pulse_reset(const struct display_port *port, uint32_t pulse_us,
                                       uint32_t recovery_us)
{
    port->set_reset(port->context, false);
    port->delay_us(port->context, pulse_us);
    port->set_reset(port->context, true);
    port->delay_us(port->context, recovery_us);
}

struct display_area {
    uint16_t x, y, width, height;
};

static inline bool display_area_fits(struct display_area area, uint16_t width, uint16_t height)
{
    return area.width > 0 && area.height > 0 && area.x + area.width <= width &&
           area.y + area.height <= height;
}

/* The RAM column of the glass's left edge. Mirrored, column 0 is the chip's last segment. */
static inline unsigned display_left_column(unsigned segments, unsigned first_segment,
                                           unsigned width, bool mirrored)
{
    return mirrored ? segments - first_segment - width : first_segment;
}
