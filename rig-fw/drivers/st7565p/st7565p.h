/*
 * A driver for the Sitronix ST7565P, written from its datasheet v2.1b. It needs no heap and no
 * frame buffer, and never polls: the chip is never busy if the bus keeps to its cycle time.
 *
 * Pixels come in pages: a byte is 8 rows of a column with bit 0 on top, and a page of
 * `area.width` bytes follows another. An area must start on a multiple of 8 rows.
 */
#pragma once

#include "../port.h"

#define ST7565P_STATUS_BUSY 0x80
#define ST7565P_STATUS_COLUMNS_NORMAL 0x40
#define ST7565P_STATUS_DISPLAY_OFF 0x20
#define ST7565P_STATUS_RESETTING 0x10

/* These depend on the glass and the module's circuit, not on the chip. */
struct st7565p_config {
    uint8_t width;
    uint8_t height;
    uint8_t first_segment; /* the lowest one that is wired to the glass */
    bool mirror_columns;
    bool reverse_rows;
    bool bias_one_seventh;  /* else one ninth */
    uint8_t booster_times;  /* 2 to 6 */
    uint8_t resistor_ratio; /* 0 to 7 */
    uint8_t volume;         /* 0 to 63 */
};

struct st7565p {
    struct display_port port;
    struct st7565p_config config;
};

/* Resets the chip, clears its RAM, and turns the display on. The logic supply must be steady. */
int st7565p_init(struct st7565p *lcd, const struct display_port *port,
                 const struct st7565p_config *config);

int st7565p_draw(const struct st7565p *lcd, struct display_area area, const uint8_t *pixels);

/* RAM keeps its contents in sleep, and can still be drawn to. */
int st7565p_sleep(const struct st7565p *lcd);
int st7565p_wake(const struct st7565p *lcd);

/* Afterwards the logic supply may go off. Only st7565p_init starts the chip again. */
int st7565p_power_down(const struct st7565p *lcd);

/* The serial bus cannot read. */
int st7565p_read_status(const struct st7565p *lcd, uint8_t *status);
int st7565p_read(const struct st7565p *lcd, struct display_area area, uint8_t *pixels);
