/*
 * A graphics driver for the Toshiba T6963C, written from its datasheet of 2002-01-07. It needs no
 * heap and no frame buffer. It reads the status before every byte, so /RD must be wired.
 *
 * Pixels come in rows: a byte is 8 columns with bit 7 on the left, and each row of an area starts
 * on a new byte. The x and the width of an area must be multiples of the font width.
 */
#pragma once

#include "../port.h"

#define T6963C_STATUS_READY 0x03
#define T6963C_STATUS_AUTO_READ_READY 0x04
#define T6963C_STATUS_AUTO_WRITE_READY 0x08

struct t6963c_config {
    uint16_t width; /* a multiple of the font width */
    uint16_t height;
    uint8_t font_width; /* dots in a byte of RAM, as the FS pins set it: 5 to 8 */
};

struct t6963c {
    struct display_port port;
    struct t6963c_config config;
};

/* Resets the chip, clears the graphic area, and shows it. The logic supply must be steady. */
int t6963c_init(struct t6963c *lcd, const struct display_port *port,
                const struct t6963c_config *config);

int t6963c_draw(const struct t6963c *lcd, struct display_area area, const uint8_t *pixels);
int t6963c_read(const struct t6963c *lcd, struct display_area area, uint8_t *pixels);

/* The chip has no sleep mode. With the display off RAM stays, and the supply may go off. */
int t6963c_set_display(const struct t6963c *lcd, bool on);

int t6963c_read_status(const struct t6963c *lcd, uint8_t *status);
