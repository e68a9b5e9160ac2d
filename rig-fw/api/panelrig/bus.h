/* What the rig offers a driver: the module's bus, at the timing that the host has set, and pins. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum panelrig_bus {
    PANELRIG_BUS_SPI,
    PANELRIG_BUS_8080,
    PANELRIG_BUS_6800,
    PANELRIG_BUS_I2C,
    PANELRIG_BUS_SPI3 /* 3-wire: D/C goes as a bit before each byte, and its pin stays low */
};

enum panelrig_error {
    PANELRIG_OK = 0,
    PANELRIG_ERROR_TIMEOUT = -1,
    PANELRIG_ERROR_UNSUPPORTED = -2, /* on this bus, or with the module off */
    PANELRIG_ERROR_NO_ACKNOWLEDGE = -3,
};

enum panelrig_bus panelrig_bus(void);

/*
 * One burst under one chip select, with D/C at this level. Both return when it is over.
 *
 * On I2C a write is one transfer from START to STOP. Its first byte is the address as it goes on
 * the wire, and `dc` means nothing. A missing acknowledge is an error once all bytes are out,
 * unless the setting `acknowledges` is false. There are no reads, and no waiting for a stretched
 * clock.
 */
int panelrig_write(bool dc, const uint8_t *bytes, size_t count);

struct panelrig_burst {
    bool dc;
    const uint8_t *bytes;
    size_t count;
};

/* As that many writes. On a parallel bus the gaps between them are shorter. */
int panelrig_write_all(const struct panelrig_burst *bursts, size_t count);

int panelrig_read(bool dc, uint8_t *bytes, size_t count);

/*
 * For a driver with its own pins that reads. It sets DIR, and waits for a transceiver to turn.
 * Give false once D0 to D7 are inputs, and true before they become outputs again.
 */
void panelrig_turn_data_lines(bool to_module);

void panelrig_set_reset(bool level);
void panelrig_set_panel_supply(bool on);
bool panelrig_is_busy(void);

/* At least this long. */
void panelrig_delay_us(uint32_t time_us);

#ifdef __cplusplus
}
#endif
