#include "host/store/migrations.h"

#include <inttypes.h>

#include "host/store/sql.h"

#define APPLICATION_ID 0x50524947 /* "PRIG" */

static int64_t version_of(const struct embedded_file *step)
{
    return g_ascii_strtoll(step->name, NULL, 10);
}

static int64_t latest_version(const struct embedded_file *steps)
{
    int64_t version = 0;
    for (; steps->name; steps++) {
        version = MAX(version, version_of(steps));
    }
    return version;
}

/* In one statement, since another process may be creating the store at this moment. */
static int64_t read_version(struct store *store, int64_t latest)
{
    g_autoptr(sqlite3_stmt) row =
        sql_query(store,
                  "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema)"
                  " FROM pragma_user_version, pragma_application_id",
                  NULL);
    if (!sql_next_row(store, row)) {
        return 0;
    }
    int64_t version = sqlite3_column_int64(row, 0);
    bool empty = version == 0 && sqlite3_column_int64(row, 2) == 0;
    if (!empty && sqlite3_column_int64(row, 1) != APPLICATION_ID) {
        error_set(&store->error, EXIT_BAD_INPUT,
                  "%s: a database of another program; choose another folder with --results",
                  store->path);
    } else if (version > latest) {
        error_set(&store->error, EXIT_BAD_INPUT,
                  "%s: written by a newer panelrig (schema %" PRId64 "; this one knows %" PRId64
                  "), and left as it is; upgrade panelrig",
                  store->path, version, latest);
    }
    return version;
}

bool store_is_older(struct store *store, const struct embedded_file *steps)
{
    int64_t latest = latest_version(steps);
    return read_version(store, latest) < latest && !store->error;
}

bool store_migrate(struct store *store, const struct embedded_file *steps, GError **error)
{
    int64_t latest = latest_version(steps);
    if (!store_is_older(store, steps)) {
        return sql_ok(store, error);
    }
    sql_begin(store);
    int64_t version = read_version(store, latest);
    for (; steps->name; steps++) {
        if (version_of(steps) > version) {
            sql_run_script(store, steps->text);
        }
    }
    g_autofree char *stamp = g_strdup_printf(
        "PRAGMA application_id = %d; PRAGMA user_version = %" PRId64, APPLICATION_ID, latest);
    sql_run_script(store, stamp);
    return sql_commit(store, error);
}
