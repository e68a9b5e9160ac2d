#include "host/store/prune.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "host/store/sql.h"

/* Age 1 is the newest of a series. Runs that must stay are not listed. */
static const char list_ages[] =
    "PRAGMA temp_store = MEMORY;"
    "CREATE TEMP TABLE ages AS SELECT * FROM (SELECT run_id, row_number() OVER"
    " (PARTITION BY series ORDER BY started_at DESC, run_id DESC) AS age"
    " FROM run_series WHERE series IS NOT NULL) WHERE run_id NOT IN (SELECT run_id FROM kept_runs)";

static GHashTable *needed_captures(struct store *store, int64_t runs_with_captures)
{
    GHashTable *needed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(sqlite3_stmt) row =
        sql_query(store,
                  "SELECT DISTINCT capture FROM cases WHERE capture IS NOT NULL"
                  " AND run_id NOT IN (SELECT run_id FROM ages WHERE age > ?)",
                  SQL_VALUES(sql_integer(runs_with_captures)));
    while (sql_next_row(store, row)) {
        g_hash_table_add(needed, g_path_get_basename(sql_column_text(row, 0)));
    }
    return needed;
}

/* A link is removed, and never followed. */
static bool remove_capture(const char *path, bool dry_run, int64_t *bytes, GError **error)
{
    struct stat status = {0};
    bool is_folder = lstat(path, &status) == 0 && S_ISDIR(status.st_mode);
    g_autoptr(GDir) folder = is_folder ? g_dir_open(path, 0, NULL) : NULL;
    for (const char *name = NULL; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *inner = g_build_filename(path, name, NULL);
        if (!remove_capture(inner, dry_run, bytes, error)) {
            return false;
        }
    }
    *bytes += is_folder ? 0 : status.st_size;
    return dry_run || remove(path) == 0 ||
           input_error(error, "%s: cannot be removed: %s", path, g_strerror(errno));
}

/* Also what a killed run left behind, but no file that panelrig did not name. */
static bool remove_captures(const struct store *store, GHashTable *needed, bool dry_run,
                            struct prune_totals *totals, GError **error)
{
    g_autofree char *path = g_build_filename(store->folder, "captures", NULL);
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    g_autoptr(GRegex) hashed = g_regex_new("^[0-9a-f]{64}(\\.|$)", G_REGEX_RAW, 0, NULL);
    for (const char *name = NULL; folder && (name = g_dir_read_name(folder));) {
        if (g_regex_match(hashed, name, 0, NULL) && !g_hash_table_contains(needed, name)) {
            g_autofree char *capture = g_build_filename(path, name, NULL);
            if (!remove_capture(capture, dry_run, &totals->capture_bytes, error)) {
                return false;
            }
            totals->captures++;
        }
    }
    return true;
}

/* The schema's own foreign keys say who may be using a row. */
static void remove_unused(struct store *store, const char *table)
{
    g_autoptr(GString) sql = g_string_new(NULL);
    g_string_printf(sql, "DELETE FROM %s WHERE true", table);
    g_autoptr(sqlite3_stmt) user = sql_query(
        store,
        "SELECT printf(' AND id NOT IN (SELECT \"%w\" FROM \"%w\" WHERE \"%w\" IS NOT NULL)',"
        " k.\"from\", t.name, k.\"from\") FROM sqlite_schema t, pragma_foreign_key_list(t.name) k"
        " WHERE t.type = 'table' AND k.\"table\" = ?",
        SQL_VALUES(sql_text(table)));
    while (sql_next_row(store, user)) {
        g_string_append(sql, sql_column_text(user, 0));
    }
    sql_run_script(store, sql->str);
}

static bool remove_rows(struct store *store, struct prune_request request, GError **error)
{
    static const char *const shared_tables[] = {"profiles", "pictures", "excerpts"};
    sql_begin(store);
    sql_run(store, "DELETE FROM runs WHERE id IN (SELECT run_id FROM ages WHERE age > ?)",
            SQL_VALUES(sql_integer(request.runs_to_keep)));
    if (!sql_commit(store, error)) {
        return false;
    }
    /* Else SQLite would search all measurements once more for each row that goes. */
    sql_run_script(store, "PRAGMA foreign_keys = OFF");
    sql_begin(store);
    for (size_t i = 0; i < COUNT_OF(shared_tables); i++) {
        remove_unused(store, shared_tables[i]);
    }
    bool removed = sql_commit(store, error);
    sql_run_script(store, "PRAGMA foreign_keys = ON");
    return removed;
}

/* Later runs reuse free pages, so this pays only after a large prune, and may fail at no cost. */
static void shrink_file(struct store *store)
{
    if (sql_run(store,
                "SELECT 4 * freelist_count > page_count"
                " FROM pragma_freelist_count, pragma_page_count",
                NULL)) {
        sql_run_script(store, "PRAGMA temp_store = DEFAULT; VACUUM");
    }
    sql_ok(store, NULL);
}

static bool remove_captures_beyond(struct store *store, int64_t runs_with_captures, bool dry_run,
                                   struct prune_totals *totals, GError **error)
{
    g_autoptr(GHashTable) needed = needed_captures(store, runs_with_captures);
    return sql_ok(store, error) && remove_captures(store, needed, dry_run, totals, error);
}

#define CASES_BEYOND " capture IS NOT NULL AND run_id IN (SELECT run_id FROM ages WHERE age > ?)"

static bool forget_captures(struct store *store, int64_t runs_with_captures, GError **error)
{
    sql_begin(store);
    sql_run(store, "UPDATE cases SET capture = NULL WHERE" CASES_BEYOND,
            SQL_VALUES(sql_integer(runs_with_captures)));
    return sql_commit(store, error);
}

/* Whether the disk lacks the room for the journal of forget_captures, and the files would give it.
 */
static bool needs_their_room(struct store *store, int64_t runs_with_captures)
{
    int64_t journal_bytes = sql_run(
        store,
        "SELECT (min(page_count, 2 * (SELECT count(*) FROM cases WHERE" CASES_BEYOND ")) + 4)"
        " * (page_size + 8) FROM pragma_page_count, pragma_page_size",
        SQL_VALUES(sql_integer(runs_with_captures)));
    struct statvfs disk;
    struct prune_totals files = {0};
    if (statvfs(store->folder, &disk) != 0 ||
        !remove_captures_beyond(store, runs_with_captures, true, &files, NULL)) {
        return false;
    }
    int64_t room_bytes = (int64_t)(disk.f_bavail * disk.f_frsize);
    return room_bytes < journal_bytes && room_bytes + files.capture_bytes >= journal_bytes;
}

/*
 * A file goes only once no committed row names it, so a prune that is stopped leaves spare files,
 * which the next removes first. Only where the database cannot change at all without their room do
 * the files go first, under a lock that keeps any reader from coming between them and their rows.
 */
static bool prune_captures(struct store *store, int64_t runs_with_captures,
                           struct prune_totals *totals, GError **error)
{
    if (!remove_captures_beyond(store, KEEP_ALL, false, totals, error)) {
        return false;
    }
    if (needs_their_room(store, runs_with_captures) &&
        !forget_captures(store, runs_with_captures, NULL)) {
        sql_run_script(store, "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT");
        if (!remove_captures_beyond(store, runs_with_captures, false, totals, error)) {
            return false;
        }
    }
    return forget_captures(store, runs_with_captures, error) &&
           remove_captures_beyond(store, KEEP_ALL, false, totals, error);
}

/* Alone, since a running case has saved its capture before the database names it. */
bool store_prune(struct store *store, struct prune_request request, struct prune_totals *totals,
                 GError **error)
{
    if (!store_take_sole_use(store, error)) {
        return false;
    }
    sql_run_script(store, list_ages);
    totals->runs = sql_run(store, "SELECT count(*) FROM ages WHERE age > ?",
                           SQL_VALUES(sql_integer(request.runs_to_keep)));
    int64_t runs_with_captures = MIN(request.runs_to_keep, request.runs_with_captures);
    if (request.dry_run) {
        return remove_captures_beyond(store, runs_with_captures, true, totals, error);
    }
    if (!prune_captures(store, runs_with_captures, totals, error) ||
        !remove_rows(store, request, error)) {
        return false;
    }
    shrink_file(store);
    return true;
}
