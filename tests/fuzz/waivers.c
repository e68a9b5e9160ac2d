/* A file of waivers is refused with a message, or each names a failure and a reason. */
#include "host/judge/waivers.h"

#include "tests/fuzz/input_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    struct waiver_list *list = waivers_load(input_as_file(data, size), "2027-01-01", &error);
    g_assert(!list == (error != NULL));
    for (size_t i = 0; list && i < list->count; i++) {
        g_assert(list->items[i].reason && (list->items[i].rule || list->items[i].symbol));
    }
    g_autoptr(json_object) document = json_new_document();
    json_add_waivers(document, list);
    waivers_free(list);
    return 0;
}
