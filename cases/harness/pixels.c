#include "cases/harness/pixels.h"

/* Where a dot of an area lies among the bytes. A colour takes this byte and the next. */
struct place {
    size_t byte;
    uint8_t mask;
};

static struct place place_of(enum pixel_format format, struct area area, int x, int y)
{
    switch (format) {
    case PIXELS_PAGES:
        return (struct place){(size_t)(y / 8 * area.width + x), (uint8_t)(1 << y % 8)};
    case PIXELS_ROWS:
        return (struct place){(size_t)(y * ((area.width + 7) / 8) + x / 8),
                              (uint8_t)(0x80 >> x % 8)};
    default:
        return (struct place){2 * (size_t)(y * area.width + x), 0};
    }
}

size_t pixels_size(enum pixel_format format, struct area area)
{
    struct place last = place_of(format, area, area.width - 1, area.height - 1);
    return last.byte + (format == PIXELS_RGB565 ? 2 : 1);
}

GByteArray *pixels_pack(enum pixel_format format, const struct picture *picture, struct area area)
{
    size_t size = pixels_size(format, area);
    uint8_t *pixels = g_malloc0(size);
    for (int y = 0; y < area.height; y++) {
        for (int x = 0; x < area.width; x++) {
            struct dot dot = picture_get(picture, area.x + x, area.y + y);
            struct place place = place_of(format, area, x, y);
            if (format == PIXELS_RGB565) {
                pixels[place.byte] = (uint8_t)((dot.red & 0xF8) | dot.green >> 5);
                pixels[place.byte + 1] = (uint8_t)((dot.green & 0x1C) << 3 | dot.blue >> 3);
            } else if (dot.red) {
                pixels[place.byte] |= place.mask;
            }
        }
    }
    return g_byte_array_new_take(pixels, size);
}

void pixels_unpack(enum pixel_format format, const uint8_t *pixels, struct area area,
                   struct picture *picture)
{
    for (int y = 0; y < area.height; y++) {
        for (int x = 0; x < area.width; x++) {
            struct place place = place_of(format, area, x, y);
            const uint8_t *bytes = pixels + place.byte;
            picture_set(picture, area.x + x, area.y + y,
                        format == PIXELS_RGB565
                            ? dot_from_rgb565((unsigned)bytes[0] << 8 | bytes[1])
                            : dot_monochrome(bytes[0] & place.mask));
        }
    }
}
