/*
 * A driver for the Solomon Systech SSD1353 on an 8-bit or serial bus, written from its datasheet
 * rev 0.11. It needs no heap and no frame buffer, and never writes the OTP memory.
 *
 * Pixels are RGB565: two bytes a dot, the high one first, row by row.
 */
#pragma once

#include "../port.h"

/* These depend on the glass and the module's circuit, not on the chip. */
struct ssd1353_config {
    uint8_t width;
    uint8_t height;         /* 16 to 132 */
    uint8_t first_segment;  /* the lowest one that is wired to the glass */
    uint8_t remap;          /* bits 5 to 1 of A0h, for an upright picture with red first */
    uint8_t contrast[3];    /* of the chip's colours A, B and C */
    uint8_t master_current; /* 0 to 15 */

    /* The datasheet leaves all of these open. */
    uint32_t drawing_us;    /* what a drawing command may take */
    uint32_t vcc_settle_us; /* for the panel supply to become steady */
    uint32_t discharge_us;  /* from display off until the panel supply may go */
    bool reads_three_bytes; /* a pixel reads back as three levels, and not as it was written */
};

struct ssd1353 {
    struct display_port port;
    struct ssd1353_config config;
};

/*
 * Resets the chip, clears its RAM, and turns the panel supply and the display on. The logic
 * supply must be steady. The glass lights 200 ms later, and can be drawn to meanwhile.
 */
int ssd1353_init(struct ssd1353 *oled, const struct display_port *port,
                 const struct ssd1353_config *config);

int ssd1353_draw(const struct ssd1353 *oled, struct display_area area, const uint8_t *pixels);

/* RAM keeps its contents in sleep, and can still be drawn to. */
int ssd1353_sleep(const struct ssd1353 *oled);
int ssd1353_wake(const struct ssd1353 *oled);

/* Afterwards the logic supply may go off. Only ssd1353_init starts the chip again. */
int ssd1353_power_down(const struct ssd1353 *oled);

/* The serial bus cannot read. The datasheet does not say what the bits of the status mean. */
int ssd1353_read_status(const struct ssd1353 *oled, uint8_t *status);
int ssd1353_read(const struct ssd1353 *oled, struct display_area area, uint8_t *pixels);
