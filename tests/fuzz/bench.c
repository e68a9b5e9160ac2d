/* A bench file is refused with a message, or it has a module and an analyzer with a rate. */
#include "host/bench/live/bench_file.h"
#include "tests/fuzz/input_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(bench_file_t) file = bench_file_load(input_as_file(data, size), &error);
    g_assert(!file == (error != NULL));
    g_assert(!file || (file->profiles->len > 0 && file->analyzer.rate_hz > 0));
    return 0;
}
