#include "tests/fuzz/input_files.h"

#include <glib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#define MAX_PARTS 32

/* scripts/fuzz runs the targets in a scratch folder. */
static const char *write_file(const char *path, const void *data, size_t size)
{
    FILE *file = fopen(path, "wbe");
    g_assert(file && fwrite(data, 1, size, file) == size);
    fclose(file);
    return path;
}

const char *input_as_file(const uint8_t *data, size_t size)
{
    return write_file("input", data, size);
}

static void damage(const char *path, const uint8_t *list, size_t list_size)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_assert(g_file_get_contents(path, &bytes, &size, NULL));
    for (size_t i = 0; i + 3 <= list_size; i += 3) {
        bytes[(size_t)(list[i] << 8 | list[i + 1]) % size] = (char)list[i + 2];
    }
    write_file(path, bytes, size);
}

const char *input_as_archive(const uint8_t *data, size_t size)
{
    const char *path = "input";
    const uint8_t *damage_list = NULL;
    size_t damage_size = 0;
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    zip_dir_add(archive, "never-empty", 0);
    const uint8_t *end = NULL;
    for (int i = 0; i < MAX_PARTS && (end = memchr(data, '\f', size)); i++) {
        const uint8_t *line_end = memchr(data, '\n', (size_t)(end - data));
        const uint8_t *contents = line_end ? line_end + 1 : end;
        g_autofree char *name =
            g_strndup((const char *)data, line_end ? (size_t)(line_end - data) : 0);
        zip_source_t *source = zip_source_buffer(archive, contents, (size_t)(end - contents), 0);
        if (strcmp(name, "!") == 0) {
            damage_list = contents;
            damage_size = (size_t)(end - contents);
        }
        if (zip_file_add(archive, name, source, 0) < 0) {
            zip_source_free(source);
        }
        size -= (size_t)(end + 1 - data);
        data = end + 1;
    }
    g_assert(zip_close(archive) == 0);
    damage(path, damage_list, damage_size);
    return path;
}

const char *input_as_saleae_folder(const uint8_t *data, size_t size)
{
    write_file("digital_0.bin", data, size / 2);
    write_file("digital_5.bin", data + size / 2, size - size / 2);
    return ".";
}
