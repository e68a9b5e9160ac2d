/*
 * A driver for the Solomon SSD1603 with the bistable glass of the G1206ZDTRNFG-B1, written from
 * that module's sheet and the order of Kent Displays' sample code. It needs no heap and no frame
 * buffer. The high voltage is on only during an update, and the picture stays without power.
 *
 * Pixels come in pages: a byte is 8 rows of a column with bit 0 on top, and a page of
 * `area.width` bytes follows another. An area must start on a multiple of 8 rows.
 */
#pragma once

#include "../port.h"

/* These depend on the glass and the module's circuit, not on the chip. */
struct ssd1603_config {
    uint8_t width;
    uint8_t height;
    uint8_t first_segment; /* the lowest one that is wired to the glass */
    bool mirror_columns;
    bool reverse_rows;
    uint8_t bias_denominator; /* 4 to 9 */
    uint8_t voltage_byte;     /* 40h gives 24 V */
    uint8_t clear_repeats;    /* of the active area, 1 to 7 */
    uint16_t pump_wait_ms;

    /* Needed below -15 C, and not published. With 0, twice 350 ms stands in. */
    uint8_t code_700ms;
};

struct ssd1603 {
    struct display_port port;
    struct ssd1603_config config;
};

/* Resets the chip and clears its RAM. The glass keeps its picture until the next update. */
int ssd1603_init(struct ssd1603 *lcd, const struct display_port *port,
                 const struct ssd1603_config *config);

/* Changes RAM alone. */
int ssd1603_write(const struct ssd1603 *lcd, struct display_area area, const uint8_t *pixels);

/*
 * Brings all of RAM to the glass, and returns when that is done: from 0.5 s when hot to 24 s when
 * cold. Refuses a temperature, rounded down, outside -20 to 69 C.
 */
int ssd1603_update(const struct ssd1603 *lcd, int celsius);

/* A locked chip ignores stray traffic. It has no sleep mode, since all is off between updates. */
int ssd1603_set_locked(const struct ssd1603 *lcd, bool locked);
