/* Traffic for the SSD1301, with bytes in hex. */
#pragma once

#include "tests/controllers/page_checks.h"
#include "tests/support/i2c_wave.h"

static inline void transfer(struct wave *wave, bool ack, const char *hex)
{
    const GByteArray *bytes = bytes_of_hex(hex);
    wave_i2c_transfer(wave, ack, bytes->data, bytes->len);
}

static inline void commands(struct wave *wave, const char *hex)
{
    transfer(wave, true, text_of("78 00 %s", hex));
}

static inline void data(struct wave *wave, const char *hex)
{
    transfer(wave, true, text_of("78 40 %s", hex));
}

static inline struct wave *oled_after_reset(const char *setting)
{
    struct wave *wave = wave_new("tm128160-sub", BUS_I2C, setting);
    wave_reset(wave);
    return wave;
}

/* On, at the glass's duty, with the address at the top left. */
static inline struct wave *lit_oled(const char *setting)
{
    struct wave *wave = oled_after_reset(setting);
    commands(wave, "A8 26 AF B0");
    return wave;
}
