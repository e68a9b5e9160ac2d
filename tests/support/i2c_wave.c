#include "tests/support/i2c_wave.h"

void wave_i2c_clock(struct wave *wave, bool sda)
{
    wave->strobe_start_ns = wave->now_ns;
    wave_set(wave, LINE(SCL), false, wave->shape.strobe_ns);
    wave->strobe_end_ns = wave->now_ns;
    wave_set_at(wave, wave->now_ns - wave->shape.data_setup_ns, LINE(SDA), sda);
    wave_set(wave, LINE(SCL), true, wave->shape.gap_ns);
}

void wave_i2c_start(struct wave *wave)
{
    wave_set(wave, LINE(SDA), false, wave->shape.gap_ns);
}

void wave_i2c_restart(struct wave *wave)
{
    wave_i2c_clock(wave, true);
    wave_i2c_start(wave);
}

void wave_i2c_stop(struct wave *wave)
{
    wave_i2c_clock(wave, false);
    wave_set(wave, LINE(SDA), true, wave->shape.strobe_ns);
}

void wave_i2c_byte(struct wave *wave, uint8_t byte, bool ack)
{
    for (int bit = 7; bit >= 0; bit--) {
        wave_i2c_clock(wave, byte >> bit & 1);
    }
    wave_i2c_clock(wave, !ack);
}

void wave_i2c_transfer(struct wave *wave, bool ack, const uint8_t *bytes, size_t count)
{
    wave_i2c_start(wave);
    for (size_t i = 0; i < count; i++) {
        wave_i2c_byte(wave, bytes[i], ack);
    }
    wave_i2c_stop(wave);
}
