#include "tests/controllers/hd66766_host.h"

struct wave *hd66766_wave(const char *setting)
{
    struct wave *wave = wave_new("tm128160-main", BUS_8080, setting);
    wave_reset(wave);
    return wave;
}

struct wave *hd66766_showing(const char *setting)
{
    static const int registers[][2] = {{0x01, 0x0013}, {0x03, 0x5F78}, {0x05, 0x0030},
                                       {0x07, 0x0003}, {0x14, 0x9F00}, {0x16, 0x7F00},
                                       {0x17, 0x9F00}, {0x20, 0x0000}};
    struct wave *wave = hd66766_wave(setting);
    hd66766_set(wave, 0x00, 0x0001);
    wave->now_ns += 50000000;
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        hd66766_set(wave, registers[i][0], registers[i][1]);
    }
    return wave;
}

void hd66766_word(struct wave *wave, bool rs, int word)
{
    wave_write(wave, rs, BYTES((uint8_t)(word >> 8), (uint8_t)word));
}

void hd66766_word_read(struct wave *wave, bool rs, int word)
{
    wave_read(wave, rs, BYTES((uint8_t)(word >> 8), (uint8_t)word));
}

void hd66766_set(struct wave *wave, int index, int value)
{
    hd66766_word(wave, false, index);
    hd66766_word(wave, true, value);
}

void hd66766_pixels(struct wave *wave, int address, int first, int count)
{
    hd66766_set(wave, 0x21, address);
    hd66766_word(wave, false, 0x22);
    for (int i = 0; i < count; i++) {
        hd66766_word(wave, true, first + i);
    }
}

int hd66766_colour(const struct result *result, int x, int y)
{
    struct dot dot = picture_get(result->picture, x, y);
    return dot.alpha ? dot.red >> 3 << 11 | dot.green >> 2 << 5 | dot.blue >> 3 : UNKNOWN;
}
