/* A profile is refused with a message, or each of its buses can be judged on. */
#include "host/judge/profile/profile.h"

#include "decoders/analysis/analysis.h"
#include "tests/fuzz/input_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = g_strconcat("./", input_as_file(data, size), NULL);
    g_autoptr(profile_t) profile = profile_load(path, &error);
    g_assert(!profile == (error != NULL));
    for (size_t i = 0; profile && i < profile->bus_count; i++) {
        const struct module_spec *module = &profile->buses[i].spec;
        struct analysis *analysis = analysis_new(&(struct analysis_setup){
            module, module->bus, bus_signals(module->bus), {10 * PS_PER_NS}});
        struct result *result = analysis_finish(analysis, PS_PER_S);
        g_assert(result->verdict != VERDICT_PASS);
        result_free(result);
        analysis_free(analysis);
    }
    return 0;
}
