#include "tests/controllers/t6963c_host.h"

#define ALL_READY 0xAF

struct wave *t6963c_wave(const char *setting)
{
    struct wave *wave = wave_new("htm240128a", BUS_8080, setting);
    wave_reset(wave);
    return wave;
}

struct wave *t6963c_powered_wave(int64_t reset_ns)
{
    struct wave *wave = wave_new("htm240128a", BUS_8080, NULL);
    wave->start_levels &= ~(LINE(VDD_EN) | (reset_ns ? LINE(RES) : 0));
    wave_set(wave, LINE(VDD_EN), true, reset_ns);
    wave_set(wave, LINE(RES), true, 10000);
    return wave;
}

struct wave *t6963c_showing(const char *setting, uint8_t mode, uint8_t display)
{
    struct wave *wave = t6963c_wave(setting);
    t6963c_command(wave, mode);
    t6963c_set(wave, 0x42, 0);
    t6963c_set(wave, 0x43, 40);
    t6963c_set(wave, 0x40, TEXT_HOME);
    t6963c_set(wave, 0x41, 40);
    t6963c_set(wave, 0x22, GLYPH_HOME >> 11);
    t6963c_command(wave, display);
    return wave;
}

void t6963c_status(struct wave *wave, uint8_t status)
{
    wave_read(wave, true, &status, 1);
}

void t6963c_command(struct wave *wave, uint8_t opcode)
{
    t6963c_status(wave, ALL_READY);
    wave_write(wave, true, &opcode, 1);
}

void t6963c_data(struct wave *wave, uint8_t byte)
{
    t6963c_status(wave, ALL_READY);
    wave_write(wave, false, &byte, 1);
}

void t6963c_data_read(struct wave *wave, uint8_t byte)
{
    t6963c_status(wave, ALL_READY);
    wave_read(wave, false, &byte, 1);
}

void t6963c_set(struct wave *wave, uint8_t opcode, int word)
{
    t6963c_data(wave, (uint8_t)word);
    t6963c_data(wave, (uint8_t)(word >> 8));
    t6963c_command(wave, opcode);
}

void t6963c_put(struct wave *wave, int address, const uint8_t *bytes, size_t count)
{
    t6963c_set(wave, 0x24, address);
    t6963c_command(wave, 0xB0);
    for (size_t i = 0; i < count; i++) {
        t6963c_data(wave, bytes[i]);
    }
    t6963c_command(wave, 0xB2);
}

const char *t6963c_dots(const struct result *result, int y, size_t count)
{
    char *dots = keep(g_strnfill(count, '?'), g_free);
    for (size_t x = 0; x < count; x++) {
        struct dot dot = picture_get(result->picture, (int)x, y);
        if (dot.alpha) {
            dots[x] = dot.red ? '#' : '.';
        }
    }
    return dots;
}
