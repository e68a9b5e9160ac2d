#include "host/store/store.h"

#include <errno.h>

#include "host/store/migrations.h"
#include "host/store/sql.h"

#define WAIT_FOR_OTHER_WRITERS_MS 30000

static bool prepare_folder(const struct store *store, enum store_mode mode, GError **error)
{
    if (mode == STORE_EXISTING) {
        return g_file_test(store->path, G_FILE_TEST_EXISTS) ||
               input_error(error, "%s: no results are there; give their folder with --results",
                           store->path);
    }
    return g_mkdir_with_parents(store->folder, 0777) == 0 ||
           input_error(error, "%s: the results folder cannot be made: %s", store->folder,
                       g_strerror(errno));
}

/*
 * The rollback journal is kept, and not WAL: the store then stays one file, which opens on a
 * read-only or network folder, and reading a newer store writes nothing to it.
 */
static bool open_database(struct store *store, GError **error)
{
    /* An absolute path, so that a folder named "file:..." is not read as a URI. */
    g_autofree char *path = g_canonicalize_filename(store->path, NULL);
    if (sqlite3_open(path, &store->database) != SQLITE_OK) {
        return input_error(error, "%s: %s; check the permissions of the file and its folder",
                           store->path, sqlite3_errmsg(store->database));
    }
    sqlite3_busy_timeout(store->database, WAIT_FOR_OTHER_WRITERS_MS);
    sql_run_script(store, "PRAGMA foreign_keys = ON");
    return store_migrate(store, schema_files, error);
}

struct store *store_open(const char *folder, enum store_mode mode, GError **error)
{
    g_autoptr(store_t) store = g_new0(struct store, 1);
    store->folder = g_strdup(folder);
    store->path = g_build_filename(folder, "results.db", NULL);
    bool open = prepare_folder(store, mode, error) && open_database(store, error);
    return open ? g_steal_pointer(&store) : NULL;
}

void store_close(struct store *store)
{
    if (!store) {
        return;
    }
    sqlite3_close_v2(store->database);
    g_clear_error(&store->error);
    g_free(store->path);
    g_free(store->folder);
    g_free(store);
}
