/*
 * A driver for the Solomon SSD1301 on I2C, written from the TM128160GKFWG module sheet. It needs
 * no heap and no frame buffer.
 *
 * The port's `write` sends one transfer, whose first byte is the address. A healthy module may
 * never acknowledge; on such a one the port must carry on and report no error.
 *
 * Pixels come in pages: a byte is 8 rows of a column with bit 0 on top, and a page of
 * `area.width` bytes follows another. An area must start on a multiple of 8 rows.
 */
#pragma once

#include "../port.h"

/* These depend on the glass and the module's circuit, not on the chip. */
struct ssd1301_config {
    uint8_t width;
    uint8_t height;        /* without the icon line */
    uint8_t first_segment; /* the lowest one that is wired to the glass */
    bool mirror_columns;
    bool reverse_rows;
    bool sa0_high; /* the address is 3Dh, else 3Ch */
    uint8_t contrast;
};

struct ssd1301 {
    struct display_port port;
    struct ssd1301_config config;
};

/* Resets the chip, clears what the glass shows, and turns it on. The supply must be steady. */
int ssd1301_init(struct ssd1301 *oled, const struct display_port *port,
                 const struct ssd1301_config *config);

int ssd1301_draw(const struct ssd1301 *oled, struct display_area area, const uint8_t *pixels);

int ssd1301_sleep(const struct ssd1301 *oled);
int ssd1301_wake(const struct ssd1301 *oled);

/* Afterwards the supply may go off. Only ssd1301_init starts the chip again. */
int ssd1301_power_down(const struct ssd1301 *oled);
