/* Memory and files that last until the test's process ends. Criterion gives each test its own. */
#pragma once

#include <criterion/criterion.h>
#include <glib.h>
#include <stdbool.h>
#include <string.h>

void *keep(void *thing, GDestroyNotify destroy);
const char *text_of(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* A path in the test's own folder. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const void *contents, gssize size); /* -1 for a text */
const char *file_text(const char *path, gsize *size); /* size may be NULL */

/* A copy of a text file, with the first `from` replaced. */
const char *scratch_edit(const char *name, const char *original_path, const char *from,
                         const char *to);

const char *source_path(const char *relative_path);

/* A file of ../shared/captures. Skips the test when that folder is absent. */
const char *reference_capture(const char *name);

#define assert_contains(text, part) assert_contains_at(text, part, __FILE__, __LINE__)
void assert_contains_at(const char *text, const char *part, const char *file, int line);
