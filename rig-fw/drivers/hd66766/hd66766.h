/*
 * A driver for the Hitachi HD66766 on an 8-bit bus, written from the instruction list of the
 * TM128160GKFWG module sheet. It needs no heap and no frame buffer. The chip's own datasheet was
 * not to be had, so the waits are ones that are known to work, not limits.
 *
 * Pixels are RGB565, the high byte first, row by row.
 */
#pragma once

#include "../port.h"

#define HD66766_DEVICE_CODE 0x0766

/* These depend on the glass and the module's circuit. Get the drive codes from its maker. */
struct hd66766_config {
    uint8_t width;
    uint8_t height;
    uint8_t first_column; /* of the RAM that the glass shows, in the directions below */
    uint8_t first_row;
    bool mirror_columns; /* SGS */
    bool reverse_rows;   /* CMS */
    uint8_t bias;        /* BS: 0 to 15 */
    uint8_t boost;       /* BT: 0 to 15 */
    uint8_t boost_clock; /* DC: 0 to 7 */
    uint8_t amplifier;   /* AP: 1 to 3 */
    uint8_t vci_factor;  /* VC: 0 to 7 */
    uint8_t regulator;   /* VR: 0 to 7 */
    uint8_t contrast;    /* CT: 0 to 127 */
};

struct hd66766 {
    struct display_port port;
    struct hd66766_config config;
};

/* Resets the chip, clears the glass, and turns the display on. The logic supply must be steady. */
int hd66766_init(struct hd66766 *lcd, const struct display_port *port,
                 const struct hd66766_config *config);

int hd66766_draw(const struct hd66766 *lcd, struct display_area area, const uint8_t *pixels);
int hd66766_set_contrast(struct hd66766 *lcd, uint8_t contrast);

/* RAM keeps its contents in sleep. Draw only when awake. */
int hd66766_sleep(const struct hd66766 *lcd);
int hd66766_wake(const struct hd66766 *lcd);

/* Afterwards the logic supply may go off. Only hd66766_init starts the chip again. */
int hd66766_power_down(const struct hd66766 *lcd);

/* The status is the row being driven in the high byte, and the contrast in the low one. */
int hd66766_read_status(const struct hd66766 *lcd, uint16_t *status);
int hd66766_read_device_code(const struct hd66766 *lcd, uint16_t *code);
int hd66766_read(const struct hd66766 *lcd, struct display_area area, uint8_t *pixels);
