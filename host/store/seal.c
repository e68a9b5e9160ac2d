#include "host/store/seal.h"

#include <string.h>

#include "host/store/migrations.h"
#include "host/store/seal_manifest.h"

static void manifest_function(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    sqlite3_result_text(call,
                        seal_manifest(sqlite3_user_data(call), sqlite3_value_int64(values[0]),
                                      (const char *)sqlite3_value_text(values[1])),
                        -1, g_free);
}

static void sha256_function(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    const void *data = sqlite3_value_blob(values[0]);
    size_t size = (size_t)sqlite3_value_bytes(values[0]);
    sqlite3_result_text(call, g_compute_checksum_for_data(G_CHECKSUM_SHA256, data, size), -1,
                        g_free);
}

void seal_add_functions(struct store *store)
{
    int flags = SQLITE_UTF8 | SQLITE_DIRECTONLY;
    sqlite3_create_function(store->database, "seal_manifest_1", 2, flags, store, manifest_function,
                            NULL, NULL);
    sqlite3_create_function(store->database, "sha256", 1, flags, NULL, sha256_function, NULL, NULL);
}

void seal_lot(struct store *store, int64_t lot)
{
    g_autofree char *manifest = seal_manifest(store, lot, "closing");
    sql_run(store, "INSERT INTO lot_seals VALUES (?, ?, 'closing', ?3, sha256(?3))",
            SQL_VALUES(sql_integer(lot), sql_integer(SEAL_FORMAT), sql_text(manifest)));
}

static void add_problem(json_object *problems, char *sentence)
{
    json_append_text(problems, sentence);
    g_free(sentence);
}

static void compare_records(json_object *stored, const char *manifest, const char *sha256,
                            json_object *problems)
{
    const char *sealed = json_text(stored, "manifest");
    g_auto(GStrv) lines = g_strsplit(manifest, "\n", -1);
    for (size_t i = 1; lines[i]; i++) {
        const char *table = strrchr(lines[i], ' ');
        if (table && !strstr(sealed, lines[i])) {
            add_problem(problems, g_strdup_printf("the lot's rows of %s are not those that were "
                                                  "sealed",
                                                  table + 1));
        }
    }
    bool agrees = g_str_equal(sealed, manifest) && field_is(stored, "sha256", sha256) &&
                  json_integer(stored, "format") == SEAL_FORMAT;
    if (!agrees && item_count(problems) == 0) {
        json_append_text(problems, "its row of lot_seals has been changed");
    }
}

static int check_files(struct store *store, int64_t lot, json_object *problems)
{
    int count = 0;
    g_autoptr(sqlite3_stmt) row =
        sql_query(store,
                  "SELECT DISTINCT coalesce(capture, 'captures/' || capture_sha256 || '.sr'), "
                  "capture_sha256" ITS_CASES "WHERE capture_sha256 IS NOT NULL",
                  SQL_VALUES(sql_integer(lot)));
    for (; sql_next_row(store, row); count++) {
        g_autofree char *path = g_build_filename(store->folder, sql_column_text(row, 0), NULL);
        g_autoptr(GMappedFile) file =
            g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, false, NULL) : NULL;
        g_autoptr(GBytes) bytes = file ? g_mapped_file_get_bytes(file) : NULL;
        g_autofree char *sum = file ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes) : NULL;
        if (g_strcmp0(sum, sql_column_text(row, 1)) != 0) {
            add_problem(problems, g_strdup_printf("the capture %s %s", path,
                                                  file ? "has been changed" : "cannot be read"));
        }
    }
    return count;
}

/* The views turn the sealed rows into verdicts, so they are held against those of a new store. */
static void check_views(struct store *store, json_object *problems)
{
    struct store fresh = {.path = store->path};
    sqlite3_open(":memory:", &fresh.database);
    seal_add_functions(&fresh);
    store_migrate(&fresh, schema_files, store->error ? NULL : &store->error);
    g_autoptr(json_object) views = sql_objects(
        &fresh, "SELECT name, sql FROM sqlite_schema WHERE type = 'view' AND name GLOB 'lot_*'",
        NULL);
    sqlite3_close_v2(fresh.database);
    g_clear_error(&fresh.error);
    FOR_EACH_ITEM (view, views) {
        if (!sql_run(store, "SELECT 1 FROM sqlite_schema WHERE sql = ?",
                     SQL_VALUES(sql_text(json_text(view, "sql"))))) {
            add_problem(problems,
                        g_strdup_printf("the view %s has been redefined", json_text(view, "name")));
        }
    }
}

json_object *seal_check(struct store *store, int64_t lot, enum seal_depth depth)
{
    const struct sql_value *id = SQL_VALUES(sql_integer(lot));
    g_autoptr(json_object) stored = sql_object(
        store,
        "SELECT format, CAST(made_on AS TEXT) AS made_on, CAST(manifest AS TEXT) AS manifest,"
        " sha256 FROM lot_seals WHERE lot_id = ?",
        id);
    if (!stored &&
        !sql_run(store, "SELECT coalesce(decision, closed_at) NOTNULL FROM lots WHERE id = ?",
                 id)) {
        return NULL;
    }
    const char *made_on = stored ? json_text(stored, "made_on") : "closing";
    g_autofree char *manifest = seal_manifest(store, lot, made_on);
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, manifest, -1);
    json_object *seal = json_object_new_object();
    json_set_text(seal, "sha256", sha256);
    json_set_text(seal, "made_on", made_on);
    json_set_flag(seal, "provisional", store->copy_folder && g_str_equal(made_on, "migration"));
    json_object *problems = json_add_array(seal, "problems");
    if (stored) {
        compare_records(stored, manifest, sha256, problems);
    } else {
        json_append_text(problems, "the lot is closed, but its row of lot_seals is gone");
    }
    if (depth == SEAL_RECORDS_AND_FILES) {
        check_views(store, problems);
    }
    json_set_integer(seal, "files_checked",
                     depth == SEAL_RECORDS ? 0 : check_files(store, lot, problems));
    json_set_flag(seal, "intact", item_count(problems) == 0);
    return seal;
}
