/*
 * A driver for the ST7735S, ST7789V and ILI9341, on any of their buses. Pixels are RGB565, the high
 * byte first. Power, VCOM and gamma stay at the chip's reset values. RAM is random until it is
 * drawn, so keep the backlight off until then.
 */
#pragma once

#include "../port.h"

/* What sets the chips apart. */
struct mipi_dcs_chip {
    uint32_t wake_us; /* from SLPOUT to the next command */
};

extern const struct mipi_dcs_chip mipi_dcs_st7735s;
extern const struct mipi_dcs_chip mipi_dcs_st7789v;
extern const struct mipi_dcs_chip mipi_dcs_ili9341;

struct mipi_dcs_config {
    const struct mipi_dcs_chip *chip;
    uint16_t width;
    uint16_t height;
    uint16_t first_column; /* the glass's offsets under this MADCTL */
    uint16_t first_row;
    uint8_t madctl;
    bool inverted;
    bool has_reset_pin;
};

struct mipi_dcs {
    struct display_port port;
    struct mipi_dcs_config config;
    bool awake;
};

int mipi_dcs_init(struct mipi_dcs *tft, const struct display_port *port,
                  const struct mipi_dcs_config *config);
int mipi_dcs_draw(struct mipi_dcs *tft, struct display_area area, const uint8_t *pixels);
int mipi_dcs_sleep(struct mipi_dcs *tft);
int mipi_dcs_wake(struct mipi_dcs *tft);
int mipi_dcs_power_down(struct mipi_dcs *tft);

/* On the 8080 bus. The status is the power mode. */
int mipi_dcs_read_status(struct mipi_dcs *tft, uint8_t *status);
int mipi_dcs_read(struct mipi_dcs *tft, struct display_area area, uint8_t *pixels);
