#include "host/store/store.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/base/files.h"
#include "host/store/migrations.h"
#include "host/store/seal.h"
#include "host/store/sql.h"

#define WAIT_FOR_OTHER_WRITERS_MS 30000
#define WAIT_FOR_SOLE_USE_MS 3000
#define LOCK_POLL_MS 100

static bool prepare_folder(const struct store *store, enum store_mode mode, GError **error)
{
    if (mode != STORE_CREATE) {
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
static bool open_database(struct store *store, const char *file, GError **error)
{
    /* An absolute path, so that a folder named "file:..." is not read as a URI. */
    g_autofree char *path = g_canonicalize_filename(file, NULL);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI;
    if (sqlite3_open_v2(path, &store->database, flags, NULL) != SQLITE_OK) {
        return input_error(error, "%s: %s; check the permissions of the file and its folder",
                           store->path, sqlite3_errmsg(store->database));
    }
    sqlite3_busy_timeout(store->database, WAIT_FOR_OTHER_WRITERS_MS);
    seal_add_functions(store);
    sql_run_script(store, "PRAGMA foreign_keys = ON");
    return true;
}

/* The copy refuses writes, which would be lost with it. */
static bool migrate_a_copy(struct store *store, GError **error)
{
    store->copy_folder = g_dir_make_tmp("panelrig-XXXXXX", NULL);
    if (!store->copy_folder) {
        return bench_error(error, "%s: an older store, and there is no room for a copy; set TMPDIR",
                           store->path);
    }
    g_autofree char *copy = g_build_filename(store->copy_folder, "results.db", NULL);
    sql_run(store, "VACUUM INTO ?", SQL_VALUES(sql_text(copy)));
    sqlite3_close_v2(g_steal_pointer(&store->database));
    if (!sql_ok(store, error) || !open_database(store, copy, error) ||
        !store_migrate(store, schema_files, error)) {
        return false;
    }
    sql_run_script(store, "PRAGMA query_only = ON");
    return sql_ok(store, error);
}

static bool bring_up_to_date(struct store *store, enum store_mode mode, GError **error)
{
    bool writable = mode != STORE_UNTOUCHED && !sqlite3_db_readonly(store->database, "main") &&
                    access(store->folder, W_OK) == 0;
    return writable || !store_is_older(store, schema_files)
               ? store_migrate(store, schema_files, error)
               : migrate_a_copy(store, error);
}

struct store *store_open(const char *folder, enum store_mode mode, GError **error)
{
    g_autoptr(store_t) store = g_new0(struct store, 1);
    store->folder = g_strdup(folder);
    store->path = g_build_filename(folder, "results.db", NULL);
    store->folder_fd = -1;
    if (!prepare_folder(store, mode, error)) {
        return NULL;
    }
    /* Where this fails, so does store_take_sole_use, and nothing is pruned. */
    store->folder_fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    flock(store->folder_fd, LOCK_SH);
    bool ready = open_database(store, store->path, error) && bring_up_to_date(store, mode, error);
    return ready ? g_steal_pointer(&store) : NULL;
}

bool store_is_at(const struct store *store, const char *path)
{
    struct stat ours;
    struct stat other;
    return stat(store->path, &ours) == 0 && stat(path, &other) == 0 &&
           ours.st_dev == other.st_dev && ours.st_ino == other.st_ino;
}

bool store_take_sole_use(struct store *store, GError **error)
{
    for (int waited_ms = 0; flock(store->folder_fd, LOCK_EX | LOCK_NB) != 0;
         waited_ms += LOCK_POLL_MS) {
        if (errno != EWOULDBLOCK) {
            return bench_error(error, "%s: cannot be locked: %s", store->folder, g_strerror(errno));
        }
        if (waited_ms >= WAIT_FOR_SOLE_USE_MS) {
            return bench_error(error, "%s: another panelrig is using it; try again when that ends",
                               store->folder);
        }
        g_usleep(LOCK_POLL_MS * 1000);
    }
    return true;
}

void store_close(struct store *store)
{
    if (!store) {
        return;
    }
    sqlite3_close_v2(store->database);
    if (store->folder_fd >= 0) {
        close(store->folder_fd);
    }
    if (store->copy_folder) {
        folder_remove(store->copy_folder);
    }
    g_clear_error(&store->error);
    g_free(store->copy_folder);
    g_free(store->path);
    g_free(store->folder);
    g_free(store);
}
