/* Any levels on the pins of any module can be judged and diagnosed, which keeps the verdict. */
#include "host/judge/diagnosis/diagnosis.h"

#include "host/judge/capture/channel_map.h"
#include "host/judge/check.h"
#include "host/judge/identify/identify.h"
#include "tests/fuzz/input_files.h"

#define MOST_SAMPLES 200
#define FIRST_THAT_IS_IDENTIFIED 248 /* of the second byte, since that is slow */

/* Each pair of bytes is a sample of the module's pins. */
static const char *write_samples(signal_set pins, const uint8_t *data, size_t size)
{
    g_autoptr(GString) text = g_string_new("; Samplerate: 10 MHz\n");
    g_string_append(text, signal_set_text(pins).text);
    for (size_t i = 0; i + 1 < size && i / 2 < MOST_SAMPLES; i += 2) {
        for (int bit = 0; bit < __builtin_popcount(pins); bit++) {
            g_string_append_c(text, bit ? ',' : '\n');
            g_string_append_c(text, (data[i] | data[i + 1] << 8) >> bit & 1 ? '1' : '0');
        }
    }
    return input_as_file((const uint8_t *)text->str, text->len);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 4) {
        return 0;
    }
    g_auto(GStrv) ids = profile_installed_ids();
    g_autoptr(profile_t) profile = profile_load(ids[data[0] % g_strv_length(ids)], NULL);
    const struct module_spec *module = &profile->buses[data[1] % profile->bus_count].spec;
    const char *path =
        write_samples(bus_signals(module->bus) | module->extra_pins, data + 2, size - 2);
    g_autoptr(capture_t) capture = capture_open(path, 0, NULL);
    g_autoptr(result_t) result = NULL;
    struct channel_map map;
    struct analysis_setup setup = {module};
    g_assert(capture && channel_map_build(capture, module->bus, NULL, &map, NULL) &&
             check_capture(capture, &map, setup, &result, NULL));
    enum verdict verdict = result->verdict;
    g_assert(diagnose_capture(capture, &map, profile, setup, result, NULL));
    g_assert(result->verdict == verdict);
    g_auto(identity_t) identity = {0};
    g_assert(data[1] < FIRST_THAT_IS_IDENTIFIED ||
             identify_capture(capture, (1U << BUS_COUNT) - 1, NULL, &identity, NULL));
    return 0;
}
