#include "tests/trace/program.h"

#include "host/base/png_file.h"

#define SCENARIO_BYTES 64

const char *program(const char *ending, const char *scenario)
{
    gsize size = 0;
    char *bytes = (char *)file_text(text_of("%s.%s", TRACED_PROGRAM, ending), &size);
    char *place = memmem(bytes, size, "SCENARIO:", strlen("SCENARIO:"));
    cr_assert(place);
    g_snprintf(place, SCENARIO_BYTES, "SCENARIO: %s ", scenario);
    return scratch_file(text_of("app.%s", ending), bytes, (gssize)size);
}

json_object *json_with_status(struct ran ran, enum exit_status status)
{
    assert_status(ran, status);
    return json_of(ran.out);
}

const char *drawn_picture(void)
{
    g_autoptr(picture_t) picture = picture_new(128, 64);
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            picture_set(picture, x, y, dot_monochrome((y / 8 * 37 + x) >> y % 8 & 1));
        }
    }
    cr_assert(png_save(scratch_path("drawn.png"), picture, NULL));
    return scratch_path("drawn.png");
}

const char *first_reason(json_object *document)
{
    return json_object_get_string(
        json_object_array_get_idx(json_object_object_get(document, "reasons"), 0));
}

json_object *first_incident(json_object *document)
{
    json_object *incident = NULL;
    cr_assert_eq(json_pointer_get(document, "/program/incidents/0", &incident), 0);
    return incident;
}

static bool is_marked(json_object *frame, const char *mark)
{
    if (!json_integer(frame, "own")) {
        return false;
    }
    g_autofree char *name = g_path_get_basename(json_text(frame, "file"));
    const char *path = source_path(text_of("tests/fixtures/program/%s", name));
    g_auto(GStrv) lines = g_strsplit(file_text(path, NULL), "\n", -1);
    return strstr(lines[json_integer(frame, "line") - 1], text_of("/* line: %s */", mark));
}

void assert_lines(json_object *item, const char *key, const char *const *marks)
{
    cr_assert(item);
    json_object *frames = json_object_object_get(item, key);
    const char *const *next = marks;
    for (size_t i = 0; *next && i < json_object_array_length(frames) && (i == 0 || next > marks);
         i++) {
        next += is_marked(json_object_array_get_idx(frames, i), *next);
    }
    cr_assert(!*next, "no line '%s' in %s", *next, json_object_to_json_string(frames));
}
