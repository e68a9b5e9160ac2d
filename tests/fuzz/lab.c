/* A lab file is refused with a message, or each bench has a module and a name fit for a folder. */
#include <string.h>

#include "host/jobs/farm/lab_file.h"
#include "reports/data/fields.h"
#include "tests/fuzz/input_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(json_object) lab = lab_file_load(input_as_file(data, size), "/bin/panelrig", &error);
    g_assert(!lab == (error != NULL));
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        g_assert(!strpbrk(json_text(bench, "name"), "/."));
        g_assert(json_object_object_length(field(bench, "modules")) > 0);
    }
    return 0;
}
