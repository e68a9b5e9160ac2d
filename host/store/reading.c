#include "host/store/reading.h"

#include <string.h>

#include "host/base/files.h"
#include "host/store/repeat.h"
#include "host/store/sql.h"

json_object *store_read(struct store *store,
                        json_object *(*load)(struct source *, struct report_request),
                        struct report_request request, GError **error)
{
    struct source source = {store->database};
    sql_run_script(store, "BEGIN");
    g_autoptr(json_object) document = load(&source, request);
    if (source.failed) {
        sql_note_error(store, source.failed, source.why);
    } else if (!document && !store->error) {
        error_set(&store->error, EXIT_BAD_INPUT, "%s: the run is gone", store->path);
    }
    if (!sql_commit(store, error)) {
        return NULL;
    }
    FOR_EACH_ITEM (item, field(document, "cases")) {
        repeat_add_command(store, document, item);
    }
    return g_steal_pointer(&document);
}

json_object *store_read_lab(struct store *store, const struct lab_request *request, GError **error)
{
    struct source source = {store->database};
    sql_run_script(store, "BEGIN");
    g_autoptr(json_object) lab = lab_load(&source, request);
    if (source.failed) {
        sql_note_error(store, source.failed, source.why);
    }
    return sql_commit(store, error) ? g_steal_pointer(&lab) : NULL;
}

bool store_is_spared(const struct store *store, const char *path, GError **error)
{
    return !path || !store_is_at(store, path) ||
           input_error(error, "%s is the store itself; give -o another path", path);
}

bool report_save(const struct report_format *format, json_object *report, const char *path,
                 GError **error)
{
    g_autofree char *text = format->render(report);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0777); /* if it fails, so does the writing, and says why */
    return file_write(path, text, strlen(text), error);
}
