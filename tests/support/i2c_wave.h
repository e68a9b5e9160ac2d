/*
 * I2C waveforms. The shape's strobe is SCL's low phase and its gap the high one. START and STOP
 * take their times from the gap, and the bus is free for a strobe after a STOP.
 */
#pragma once

#include "tests/support/wave.h"

void wave_i2c_start(struct wave *wave);   /* on a free bus */
void wave_i2c_restart(struct wave *wave); /* within a transfer */
void wave_i2c_stop(struct wave *wave);

/* A low phase in which SDA goes to this level, and then a high phase. */
void wave_i2c_clock(struct wave *wave, bool sda);
void wave_i2c_byte(struct wave *wave, uint8_t byte, bool ack);

/* From START to STOP. The first byte is the address. */
void wave_i2c_transfer(struct wave *wave, bool ack, const uint8_t *bytes, size_t count);
