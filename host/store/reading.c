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
        sql_note_failure(store);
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

bool report_save(const struct report_format *format, json_object *report, const char *path,
                 GError **error)
{
    g_autofree char *text = format->render(report);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0777); /* if it fails, so does the writing, and says why */
    return file_write(path, text, strlen(text), error);
}
