#include "decoders/core/picture.h"

#include <stdlib.h>

struct picture *picture_new(int width, int height)
{
    struct picture *picture =
        allocate_zeroed(sizeof *picture + (size_t)width * (size_t)height * sizeof(struct dot));
    picture->width = width;
    picture->height = height;
    return picture;
}

struct picture *picture_copy(const struct picture *picture)
{
    struct picture *copy = picture_new(picture->width, picture->height);
    picture_copy_area(copy, picture, (struct area){0, 0, picture->width, picture->height});
    return copy;
}

void picture_free(struct picture *picture)
{
    free(picture);
}

void picture_fill(struct picture *picture, struct dot dot)
{
    for (int i = 0; i < picture->width * picture->height; i++) {
        picture->dots[i] = dot;
    }
}

bool picture_has_lit_dot(const struct picture *picture)
{
    for (int i = 0; i < picture->width * picture->height; i++) {
        struct dot dot = picture->dots[i];
        if (dot.alpha && (dot.red || dot.green || dot.blue)) {
            return true;
        }
    }
    return false;
}

void picture_copy_area(struct picture *to, const struct picture *from, struct area area)
{
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            picture_set(to, x, y, picture_get(from, x, y));
        }
    }
}

struct picture_difference picture_compare(const struct picture *expected,
                                          const struct picture *seen, const int colour_bits[3])
{
    struct picture_difference difference = {0};
    for (int i = 0; i < expected->width * expected->height; i++) {
        if (expected->dots[i].alpha == 0) {
            continue;
        }
        difference.compared++;
        bool written = seen->dots[i].alpha != 0;
        if (written && dots_look_alike(expected->dots[i], seen->dots[i], colour_bits)) {
            continue;
        }
        if (difference.wrong + difference.unwritten == 0) {
            difference.first_x = i % expected->width;
            difference.first_y = i / expected->width;
        }
        difference.wrong += written;
        difference.unwritten += !written;
    }
    return difference;
}
