#include "tests/support/command.h"

#include <sqlite3.h>
#include <sys/wait.h>

#include "host/base/files.h"

const char *panelrig_path(void)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(self);
    return text_of("%s/panelrig", folder);
}

const char *release_build(void)
{
    g_autofree char *share = shared_file_path("");
    return keep(realpath(text_of("%s/../..", share), NULL), free);
}

const char *fast_panelrig_path(void)
{
#ifdef __SANITIZE_ADDRESS__
    return text_of("%s/bin/panelrig", release_build());
#else
    return panelrig_path();
#endif
}

/* Criterion's own variable would make a case program take itself for this test's worker. */
struct ran run_program(const char *const *argv)
{
    char *out = NULL;
    char *err = NULL;
    int status = 0;
    g_auto(GStrv) environment = g_environ_unsetenv(g_get_environ(), "BXFI_MAP");
    cr_assert(g_spawn_sync(scratch_path(""), (char **)argv, environment, G_SPAWN_SEARCH_PATH, NULL,
                           NULL, &out, &err, &status, NULL),
              "%s cannot be started", argv[0]);
    return (struct ran){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                        keep(out, g_free), keep(err, g_free)};
}

void assert_status(struct ran ran, enum exit_status status)
{
    cr_assert_eq(ran.status, (int)status, "exit %d, not %d:\n%.3000s\n%.3000s", ran.status, status,
                 ran.out, ran.err);
}

void assert_refused(struct ran ran, const char *cause)
{
    assert_status(ran, EXIT_BAD_INPUT);
    assert_contains(ran.err, cause);
}

static void release_json(void *object)
{
    json_object_put(object);
}

json_object *json_of(const char *text)
{
    json_object *document = keep(json_tokener_parse(text), release_json);
    cr_assert(document, "no JSON: %.500s", text);
    return document;
}

double json_number(json_object *object, const char *key)
{
    json_object *value = json_object_object_get(object, key);
    cr_assert(value, "'%s' is missing or null", key);
    return json_object_get_double(value);
}

json_object *json_find(json_object *document, const char *array, const char *key, const char *text)
{
    json_object *items = json_object_object_get(document, array);
    cr_assert(items, "'%s' is missing", array);
    for (size_t i = 0; i < json_object_array_length(items); i++) {
        json_object *item = json_object_array_get_idx(items, i);
        if (g_strcmp0(json_text(item, key), text) == 0) {
            return item;
        }
    }
    return NULL;
}

const char *stored(const char *sql)
{
    sqlite3 *database = NULL;
    sqlite3_stmt *statement = NULL;
    sqlite3_open_v2(scratch_path("results/results.db"), &database, SQLITE_OPEN_READWRITE, NULL);
    sqlite3_busy_timeout(database, 10000);
    cr_assert_eq(sqlite3_prepare_v2(database, sql, -1, &statement, NULL), SQLITE_OK, "%s",
                 sqlite3_errmsg(database));
    const unsigned char *value =
        sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_text(statement, 0) : NULL;
    const char *text = text_of("%s", value ? (const char *)value : "");
    sqlite3_finalize(statement);
    sqlite3_close(database);
    return text;
}
