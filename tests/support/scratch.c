#include "tests/support/scratch.h"

#include <stdio.h>

#include "host/base/files.h"

struct kept {
    void *thing;
    GDestroyNotify destroy;
};

static GSList *all_kept;

static void destroy_kept(void *data)
{
    struct kept *kept = data;
    kept->destroy(kept->thing);
    g_free(kept);
}

static void destroy_all(void)
{
    g_slist_free_full(all_kept, destroy_kept);
}

void *keep(void *thing, GDestroyNotify destroy)
{
    if (thing && !all_kept) {
        atexit(destroy_all);
    }
    if (thing) {
        all_kept = g_slist_prepend(all_kept,
                                   g_memdup2(&(struct kept){thing, destroy}, sizeof(struct kept)));
    }
    return thing;
}

const char *text_of(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return keep(text, g_free);
}

static void remove_folder(void *path)
{
    folder_remove(path);
    g_free(path);
}

const char *scratch_path(const char *name)
{
    static const char *folder;
    if (!folder) {
        folder = keep(g_dir_make_tmp("panelrig-test-XXXXXX", NULL), remove_folder);
    }
    return text_of("%s/%s", folder, name);
}

const char *scratch_file(const char *name, const void *contents, gssize size)
{
    const char *path = scratch_path(name);
    cr_assert(
        g_file_set_contents_full(path, contents, size, G_FILE_SET_CONTENTS_CONSISTENT, 0666, NULL));
    return path;
}

const char *file_text(const char *path, gsize *size)
{
    char *text = NULL;
    cr_assert(g_file_get_contents(path, &text, size, NULL), "%s cannot be read", path);
    return keep(text, g_free);
}

const char *scratch_edit(const char *name, const char *original_path, const char *from,
                         const char *to)
{
    g_autoptr(GString) text = g_string_new(file_text(original_path, NULL));
    cr_assert(g_string_replace(text, from, to, 1) == 1, "%s lacks '%s'", original_path, from);
    return scratch_file(name, text->str, -1);
}

const char *source_path(const char *relative_path)
{
    return text_of("%s/%s", SOURCE_FOLDER, relative_path);
}

const char *reference_capture(const char *name)
{
    const char *folder = source_path("../shared/captures");
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        cr_skip_test("the reference captures are absent");
    }
    return text_of("%s/%s", folder, name);
}

void assert_contains_at(const char *text, const char *part, const char *file, int line)
{
    cr_assert(text && strstr(text, part), "%s:%d: '%s' is missing from: %.4000s", file, line, part,
              text ? text : "nothing");
}
