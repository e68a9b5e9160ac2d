/*
 * A driver for the Solomon SSD1306 and the Sino Wealth SH1106, written from their datasheets. It
 * needs no heap, no frame buffer and no reset pin.
 *
 * On I2C the port's `write` sends one transfer, whose first byte is the address.
 *
 * Pixels come in pages: a byte is 8 rows of a column with bit 0 on top, and a page of
 * `area.width` bytes follows another. An area must start on a multiple of 8 rows.
 */
#pragma once

#include "../port.h"

struct mono_oled_chip;
extern const struct mono_oled_chip mono_oled_ssd1306;
extern const struct mono_oled_chip mono_oled_sh1106;

struct mono_oled_config {
    const struct mono_oled_chip *chip;
    bool on_i2c;
    bool sa0_high; /* the address is 3Dh, else 3Ch */

    /* These depend on the glass and the module's circuit. */
    uint8_t width;
    uint8_t height;
    uint8_t first_segment; /* the lowest one that is wired to the glass */
    bool mirror_columns;
    bool reverse_rows;
    uint8_t com_pins; /* the parameter of DAh: mostly 12h for 64 rows, and 02h for 32 */
    bool charge_pump; /* or else the board supplies the glass */
    uint8_t contrast;
};

struct mono_oled {
    struct display_port port;
    struct mono_oled_config config;
};

/* Resets the chip, clears what the glass shows, and turns it on. The supplies must be steady. */
int mono_oled_init(struct mono_oled *oled, const struct display_port *port,
                   const struct mono_oled_config *config);

int mono_oled_draw(const struct mono_oled *oled, struct display_area area, const uint8_t *pixels);

int mono_oled_sleep(const struct mono_oled *oled);
int mono_oled_wake(const struct mono_oled *oled);

/* Afterwards the supply may go off. Only mono_oled_init starts the chip again. */
int mono_oled_power_down(const struct mono_oled *oled);

/* On the parallel buses. Bit 6 of the status is set while the display is off. */
int mono_oled_read_status(const struct mono_oled *oled, uint8_t *status);
int mono_oled_read(const struct mono_oled *oled, struct display_area area, uint8_t *pixels);
