/* A lot's sheet is refused with a message, or has headings, and only UTF-8 in its cells. */
#include "host/jobs/lot/import/sheet.h"

#include "tests/fuzz/input_files.h"

static bool is_serial(const char *cell)
{
    return g_ascii_strcasecmp(cell, "serial") == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    struct sheet_request request = {input_as_file(data, size), NULL, is_serial, "serial"};
    g_autoptr(sheet_t) sheet = sheet_load(&request, &error);
    g_assert(sheet ? !error && sheet->rows->len > 0 : error != NULL);
    for (size_t i = 0; sheet && i < sheet->rows->len; i++) {
        for (char **cell = sheet_row_at(sheet, i)->cells; *cell; cell++) {
            g_assert(g_utf8_validate(*cell, -1, NULL));
        }
    }
    return 0;
}
