#include "host/base/png_file.h"

#include "host/base/files.h"

#include <png.h>

#define PNG_MAX_BYTES (16 * 1024 * 1024)

GBytes *png_encode(const struct picture *picture)
{
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)picture->width,
                       .height = (png_uint_32)picture->height,
                       .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    void *data = g_malloc(size);
    if (!png_image_write_to_memory(&image, data, &size, 0, picture->dots, 0, NULL)) {
        g_error("libpng could not encode a picture: %s", image.message);
    }
    return g_bytes_new_take(data, size);
}

struct picture *png_decode(GBytes *png, int width, int height, const char *name, GError **error)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&image, g_bytes_get_data(png, NULL),
                                          g_bytes_get_size(png))) {
        error_set(error, EXIT_BAD_INPUT, "%s: not a PNG picture (%s); save it as PNG", name,
                  image.message);
        return NULL;
    }
    if (image.width != (png_uint_32)width || image.height != (png_uint_32)height) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: the picture is %ux%u, but the glass is %dx%d; use one pixel for each dot",
                  name, image.width, image.height, width, height);
        png_image_free(&image);
        return NULL;
    }
    g_autoptr(picture_t) picture = picture_new(width, height);
    image.format = PNG_FORMAT_RGBA;
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB; /* else 16-bit levels would be taken as linear */
    if (!png_image_finish_read(&image, NULL, picture->dots, 0, NULL)) {
        error_set(error, EXIT_BAD_INPUT, "%s: the PNG is damaged (%s); save it again", name,
                  image.message);
        return NULL;
    }
    return g_steal_pointer(&picture);
}

bool png_save(const char *path, const struct picture *picture, GError **error)
{
    g_autoptr(GBytes) png = png_encode(picture);
    return file_write(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error);
}

struct picture *png_load(const char *path, int width, int height, GError **error)
{
    g_autoptr(GBytes) png = file_read(path, PNG_MAX_BYTES, error);
    return png ? png_decode(png, width, height, path, error) : NULL;
}
